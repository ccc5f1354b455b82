import type { ErrorCode } from "../errors.ts";
import { type Index, type Key, MISSING, type PathStack, stepsTo } from "../path-stack.ts";
import { SLAB_SIZE } from "../tuning.ts";
import type { Bytes } from "../types.ts";
import { describe } from "../values.ts";

/**
 * Fills its buffer from the end towards the start. A message's length is then known by the time
 * that its prefix is due, so nothing is measured twice or moved.
 */
export interface Writer extends PathStack {
  bytes: Bytes;
  /** The first byte written so far. */
  position: number;
  /** Where this message ends. What lies beyond belongs to pooled results. */
  end: number;
  /** In reverse order of the fields, since those are written backwards. */
  faults: RawFault[];
  /** The walk stops at this many faults. */
  limit: number;
}

export interface RawFault {
  readonly steps: Index[];
  readonly code?: ErrorCode | undefined;
  readonly reason: string;
  readonly cause?: unknown;
}

export function written(writer: Writer): number {
  return writer.end - writer.position;
}

/** Makes room for `size` more bytes, and returns the position. It may replace the buffer. */
export function makeRoom(writer: Writer, size: number): number {
  if (writer.position < size) grow(writer, size);
  return writer.position;
}

function grow(writer: Writer, size: number): void {
  const used = written(writer);
  // No protobuf implementation reads a longer message.
  if (used > 2 ** 31 - size) abort(writer, "too long for protobuf", "too-large");
  const bytes = new Uint8Array(2 * used + size + SLAB_SIZE);
  bytes.set(writer.bytes.subarray(writer.position, writer.end), bytes.length - used);
  writer.bytes = bytes;
  writer.end = bytes.length;
  writer.position = bytes.length - used;
}

/**
 * Writes a tag, and a length or a value in its two halves. The elements of a packed list have no
 * tag, and pass 0.
 */
export function prependPair(writer: Writer, tag: number, low: number, high = 0): void {
  const end = makeRoom(writer, 15);
  const start = putVarint(writer.bytes, end, low, high);
  writer.position = tag ? putVarint(writer.bytes, start, tag, 0) : start;
}

export function prependTag(writer: Writer, tag: number): void {
  if (tag) prependPair(writer, 0, tag, 0);
}

/** Puts a varint before `end`, and returns where it starts. The halves may have a sign or not. */
export function putVarint(bytes: Bytes, end: number, low: number, high: number): number {
  // The varint's size is its number of bits divided by 7, rounded up. `* 37 >> 8` divides by 7.
  const start = end - ((((high ? 70 : 38) - Math.clz32(high || low | 1)) * 37) >> 8);
  let position = start;
  for (; position < end - 1; high >>>= 7) {
    bytes[position++] = low | 0x80;
    low = (low >>> 7) | (high << 25);
  }
  bytes[position] = low;
  return start;
}

/** Records a fault. At the limit, it ends the walk by throwing the writer itself. */
export function record(writer: Writer, found: RawFault): void {
  if (writer.faults.push(found) >= writer.limit) throw writer;
}

export function fault(
  writer: Writer,
  reason: string,
  key?: Key,
  index?: Index,
  code?: ErrorCode,
): void {
  record(writer, { steps: stepsTo(writer, key, index), code, reason });
}

/** Records a fault that the walk cannot get past. */
export function abort(writer: Writer, reason: string, code: ErrorCode): void {
  writer.limit = 0;
  fault(writer, reason, undefined, undefined, code);
}

export function mismatch(
  writer: Writer,
  expected: string,
  value: unknown,
  key: Key,
  index?: Index,
  shown = describe(value),
): void {
  if (value === undefined && key && index === undefined)
    fault(writer, MISSING, key, index, "missing-field");
  else fault(writer, `expected ${expected}, got ${shown}`, key, index);
}

/**
 * Whether a list, a map or a field without presence is there. If not, the fault points to `from`,
 * since users expect that they may leave those out.
 */
export function isGiven(writer: Writer, value: unknown, key: Key): boolean {
  if (value === undefined)
    fault(writer, `${MISSING}; \`from\` fills it in`, key, undefined, "missing-field");
  return value !== undefined;
}
