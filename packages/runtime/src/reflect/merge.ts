import { asError, checkOptions, guardRead } from "../arguments.ts";
import { EncodeError } from "../errors.ts";
import { normalize } from "../from.ts";
import type { Schema } from "../handles.ts";
import type { NoInfer } from "../no-infer.ts";
import { formatPath } from "../path-stack.ts";
import type { ReadonlyValue } from "../readonly-value.ts";
import { refuse } from "../tables/converted.ts";
import type { Properties } from "../tables/value-type.ts";
import type { FromOptions } from "../types.ts";
import { messageOf, nameOf } from "./descriptors.ts";
import { tableOf } from "./handles.ts";
import { selectionOf, WHOLE } from "./masks.ts";
import { mergeFields } from "./merge-fields.ts";
import { mergeMasked } from "./merge-masked.ts";
import type { Walk } from "./patching.ts";

export interface MergeOptions extends FromOptions {
  /** A `FieldMask` or its paths. The fields that it names are replaced or cleared, and no others. */
  mask?: readonly string[] | { readonly paths: readonly string[] } | undefined;
}

type Leaf =
  | string
  | number
  | bigint
  | boolean
  | null
  | undefined
  | Uint8Array
  | Date
  | ((...parameters: never) => unknown);

/** A value of which any property may be left out, at any depth. */
export type Patch<Value> = Value extends Leaf
  ? Value
  : Value extends readonly (infer Item)[]
    ? readonly Patch<Item>[]
    : Value extends ReadonlyMap<infer Key, infer Item>
      ? ReadonlyMap<Key, Patch<Item>>
      : { readonly [Key in keyof Value]?: Patch<Value[Key]> | undefined };

/**
 * A new value: `base` with `patch` merged in as protobuf does it, or with the fields that `mask`
 * names taken from `patch`. It shares what has not changed with `base`.
 *
 * @throws EncodeError if `base` or the result is ill-formed, or a key or a path names no field.
 */
export function merge<Value>(
  schema: Schema<Value>,
  base: NoInfer<ReadonlyValue<Value>>,
  patch: NoInfer<Patch<Value>>,
  options?: MergeOptions,
): Value {
  const descriptor = messageOf(EncodeError, schema);
  const table = tableOf(schema);
  if (table === undefined) {
    const reason = `expected a TSchema with a table, got that of ${schema.typeName} without one; generate its module again`;
    throw new EncodeError("schema", reason, { code: "invalid-argument" });
  }
  checkOptions(EncodeError, options);
  const { mask, ...fromOptions } = guardRead(EncodeError, "options", () => ({ ...options }));
  const selection = mask === undefined ? undefined : selectionOf(table, descriptor, mask);
  const check = (value: unknown): unknown => schema.encode(value as Value, fromOptions);

  check(base);
  const walk: Walk = { steps: [], options: fromOptions };
  const [first, second] = [base as Properties, patch as Properties];
  let result: unknown;
  try {
    if (patch === undefined) refuse("an object", patch);
    if (selection === undefined) result = mergeFields(walk, table, first, second);
    else if (selection === WHOLE) result = normalize(table, patch, walk.options, walk.steps);
    else result = mergeMasked(walk, table, selection, first, second);
  } catch (cause) {
    throw asError(EncodeError, formatPath(nameOf(descriptor), walk.steps), cause);
  }
  check(result);
  return result as Value;
}
