import type { Key } from "../path-stack.ts";
import { missing } from "./messages.ts";
import { createReader, illFormed, type Reader } from "./reader.ts";
import { readUnknown, type Unknown } from "./unknown.ts";

// A number that a closed enum does not declare is treated as an unknown field.

/** Rejects a required enum or tag that is absent, or came only with the undeclared `number`. */
export function missingEnum(number: number | undefined, key: Key): never {
  if (number === undefined) missing(key);
  illFormed(`unknown value ${number}`, key);
}

/**
 * Keeps the element of a packed list at `start` as an unknown field, prefixed with the bytes of
 * `tag`.
 */
export function keepElement(
  reader: Reader,
  start: number,
  tag: number[],
  unknown: Unknown | undefined,
): Unknown {
  const field = Uint8Array.of(...tag, ...reader.bytes.subarray(start, reader.position));
  return readUnknown(createReader(field, 0), 0, unknown);
}
