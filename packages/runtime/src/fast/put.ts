// What a generated serializer needs around its fields, and single numbers. Each `put` is a
// `Serializer`: it checks a value, and writes it and its tag before `position`.

import { createReader } from "../decode/reader.ts";
import { skipField } from "../decode/unknown.ts";
import { readTag } from "../decode/varints.ts";
import { encode } from "../encode/encode.ts";
import { isDecimal, isFloat, isInt32, isUint32 } from "../encode/numbers.ts";
import { putVarint } from "../encode/writer.ts";
import { HIGH, halves, LOW, signed, unsigned, upperHalf } from "../halves.ts";
import type { ValueType } from "../tables/value-type.ts";
import { copy, isBytes, isMap } from "../values.ts";
import { END_GROUP, START_GROUP } from "../wire.ts";
import { giveUp } from "./give-up.ts";
import { bytes, needRoom, type Serializer, view } from "./output.ts";

/** Writes a tag, and a length or a value of 32 bits. It is small enough to be inlined. */
export function putPair(position: number, tag: number, value: number): number {
  if ((tag | value) >>> 7 || position < 2) return putLongPair(position, tag, value, 0);
  view.setUint16(position - 2, tag | (value << 8), true);
  return position - 2;
}

export function putLongPair(position: number, tag: number, low: number, high: number): number {
  needRoom(position, 15);
  return putTag(putVarint(bytes, position, low, high), tag);
}

/** The caller has made room. */
function putTag(position: number, tag: number): number {
  if (tag > 0x7f) return putVarint(bytes, position, tag, 0);
  bytes[position - 1] = tag;
  return position - 1;
}

/** Starts a message, whose unknown fields go last. `depth` is how deep its fields may nest. */
export function begin(
  position: number,
  isObject: boolean,
  unknown: unknown,
  depth: number,
): number {
  if (!isObject || depth < 0) giveUp();
  return unknown === undefined ? position : putUnknown(position, unknown, depth);
}

/**
 * Writes back the unknown fields that the decoder kept, after checking that they are still valid.
 */
function putUnknown(position: number, value: unknown, depth: number): number {
  if (!isBytes(value)) giveUp();
  const reader = createReader(value, depth);
  while (reader.position < reader.end) skipField(reader, readTag(reader));
  needRoom(position, reader.end);
  copy(value, 0, reader.end, bytes, position - reader.end);
  return position - reader.end;
}

/** Ends a message that was written back from `end`. The root and a group have the tag 0. */
export function close(position: number, tag: number, end: number): number {
  return tag ? putPair(position, tag, end - position) : position;
}

/** Leaves one message to the interpreter, and the rest of the value to generated code. */
export function putInterpreted(
  position: number,
  tag: number,
  value: unknown,
  depth: number,
  table: ValueType,
): number {
  const message = encode("", table.write, value, { maxDepth: depth, pooled: true });
  needRoom(position, message.length);
  copy(message, 0, message.length, bytes, position - message.length);
  return close(position - message.length, tag, position);
}

export function putGroup(
  position: number,
  tag: number,
  value: unknown,
  depth: number,
  serializer: Serializer,
): number {
  needRoom(position, 5);
  const start = serializer(putTag(position, tag + (END_GROUP - START_GROUP)), 0, value, depth);
  needRoom(start, 5);
  return putTag(start, tag);
}

export function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : giveUp();
}

export function putMap(
  position: number,
  tag: number,
  value: unknown,
  depth: number,
  keyTag: number,
  putKey: Serializer,
  itemTag: number,
  putItem: Serializer,
): number {
  if (!isMap(value)) giveUp();
  if (value.size === 0) return position;
  const entries = new Array<unknown>(2 * value.size);
  let at = 0;
  for (const [key, item] of value) {
    entries[at++] = key;
    entries[at++] = item;
  }
  while (at > 0) {
    const end = position;
    position = putItem(position, itemTag, entries[--at], depth);
    position = putKey(position, keyTag, entries[--at], depth);
    position = putPair(position, tag, end - position);
  }
  return position;
}

export function putInt32(position: number, tag: number, value: unknown): number {
  if (!isInt32(value)) giveUp();
  // A negative one goes on the wire extended to 64 bits.
  return value < 0 ? putLongPair(position, tag, value, -1) : putPair(position, tag, value | 0);
}

export function putUint32(position: number, tag: number, value: unknown): number {
  return isUint32(value) ? putPair(position, tag, value | 0) : giveUp();
}

