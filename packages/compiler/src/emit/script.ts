// What the module and its declarations have to agree on.

import { claimName } from "../lower/script-names.ts";
import type { Branch, Declaration, Field, Message, Schema } from "../model/model.ts";
import { isOneof, messagesOf, optionOf, propertiesOf } from "../model/queries.ts";
import type { Scalar } from "../model/scalars.ts";
import { unicodeEscape } from "./header.ts";

export type Int64 = "bigint" | "number" | "string";

export interface ScriptOptions {
  /** How 64-bit integers are represented. The default is "bigint". */
  readonly int64?: Int64 | undefined;
  /** The specifier of the runtime. The default is "@adtproto/runtime". */
  readonly runtime?: string | undefined;
  /**
   * The specifier of another schema's module. Where it gives undefined, that schema has none, and
   * what is needed of it is copied in. The default is `x.adt.js`, in a tree laid out by name.
   */
  readonly link?: ((schema: Schema) => string | undefined) | undefined;
}

export function runtimeSpecifier(options: ScriptOptions): string {
  return options.runtime ?? "@adtproto/runtime";
}

/** The specifier by which the file `from` imports `to`. Both paths use `/` and have one base. */
export function relativeSpecifier(from: string, to: string): string {
  const folders = from.split("/").slice(0, -1);
  const parts = to.split("/");
  let common = 0;
  while (common < folders.length && folders[common] === parts[common]) common++;
  return ("../".repeat(folders.length - common) || "./") + parts.slice(common).join("/");
}

export function quote(text: string): string {
  return JSON.stringify(text).replace(/[\u2028\u2029]/g, unicodeEscape);
}

export function representationOf(
  type: Scalar,
  field: Field | undefined,
  options: ScriptOptions,
): Scalar["script"] {
  if (type.script !== "bigint") return type.script;
  const jstype = field && optionOf(field, "jstype");
  if (jstype === "JS_STRING") return "string";
  return jstype === "JS_NUMBER" ? "number" : (options.int64 ?? "bigint");
}

/** A body shares its object with the `data` around it, and each has its own unknown fields. */
export function unknownKey(message: Message): string {
  return message.bodyOf ? "$unknownBody" : "$unknown";
}

/** Whether `create` gives the field a value. */
function isFilled(field: Field): boolean {
  return field.label === "repeated" || field.default !== undefined;
}

export function filledFields(message: Message): Field[] {
  return propertiesOf(message).filter(
    (member): member is Field => !isOneof(member) && isFilled(member),
  );
}

export function filledFieldsOfBranch({ body, payload }: Branch): Field[] {
  if (body) return filledFields(body);
  return payload && isFilled(payload) ? [payload] : [];
}

/** Gives each type that a file mentions a name of its own, and knows how to get the foreign ones. */
export class Linker {
  /** The schema's own declarations, followed by the foreign ones to copy in. It grows. */
  readonly toPrint: Set<Declaration>;
  readonly #schema: Schema;
  readonly #link: NonNullable<ScriptOptions["link"]>;
  readonly #taken: Set<string>;
  readonly #names = new Map<Declaration, string>();
  readonly #imports = new Map<string, Set<string>>();

  constructor(schema: Schema, options: ScriptOptions, reserved: string[] = []) {
    const own = [...schema.declarations.values()];
    this.toPrint = new Set(own);
    this.#schema = schema;
    this.#link =
      options.link ?? ((other) => relativeSpecifier(schema.source.name, `${other.source.name}.js`));
    const derived = messagesOf(schema).flatMap(({ encodeName, decodeName }) => [
      encodeName,
      decodeName,
    ]);
    this.#taken = new Set([...reserved, ...derived, ...own.map(({ scriptName }) => scriptName)]);
  }

  /** The local name of the binding `prefix` + the declaration's name. */
  refer(declaration: Declaration, prefix = ""): string {
    const exported = prefix + declaration.scriptName;
    if (declaration.schema === this.#schema) return exported;
    let name = this.#names.get(declaration);
    if (name === undefined) {
      name = claimName(declaration.scriptName, this.#taken);
      this.#names.set(declaration, name);
    }
    const local = prefix + name;
    const specifier = this.#link(declaration.schema);
    if (specifier === undefined) {
      this.toPrint.add(declaration);
    } else {
      const clauses = this.#imports.get(specifier) ?? new Set();
      this.#imports.set(
        specifier,
        clauses.add(local === exported ? local : `${exported} as ${local}`),
      );
    }
    return local;
  }

  /** "export " for the schema's own declarations. Copies stay private. */
  visibility(declaration: Declaration): string {
    return declaration.schema === this.#schema ? "export " : "";
  }

  importStatements(keyword: string): string[] {
    return [...this.#imports].map(
      ([specifier, clauses]) =>
        `${keyword} { ${[...clauses].join(", ")} } from ${quote(specifier)};`,
    );
  }
}
