import type { Names } from "../tables.ts";
import type { Index, Key } from "../trail.ts";
import { missing } from "./messages.ts";
import { createReader, illFormed, type Reader } from "./reader.ts";
import { readUnknown, type Unknown } from "./unknown.ts";
import { readInt32 } from "./varints.ts";

// To a closed enum, a number that it lacks is an unknown field.

/** A number that an open enum lacks stands for itself. */
export function readOpenEnum(
  reader: Reader,
  names: Names,
  key: Key,
  index?: Index,
): string | number {
  const number = readInt32(reader, key, index);
  return names[number] ?? number;
}

/** Rejects a required enum or tag that has no value, or only came with a `number` that it lacks. */
export function missingEnum(number: number | undefined, key: Key): never {
  if (number === undefined) missing(key);
  illFormed(`unknown value ${number}`, key);
}

/** Keeps the element of a packed list that starts at `start` as a field, with the bytes of `tag`. */
export function keepElement(
  reader: Reader,
  start: number,
  tag: number[],
  unknown: Unknown | undefined,
): Unknown {
  const field = Uint8Array.of(...tag, ...reader.bytes.subarray(start, reader.position));
  return readUnknown(createReader(field, 0), 0, unknown);
}
