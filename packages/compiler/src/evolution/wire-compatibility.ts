// Whether a field's values survive when one version of a schema writes them and the other reads
// them.

import { memoize } from "../model/memoize.ts";
import type { Enum, Field, Message, ValueType } from "../model/model.ts";
import { isMap, itemOf, wireTypeOf } from "../model/queries.ts";
import { INT32 } from "../model/scalars.ts";
import type { Impact, Party } from "./catalogue.ts";

/**
 * Ordered from worst to best. With `partial`, only the values that both versions can hold are read
 * correctly.
 */
export const Compatibility = { none: 0, partial: 1, full: 2 } as const;

export type CompatibilityCheck = (writer: Field, reader: Field) => number;

/**
 * Checks both directions, and returns undefined if both are fully compatible. Old data already
 * exists, so any harm to it is an error. Where old readers fail only on values that the old schema
 * could not hold, updating the readers first avoids the harm, so that is a warning.
 */
export function impactOf(
  check: CompatibilityCheck,
  before: Field,
  after: Field,
): Impact | undefined {
  const forward = check(before, after);
  const backward = check(after, before);
  const breaks: Party[] = [];
  if (forward !== Compatibility.full) breaks.push("new-readers");
  if (backward !== Compatibility.full) breaks.push("old-readers");
  if (breaks.length === 0) return undefined;
  const isError = forward !== Compatibility.full || backward === Compatibility.none;
  return { severity: isError ? "error" : "warning", breaks };
}

export function labelCompatibility(writer: Field, reader: Field): number {
  if (writer.label === reader.label || reader.label === "repeated") return Compatibility.full;
  if (writer.label === "repeated")
    return writer.isPacked ? Compatibility.none : Compatibility.partial;
  if (reader.label !== "required") return Compatibility.full;
  // Without presence, a zero is not written.
  return writer.label === "implicit" ? Compatibility.none : Compatibility.partial;
}

/**
 * Any two messages, or any two enums, count as compatible here. Their members are compared
 * separately.
 */
export function typeCompatibility(writer: Field, reader: Field): number {
  if (Boolean(writer.isDelimited) !== Boolean(reader.isDelimited)) return Compatibility.none;
  const parts = wireTypePairs(writer, reader);
  if (parts === undefined) return Compatibility.none;
  const results = parts.map(([written, read]) => valueCompatibility(written, read));
  // A map keeps one entry for each key.
  if (isMap(reader) && !isMap(writer) && writer.label === "repeated")
    results.push(Compatibility.partial);
  if (isMap(writer) && reader.type.kind === "message" && hasExtraRequiredField(reader.type))
    results.push(Compatibility.none);
  return Math.min(...results);
}

/**
 * Pairs the types that the two fields put at the same place on the wire: their item types, or their
 * key and value types. Undefined if one is a map and the other does not have the shape of a map
 * entry.
 */
export function wireTypePairs(first: Field, second: Field): [ValueType, ValueType][] | undefined {
  if (!isMap(first) && !isMap(second)) return [[itemOf(first).type, itemOf(second).type]];
  const [one, other] = [entryTypes(first), entryTypes(second)];
  return one && other?.map((type, index) => [one[index] as ValueType, type]);
}

function entryTypes({ type }: Field): ValueType[] | undefined {
  if (type.kind === "map") return [type.key.type, type.value.type];
  return type.kind === "message" && !type.union ? keyAndValueOf(type) : undefined;
}

const keyAndValueOf = memoize((entry: Message): ValueType[] | undefined => {
  const parts = entry.fields
    .filter(({ number, label, isDelimited }) => number <= 2 && label !== "repeated" && !isDelimited)
    .sort((first, second) => first.number - second.number);
  return parts.length === 2 ? parts.map((field) => itemOf(field).type) : undefined;
});

const hasExtraRequiredField = memoize((entry: Message): boolean =>
  entry.fields.some(({ number, label }) => number > 2 && label === "required"),
);

const numbersOf = memoize(
  (type: Enum): Set<number> => new Set(type.values.map(({ number }) => number)),
);

const extremesOf = memoize((type: Enum): readonly [bigint, bigint] => {
  const numbers = [...numbersOf(type)].sort((first, second) => first - second);
  return [BigInt(numbers[0] ?? 0), BigInt(numbers.at(-1) ?? 0)];
});

function valueCompatibility(writer: ValueType, reader: ValueType): number {
  if (writer === reader || (writer.kind === reader.kind && writer.kind !== "scalar"))
    return Compatibility.full;
  if (wireTypeOf(writer) !== wireTypeOf(reader)) return Compatibility.none;
  if (isScalar(reader, "bytes")) return Compatibility.full;
  if (isScalar(writer, "bytes")) return Compatibility.partial;
  const [written, readable] = [rangeOf(writer), rangeOf(reader)];
  if (!written || !readable || isZigzag(writer) !== isZigzag(reader)) return Compatibility.none;
  if (reader.kind === "enum" && !reader.isOpen) {
    const known = numbersOf(reader);
    return isScalar(writer, "bool") && known.has(0) && known.has(1)
      ? Compatibility.full
      : Compatibility.partial;
  }
  return written[0] >= readable[0] && written[1] <= readable[1]
    ? Compatibility.full
    : Compatibility.partial;
}

function rangeOf(type: ValueType): readonly [bigint, bigint] | undefined {
  if (type.kind === "message") return undefined;
  if (type.kind === "scalar") return type.name === "bool" ? [0n, 1n] : type.range;
  return type.isOpen ? INT32.range : extremesOf(type);
}

function isScalar(type: ValueType, name: string): boolean {
  return type.kind === "scalar" && type.name === name;
}

function isZigzag(type: ValueType): boolean {
  return isScalar(type, "sint32") || isScalar(type, "sint64");
}
