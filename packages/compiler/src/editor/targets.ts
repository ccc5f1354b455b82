// What a name can stand for.

import type { Shaped } from "../emit/dts/declarations.ts";
import type {
  Declaration,
  Enum,
  EnumValue,
  Message,
  Method,
  Parameter,
  Schema,
  Service,
} from "../model/model.ts";
import type { Scalar } from "../model/scalars.ts";
import type { Source, Span } from "../source.ts";
import type { RuleFunction } from "./rule-functions.ts";
import type { LoopVariable } from "./rule-scope.ts";

export type Subject =
  | Shaped
  | Scalar
  | LoopVariable
  | RuleFunction
  | { readonly kind: "file" }
  | { readonly kind: "parameter"; readonly generic: Message; readonly parameter: Parameter }
  | { readonly kind: "value"; readonly type: Enum; readonly value: EnumValue }
  | { readonly kind: "rpc"; readonly service: Service; readonly method: Method };

export interface Target {
  readonly subject: Subject;
  /** The file that declares the subject. For a scalar or a function, the file that uses it. */
  readonly schema: Schema;
  /**
   * Where the subject's name is declared: for a part of an instance, in the generic type. Undefined
   * for a scalar or a function.
   */
  readonly definition: { readonly source: Source; readonly span: Span } | undefined;
}

export function targetOf(subject: Subject, schema: Schema, span: Span): Target {
  return { subject, schema, definition: { source: schema.source, span } };
}

export function targetOfType(type: Declaration): Target {
  const { schema, span } =
    type.kind === "alias" || isNamedInstance(type) ? type : (type.origin ?? type);
  return { subject: type, schema: type.schema, definition: { source: schema.source, span } };
}

/** Whether `alias X = G<...>` declares it. */
export function isNamedInstance(type: Declaration): boolean {
  return type.kind === "message" && type.origin?.generic !== undefined && !type.isAnonymous;
}
