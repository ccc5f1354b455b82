// What becomes of a field's values when one version writes them and the other reads them.

import { memoize } from "../model/memoize.ts";
import type { Enum, Field, Message, ValueType } from "../model/model.ts";
import { isMap, itemOf, wireTypeOf } from "../model/queries.ts";
import { INT32 } from "../model/scalars.ts";
import type { Party, Verdict } from "./catalogue.ts";

/** From worst to best. With `shared`, just the values that both versions can hold arrive intact. */
export const Fate = { broken: 0, shared: 1, intact: 2 } as const;

export type Judge = (writer: Field, reader: Field) => number;

/**
 * Old data is there already, so any harm to it is an error. New data is not: where old readers
 * only fail on values that are new, updating them first avoids the harm.
 */
export function verdictOf(judge: Judge, before: Field, after: Field): Verdict | undefined {
  const forward = judge(before, after);
  const backward = judge(after, before);
  const breaks: Party[] = [];
  if (forward !== Fate.intact) breaks.push("new-readers");
  if (backward !== Fate.intact) breaks.push("old-readers");
  if (breaks.length === 0) return undefined;
  const isError = forward !== Fate.intact || backward === Fate.broken;
  return { severity: isError ? "error" : "warning", breaks };
}

export function fateOfLabel(writer: Field, reader: Field): number {
  if (writer.label === reader.label || reader.label === "repeated") return Fate.intact;
  if (writer.label === "repeated") return writer.isPacked ? Fate.broken : Fate.shared;
  if (reader.label !== "required") return Fate.intact;
  // Without presence, a zero is not written.
  return writer.label === "implicit" ? Fate.broken : Fate.shared;
}

/** Two messages, or two enums, count as alike here. Their members are compared apart. */
export function fateOfType(writer: Field, reader: Field): number {
  if (Boolean(writer.isDelimited) !== Boolean(reader.isDelimited)) return Fate.broken;
  const parts = partsOf(writer, reader);
  if (parts === undefined) return Fate.broken;
  const fates = parts.map(([written, read]) => fateOfValue(written, read));
  // A map keeps one entry for each key.
  if (isMap(reader) && !isMap(writer) && writer.label === "repeated") fates.push(Fate.shared);
  if (isMap(writer) && reader.type.kind === "message" && requiresMore(reader.type))
    fates.push(Fate.broken);
  return Math.min(...fates);
}

/** The types that meet on the wire. Undefined if a map meets what is not like its entries. */
export function partsOf(first: Field, second: Field): [ValueType, ValueType][] | undefined {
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

const requiresMore = memoize((entry: Message): boolean =>
  entry.fields.some(({ number, label }) => number > 2 && label === "required"),
);

const numbersOf = memoize(
  (type: Enum): Set<number> => new Set(type.values.map(({ number }) => number)),
);

const extremesOf = memoize((type: Enum): readonly [bigint, bigint] => {
  const numbers = [...numbersOf(type)].sort((first, second) => first - second);
  return [BigInt(numbers[0] ?? 0), BigInt(numbers.at(-1) ?? 0)];
});

function fateOfValue(writer: ValueType, reader: ValueType): number {
  if (writer === reader || (writer.kind === reader.kind && writer.kind !== "scalar"))
    return Fate.intact;
  if (wireTypeOf(writer) !== wireTypeOf(reader)) return Fate.broken;
  if (isScalar(reader, "bytes")) return Fate.intact;
  if (isScalar(writer, "bytes")) return Fate.shared;
  const [written, readable] = [rangeOf(writer), rangeOf(reader)];
  if (!written || !readable || isZigzag(writer) !== isZigzag(reader)) return Fate.broken;
  if (reader.kind === "enum" && !reader.isOpen) {
    const known = numbersOf(reader);
    return isScalar(writer, "bool") && known.has(0) && known.has(1) ? Fate.intact : Fate.shared;
  }
  return written[0] >= readable[0] && written[1] <= readable[1] ? Fate.intact : Fate.shared;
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
