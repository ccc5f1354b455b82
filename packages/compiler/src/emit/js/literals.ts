import type { Default, Enum, Field } from "../../model/model.ts";
import { itemOf } from "../../model/queries.ts";
import type { Scalar } from "../../model/scalars.ts";
import { quote, representationOf, type ScriptOptions } from "../script.ts";

export function emptyOf(field: Field): string {
  return field.type.kind === "map" ? "new Map()" : "[]";
}

/** What a map entry means when it leaves out its key or its value. */
export function zeroOf(type: Scalar | Enum, field: Field, options: ScriptOptions): string {
  if (type.kind === "enum") return quote(`${type.values[0]?.name}`);
  const zeros = { number: 0, bigint: 0n, boolean: false, string: "", Uint8Array: new Uint8Array() };
  return literal(zeros[type.script], representationOf(type, field, options));
}

/** What `create` gives a field. */
export function initialOf(field: Field, options: ScriptOptions): string {
  if (field.default === undefined) return emptyOf(field);
  const { type } = itemOf(field);
  return literal(
    field.default,
    type.kind === "scalar" ? representationOf(type, field, options) : "string",
  );
}

function literal(value: Default, representation: Scalar["script"]): string {
  if (value instanceof Uint8Array) return `new Uint8Array([${value.join(", ")}])`;
  if (typeof value === "object") return quote(value.name);
  if (representation === "string") return quote(`${value}`);
  if (representation === "bigint") return `${value}n`;
  return Object.is(value, -0) ? "-0" : `${value}`;
}
