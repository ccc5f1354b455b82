import { doubles, floats, HIGH, halves, LOW, signed, unsigned, upperHalf } from "../halves.ts";
import type { Index, Key } from "../trail.ts";
import { makeRoom, mismatch, prependLong, prependPair, prependTag, type Writer } from "./writer.ts";

// Each function checks one value and writes it with its tag. `key` and `index` say where it lies.

export function writeInt32(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  if (!isInt32(value)) mismatch(writer, "a signed 32-bit integer", value, key, index);
  // A negative one goes on the wire extended to 64 bits.
  else prependPair(writer, tag, value, value >> 31);
}

export function writeUint32(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  if (!isUint32(value)) mismatch(writer, "an unsigned 32-bit integer", value, key, index);
  else prependPair(writer, tag, value | 0);
}

export function writeSint32(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  if (!isInt32(value)) mismatch(writer, "a signed 32-bit integer", value, key, index);
  else prependPair(writer, tag, (value << 1) ^ (value >> 31));
}

export function writeFixed32(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  if (!isUint32(value)) mismatch(writer, "an unsigned 32-bit integer", value, key, index);
  else prependFixed(writer, tag, 4, value | 0, 0);
}

export function writeSfixed32(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  if (!isInt32(value)) mismatch(writer, "a signed 32-bit integer", value, key, index);
  else prependFixed(writer, tag, 4, value | 0, 0);
}

export function writeBool(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  if (typeof value !== "boolean") mismatch(writer, "a boolean", value, key, index);
  else prependPair(writer, tag, value ? 1 : 0);
}

export function writeFloat(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  if (!isFloat(value)) {
    mismatch(writer, "a number in the range of a float", value, key, index);
  } else {
    floats[0] = value;
    prependFixed(writer, tag, 4, halves[0], 0);
  }
}

export function writeDouble(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  if (typeof value !== "number") mismatch(writer, "a number", value, key, index);
  else doubles[0] = value;
  prependFixed(writer, tag, 8, halves[LOW], halves[HIGH]);
}

export function writeInt64(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  loadSigned(writer, value, key, index);
  prependLong(writer, tag, halves[LOW], halves[HIGH]);
}

export function writeUint64(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  loadUnsigned(writer, value, key, index);
  prependLong(writer, tag, halves[LOW], halves[HIGH]);
}

export function writeSint64(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  loadSigned(writer, value, key, index);
  const sign = halves[HIGH] >> 31;
  prependLong(
    writer,
    tag,
    (halves[LOW] << 1) ^ sign,
    ((halves[HIGH] << 1) | (halves[LOW] >>> 31)) ^ sign,
  );
}

export function writeFixed64(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  loadUnsigned(writer, value, key, index);
  prependFixed(writer, tag, 8, halves[LOW], halves[HIGH]);
}

export function writeSfixed64(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  loadSigned(writer, value, key, index);
  prependFixed(writer, tag, 8, halves[LOW], halves[HIGH]);
}

/** For a 64-bit field that is represented as a number. */
export function fromNumber(writer: Writer, value: unknown, key: Key, index?: Index): bigint {
  if (!Number.isSafeInteger(value)) {
    mismatch(writer, "a safe integer", value, key, index);
    return 0n;
  }
  halves[LOW] = value as number;
  halves[HIGH] = upperHalf(value as number);
  return signed[0];
}

/** For one that is represented as a string. A number has one spelling, so map keys stay distinct. */
export function fromString(writer: Writer, value: unknown, key: Key, index?: Index): bigint {
  if (typeof value === "string" && /^(0|-?[1-9]\d{0,19})$/.test(value)) return BigInt(value);
  mismatch(writer, "a 64-bit integer in decimal digits", value, key, index);
  return 0n;
}

export function isInt32(value: unknown): value is number {
  return typeof value === "number" && (value | 0) === value;
}

export function isUint32(value: unknown): value is number {
  return typeof value === "number" && value >>> 0 === value;
}

/** Only an infinity may become one. */
export function isFloat(value: unknown): value is number {
  return (
    typeof value === "number" &&
    (Math.abs(Math.fround(value)) !== Infinity || Math.abs(value) === Infinity)
  );
}

function loadSigned(writer: Writer, value: unknown, key: Key, index: Index): void {
  if (typeof value === "bigint") signed[0] = value;
  if (signed[0] !== value) mismatch(writer, "a signed 64-bit bigint", value, key, index);
}

function loadUnsigned(writer: Writer, value: unknown, key: Key, index: Index): void {
  if (typeof value === "bigint") unsigned[0] = value;
  if (unsigned[0] !== value) mismatch(writer, "an unsigned 64-bit bigint", value, key, index);
}

/** With its tag, since that is one check for room. */
function prependFixed(writer: Writer, tag: number, size: 4 | 8, low: number, high: number): void {
  const start = makeRoom(writer, size + 1) - size;
  const { bytes } = writer;
  putWord(bytes, start, low);
  if (size === 8) putWord(bytes, start + 4, high);
  if (tag > 0 && tag < 0x80) {
    bytes[start - 1] = tag;
    writer.position = start - 1;
  } else {
    writer.position = start;
    prependTag(writer, tag);
  }
}

function putWord(bytes: Uint8Array, at: number, word: number): void {
  bytes[at] = word;
  bytes[at + 1] = word >> 8;
  bytes[at + 2] = word >> 16;
  bytes[at + 3] = word >> 24;
}
