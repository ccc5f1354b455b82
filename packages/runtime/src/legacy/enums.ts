import type { Reader } from "../decode/reader.ts";
import { readInt32 } from "../decode/varints.ts";
import type { Names } from "../enum-tables.ts";
import type { Index, Key } from "../path-stack.ts";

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
