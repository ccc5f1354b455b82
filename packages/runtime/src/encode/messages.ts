import { createReader, Rejection } from "../decode/reader.ts";
import { skipField } from "../decode/unknown.ts";
import { readTag } from "../decode/varints.ts";
import type { Enumeration } from "../enumeration.ts";
import { descend, type Index, type Key, tooDeep } from "../trail.ts";
import { describe, isBytes, isMap, isRecord } from "../values.ts";
import { END_GROUP, START_GROUP } from "../wire.ts";
import type { Write } from "./encode.ts";
import { writeInt32 } from "./numbers.ts";
import { abort, claim, fault, mismatch, prependVarint, type Writer, written } from "./writer.ts";

/** Returns whether the value can be a message. If so, `endMessage` must follow. */
export function beginMessage(writer: Writer, value: unknown, key: Key, index: Index): boolean {
  if (!isObject(writer, value, key, index)) return false;
  // To go on would take exponential time in a value with two cycles.
  if (!descend(writer, key, index)) abort(writer, `${tooDeep(writer)}, or cyclic`);
  return true;
}

/** The root and a group have no length, and pass 0. */
export function endMessage(writer: Writer, tag: number, mark: number): void {
  writer.depth--;
  if (tag !== 0) delimit(writer, tag, mark);
}

/** Puts a tag and a length before all that was written since `written` returned `mark`. */
export function delimit(writer: Writer, tag: number, mark: number): void {
  prependVarint(writer, written(writer) - mark);
  prependVarint(writer, tag);
}

export function isObject(writer: Writer, value: unknown, key: Key, index?: Index): boolean {
  if (isRecord(value)) return true;
  mismatch(writer, "an object", value, key, index);
  return false;
}

export function itemsOf(writer: Writer, value: unknown, key: Key): unknown[] {
  if (Array.isArray(value)) return value;
  fault(writer, `expected an array, got ${describe(value)}`, key);
  return [];
}

/** Last first, so that the bytes come out in the map's own order. */
export function entriesOf(writer: Writer, value: unknown, key: Key): [Index, unknown][] {
  if (!isMap(value)) {
    fault(writer, `expected a Map, got ${describe(value)}`, key);
    return [];
  }
  const entries: [Index, unknown][] = [];
  for (const [index, item] of value) {
    // A key goes into paths, so it must be printable. The key's own writer checks the rest.
    if (/^(string|number|bigint|boolean)/.test(typeof index)) entries.push([index as Index, item]);
    else fault(writer, `a key cannot be ${describe(index)}`, key);
  }
  return entries.reverse();
}

export function writeEnum(
  writer: Writer,
  tag: number,
  value: unknown,
  values: Enumeration,
  key: Key,
  index?: Index,
): void {
  const number = values.numbers.get(value);
  if (number === undefined) notOneOf(writer, [...values.numbers.keys()], value, key, index);
  else writeInt32(writer, tag, number, key, index);
}

export function writeOpenEnum(
  writer: Writer,
  tag: number,
  value: unknown,
  values: Enumeration,
  key: Key,
  index?: Index,
): void {
  if (typeof value === "number") writeInt32(writer, tag, value, key, index);
  else writeEnum(writer, tag, value, values, key, index);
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
  prependVarint(writer, tag + (END_GROUP - START_GROUP));
  write(writer, 0, value, key, index);
  prependVarint(writer, tag);
}

/** Records a name that is no value of an enum, branch of a `data` or member of a oneof. */
export function notOneOf(
  writer: Writer,
  names: unknown[],
  value: unknown,
  key: Key,
  index?: Index,
): void {
  const shown = names.slice(0, 8).map((name) => `"${name}"`);
  const expected = `one of ${shown.join(", ")}${names.length > shown.length ? ", ..." : ""}`;
  if (typeof value !== "string") mismatch(writer, expected, value, key, index);
  else fault(writer, `expected ${expected}, got ${JSON.stringify(value.slice(0, 64))}`, key, index);
}

/** Writes back what the decoder kept, unless it has been replaced by something that is no fields. */
export function writeUnknown(writer: Writer, value: unknown, key: Key): void {
  if (!isBytes(value)) {
    mismatch(writer, "a Uint8Array", value, key);
    return;
  }
  const reader = createReader(value, writer.maxDepth);
  reader.depth = writer.depth;
  try {
    while (reader.position < reader.end) skipField(reader, readTag(reader));
  } catch (thrown) {
    if (!(thrown instanceof Rejection)) throw thrown;
    fault(writer, thrown.reason, key);
  }
  const start = claim(writer, value.length);
  writer.bytes.set(value, start);
}
