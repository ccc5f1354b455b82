import { type Index, type Key, stepsTo, type Trail } from "../trail.ts";
import type { Bytes } from "../types.ts";
import { describe } from "../values.ts";
import { putVarint, varintSize } from "../wire.ts";

/**
 * Fills its buffer from the end towards the start. A message's length is then known by the time
 * that its prefix is due, so nothing is measured twice or moved.
 */
export interface Writer extends Trail {
  bytes: Bytes;
  /** The first byte written so far. */
  position: number;
  /** The last field's come first, as the bytes do. */
  faults: RawFault[];
  /** The walk stops at this many faults. */
  faultLimit: number;
}

export interface RawFault {
  readonly steps: Index[];
  readonly message: string;
  readonly cause?: unknown;
}

/** Thrown to end a walk whose faults are already recorded. */
export const STOP = {};

/** No protobuf implementation reads a longer message. */
const MAX_SIZE = 2 ** 31 - 1;

export function written(writer: Writer): number {
  return writer.bytes.length - writer.position;
}

/** Makes room for `size` more bytes and returns where they start. It may replace the buffer. */
export function claim(writer: Writer, size: number): number {
  if (writer.position < size) grow(writer, size);
  writer.position -= size;
  return writer.position;
}

function grow(writer: Writer, size: number): void {
  const used = written(writer);
  if (used + size > MAX_SIZE) abort(writer, "the message is larger than 2 GiB");
  const bytes = new Uint8Array(Math.min(2 * (used + size), MAX_SIZE));
  bytes.set(writer.bytes.subarray(writer.position), bytes.length - used);
  writer.bytes = bytes;
  writer.position = bytes.length - used;
}

export function prependVarint(writer: Writer, unsigned: number): void {
  if (unsigned < 0x80 && writer.position > 0) {
    writer.bytes[--writer.position] = unsigned;
  } else {
    const start = claim(writer, varintSize(unsigned));
    putVarint(writer.bytes, start, unsigned);
  }
}

/** The elements of a packed list have no tag, and pass 0. */
export function prependTag(writer: Writer, tag: number): void {
  if (tag !== 0) prependVarint(writer, tag);
}

export function fault(writer: Writer, message: string, key?: Key, index?: Index): void {
  const count = writer.faults.push({ steps: stepsTo(writer, key, index), message });
  if (count >= writer.faultLimit) throw STOP;
}

/** Records a fault that the walk cannot get past. */
export function abort(writer: Writer, message: string): never {
  fault(writer, message);
  throw STOP;
}

export function mismatch(
  writer: Writer,
  expected: string,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  const isMissing = value === undefined && key !== undefined && index === undefined;
  const message = isMissing
    ? "required field is missing"
    : `expected ${expected}, got ${describe(value)}`;
  fault(writer, message, key, index);
}
