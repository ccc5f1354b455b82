import type { Key } from "../trail.ts";
import { missing } from "./messages.ts";
import { createReader, illFormed, type Reader } from "./reader.ts";
import { readUnknown, type Unknown } from "./unknown.ts";

// To a closed enum, a number that it lacks is an unknown field.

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
