import type { Default, Enum, Field } from "../../model/model.ts";
import { itemOf } from "../../model/queries.ts";
import type { Scalar } from "../../model/scalars.ts";
import { quote, representationOf, type ScriptOptions } from "../script.ts";

export function emptyOf(field: Field): string {
  return field.type.kind === "map" ? "new Map()" : "[]";
}

/** What a reader collects in. V8 gives `new Array()` room for four, and `[]` for none and then 17. */
export function collectorOf(field: Field): string {
  return field.type.kind === "map" ? emptyOf(field) : "new Array()";
}

/** What it means if a field without presence, or a map's key or value, is left out. */
export function zeroOf(type: Scalar | Enum, field: Field, options: ScriptOptions): string {
  if (type.kind === "enum") return quote(`${type.values[0]?.name}`);
  const zeros = { number: 0, bigint: 0n, boolean: false, string: "", Uint8Array: new Uint8Array() };
  return literal(zeros[type.script], representationOf(type, field, options));
}

/** What `create` gives a field. */
export function initialOf(field: Field, options: ScriptOptions): string {
  const { type } = itemOf(field);
  if (field.label === "implicit" && type.kind !== "message") return zeroOf(type, field, options);
  if (field.default === undefined) return emptyOf(field);
  return literal(
    field.default,
    type.kind === "scalar" ? representationOf(type, field, options) : "string",
  );
}

/** The condition under which a field without presence is written. A wrong value meets it too. */
export function isNotZero(
  type: Scalar | Enum,
  field: Field,
  value: string,
  options: ScriptOptions,
): string {
  if (type.kind === "enum") {
    const zeros = type.values.filter(({ number }) => number === 0).map(({ name }) => quote(name));
    return [...zeros, "0"].map((zero) => `${value} !== ${zero}`).join(" && ");
  }
  if (type.name === "bytes") return `!$.isEmptyBytes(${value})`;
  // -0 has a bit set, and so is written.
  if (type.script === "number" && !type.range) return `!Object.is(${value}, 0)`;
  return `${value} !== ${zeroOf(type, field, options)}`;
}

function literal(value: Default, representation: Scalar["script"]): string {
  if (value instanceof Uint8Array && representation === "string")
    return quote(new TextDecoder("utf-8", { ignoreBOM: true }).decode(value));
  if (value instanceof Uint8Array)
    return `new Uint8Array(${value.length > 0 ? `[${value.join(", ")}]` : ""})`;
  if (typeof value === "object") return quote(value.name);
  if (representation === "string") return quote(`${value}`);
  if (representation === "bigint") return `${value}n`;
  return Object.is(value, -0) ? "-0" : `${value}`;
}
