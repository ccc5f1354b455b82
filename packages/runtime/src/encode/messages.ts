import { createReader, type Rejection } from "../decode/reader.ts";
import { skipField } from "../decode/unknown.ts";
import { readTag } from "../decode/varints.ts";
import type { Numbers } from "../enum-tables.ts";
import { descend, type Index, type Key, tooDeep } from "../path-stack.ts";
import { describe, isBytes, isMap, isRecord } from "../values.ts";
import { END_GROUP, START_GROUP } from "../wire.ts";
import type { Write } from "./encode.ts";
import { writeInt32 } from "./numbers.ts";
import {
  abort,
  fault,
  isGiven,
  makeRoom,
  mismatch,
  prependPair,
  prependTag,
  type Writer,
  written,
} from "./writer.ts";

/**
 * Returns the mark for `endMessage`, or -1 if the value cannot be a message. The caller reads
 * `unknown` and makes the quick test `isPlain`: code generated for one type sees few object shapes,
 * so V8 does that faster there than it could here.
 */
export function beginMessage(
  writer: Writer,
  value: unknown,
  key: Key,
  index: Index,
  isPlain: boolean,
  unknown: unknown,
  unknownKey?: string,
): number {
  if (!isPlain && !isRecord(value)) {
    mismatch(writer, "an object", value, key, index);
    return -1;
  }
  // Stop here, since going on would take exponential time in a value with two cycles.
  if (!descend(writer, key, index)) abort(writer, `${tooDeep(writer)}, or cyclic`, "too-deep");
  const mark = written(writer);
  if (unknown !== undefined) writeUnknown(writer, unknown, unknownKey ?? "$unknown");
  return mark;
}

/** The root and a group have no length, and pass 0. */
export function endMessage(writer: Writer, tag: number, mark: number): void {
  writer.depth--;
  if (tag) prependPair(writer, tag, written(writer) - mark);
}

/** Puts a tag and a length before all that was written since `written` returned `mark`. */
export function delimit(writer: Writer, tag: number, mark: number): void {
  prependPair(writer, tag, written(writer) - mark);
}

export function isObject(
  writer: Writer,
  value: unknown,
  isPlain: boolean,
  key: Key,
  index?: Index,
): boolean {
  if (isPlain || isRecord(value)) return true;
  mismatch(writer, "an object", value, key, index);
  return false;
}

export function itemsOf(writer: Writer, value: unknown, key: Key): unknown[] {
  if (Array.isArray(value)) return value;
  if (isGiven(writer, value, key)) mismatch(writer, "an array", value, key);
  return [];
}

/**
 * Keys and values, alternating. They are written from the end, and so come out in the map's order.
 */
export function entriesOf(writer: Writer, value: unknown, key: Key): unknown[] {
  const entries: unknown[] = [];
  if (!isMap(value)) {
    if (isGiven(writer, value, key)) mismatch(writer, "a Map", value, key);
  } else if (value.size > 0) {
    for (const [index, item] of value) {
      // A key goes into paths, so it must be printable. The key's own writer checks the rest.
      const isPrintable =
        typeof index === "string" ||
        typeof index === "number" ||
        typeof index === "bigint" ||
        typeof index === "boolean";
      if (isPrintable) entries.push(index, item);
      else fault(writer, `a key cannot be ${describe(index)}`, key);
    }
  }
  return entries;
}

export function writeEnum(
  writer: Writer,
  tag: number,
  value: unknown,
  numbers: Numbers,
  key: Key,
  index?: Index,
): void {
  const number = typeof value === "string" ? numbers[value] : undefined;
  if (number === undefined) notOneOf(writer, Object.keys(numbers), value, key, index);
  else writeInt32(writer, tag, number, key, index);
}

export function writeOpenEnum(
  writer: Writer,
  tag: number,
  value: unknown,
  numbers: Numbers,
  key: Key,
  index?: Index,
): void {
  if (typeof value === "number") writeInt32(writer, tag, value, key, index);
  else writeEnum(writer, tag, value, numbers, key, index);
}

/** Writes a message between `tag` and the end tag that goes with it. */
export function writeGroup(
  writer: Writer,
  tag: number,
  value: unknown,
  write: Write,
  key: Key,
  index?: Index,
): void {
  prependTag(writer, tag + (END_GROUP - START_GROUP));
  write(writer, 0, value, key, index);
  prependTag(writer, tag);
}

/** Records a name that is no value of an enum, branch of a `data` or member of a oneof. */
export function notOneOf(
  writer: Writer,
  names: object,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  const shown = typeof value === "string" ? JSON.stringify(value.slice(0, 99)) : describe(value);
  mismatch(
    writer,
    `one of ${Object.values(names).slice(0, 99).join(", ")}`,
    value,
    key,
    index,
    shown,
  );
}

/**
 * Writes back the unknown fields that the decoder kept, after checking that they are still valid.
 */
function writeUnknown(writer: Writer, value: unknown, key: Key): void {
  if (!isBytes(value)) {
    mismatch(writer, "a Uint8Array", value, key);
    return;
  }
  const reader = createReader(value, writer.maxDepth);
  try {
    while (reader.position < reader.end) skipField(reader, readTag(reader), writer.depth);
  } catch (cause) {
    fault(writer, (cause as Partial<Rejection>).reason ?? tooDeep(writer), key);
  }
  writer.position = makeRoom(writer, value.length) - value.length;
  writer.bytes.set(value, writer.position);
}
