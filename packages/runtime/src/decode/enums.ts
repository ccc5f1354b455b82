import type { Enumeration } from "../enumeration.ts";
import type { Index, Key } from "../trail.ts";
import { missing } from "./messages.ts";
import { readInt32 } from "./numbers.ts";
import { illFormed, type Reader } from "./reader.ts";
import type { Unknown } from "./unknown.ts";

/**
 * Reads a value's name. proto2 treats a number that the enum lacks as an unknown field, so for
 * such a number this returns undefined and leaves the reader where it was.
 */
export function readEnum(
  reader: Reader,
  values: Enumeration,
  key: Key,
  index?: Index,
): string | undefined {
  const start = reader.position;
  const name = values.names[readInt32(reader, key, index)];
  if (name === undefined) reader.position = start;
  return name;
}

/** A number that an open enum lacks stands for itself. */
export function readOpenEnum(
  reader: Reader,
  values: Enumeration,
  key: Key,
  index?: Index,
): string | number {
  const number = readInt32(reader, key, index);
  return values.names[number] ?? number;
}

/** Rejects a required enum field without a value, and says so if it came with an unknown one. */
export function missingEnum(
  reader: Reader,
  unknown: Unknown | undefined,
  tag: number,
  key: Key,
  what = "enum value",
): never {
  for (let at = 0; unknown !== undefined && at < unknown.length; at += 3) {
    if (unknown[at] !== tag) continue;
    reader.position = unknown[at + 1];
    reader.end = unknown[at + 2];
    illFormed(`unknown ${what} ${readInt32(reader, key)}`, key);
  }
  missing(key);
}