export function putSint32(position: number, tag: number, value: unknown): number {
  return isInt32(value) ? putPair(position, tag, (value << 1) ^ (value >> 31)) : giveUp();
}

export function putBool(position: number, tag: number, value: unknown): number {
  return putPair(position, tag, value === true ? 1 : value === false ? 0 : giveUp());
}

export function putFixed32(position: number, tag: number, value: unknown): number {
  return isUint32(value) ? putSfixed32(position, tag, value | 0) : giveUp();
}

export function putSfixed32(position: number, tag: number, value: unknown): number {
  if (!isInt32(value)) giveUp();
  needRoom(position, 9);
  view.setInt32(position - 4, value, true);
  return putTag(position - 4, tag);
}

export function putFloat(position: number, tag: number, value: unknown): number {
  if (!isFloat(value)) giveUp();
  needRoom(position, 9);
  view.setFloat32(position - 4, value, true);
  return putTag(position - 4, tag);
}

export function putDouble(position: number, tag: number, value: unknown): number {
  if (typeof value !== "number") giveUp();
  needRoom(position, 13);
  view.setFloat64(position - 8, value, true);
  return putTag(position - 8, tag);
}

// These four check a 64-bit integer, and leave it in `halves`.

export function loadSigned(value: unknown): void {
  signed[0] = typeof value === "bigint" ? value : giveUp();
  if (signed[0] !== value) giveUp();
}

export function loadUnsigned(value: unknown): void {
  unsigned[0] = typeof value === "bigint" ? value : giveUp();
  if (unsigned[0] !== value) giveUp();
}

export function loadSafeSigned(value: unknown): void {
  if (typeof value !== "number" || Math.trunc(value) !== value) giveUp();
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER) giveUp();
  halves[LOW] = value;
  halves[HIGH] = upperHalf(value);
}

export function loadSafeUnsigned(value: unknown): void {
  loadSafeSigned(value);
  if (halves[HIGH] < 0) giveUp();
}

/** For a 64-bit field that is represented as a string. */
export function bigintOf(value: unknown): bigint {
  return isDecimal(value) ? BigInt(value) : giveUp();
}

/** Maps the integer in `halves` to an unsigned one, in which small negative numbers are short. */
function zigzagHalves(): void {
  const sign = halves[HIGH] >> 31;
  halves[HIGH] = ((halves[HIGH] << 1) | (halves[LOW] >>> 31)) ^ sign;
  halves[LOW] = (halves[LOW] << 1) ^ sign;
}

function putVarintHalves(position: number, tag: number): number {
  return halves[HIGH] === 0
    ? putPair(position, tag, halves[LOW])
    : putLongPair(position, tag, halves[LOW], halves[HIGH]);
}

function putFixedHalves(position: number, tag: number): number {
  needRoom(position, 13);
  view.setInt32(position - 8, halves[LOW], true);
  view.setInt32(position - 4, halves[HIGH], true);
  return putTag(position - 8, tag);
}

export function putInt64(position: number, tag: number, value: unknown): number {
  loadSigned(value);
  return putVarintHalves(position, tag);
}

export function putUint64(position: number, tag: number, value: unknown): number {
  loadUnsigned(value);
  return putVarintHalves(position, tag);
}

export function putSint64(position: number, tag: number, value: unknown): number {
  loadSigned(value);
  zigzagHalves();
  return putVarintHalves(position, tag);
}

export function putFixed64(position: number, tag: number, value: unknown): number {
  loadUnsigned(value);
  return putFixedHalves(position, tag);
}

export function putSfixed64(position: number, tag: number, value: unknown): number {
  loadSigned(value);
  return putFixedHalves(position, tag);
}

export function putSafeInt64(position: number, tag: number, value: unknown): number {
  loadSafeSigned(value);
  return putVarintHalves(position, tag);
}

export function putSafeUint64(position: number, tag: number, value: unknown): number {
  loadSafeUnsigned(value);
  return putVarintHalves(position, tag);
}

export function putSafeSint64(position: number, tag: number, value: unknown): number {
  loadSafeSigned(value);
  zigzagHalves();
  return putVarintHalves(position, tag);
}

export function putSafeFixed64(position: number, tag: number, value: unknown): number {
  loadSafeUnsigned(value);
  return putFixedHalves(position, tag);
}

export function putSafeSfixed64(position: number, tag: number, value: unknown): number {
  loadSafeSigned(value);
  return putFixedHalves(position, tag);
}
