import type { Index, Key } from "../trail.ts";
import { bits } from "../wire.ts";
import { claim, mismatch, prependTag, prependVarint, type Writer } from "./writer.ts";

// Each function checks one value and writes it with its tag. `key` and `index` say where it lies.

export function writeInt32(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  if (!isInt32(value)) mismatch(writer, INT32, value, key, index);
  else prependInt32(writer, value);
  prependTag(writer, tag);
}

export function writeUint32(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  if (!isUint32(value)) mismatch(writer, UINT32, value, key, index);
  else prependVarint(writer, value);
  prependTag(writer, tag);
}

export function writeSint32(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  if (!isInt32(value)) mismatch(writer, INT32, value, key, index);
  else prependVarint(writer, ((value << 1) ^ (value >> 31)) >>> 0);
  prependTag(writer, tag);
}

export function writeFixed32(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  if (!isUint32(value)) mismatch(writer, UINT32, value, key, index);
  else prependWord(writer, value);
  prependTag(writer, tag);
}

export function writeSfixed32(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  if (!isInt32(value)) mismatch(writer, INT32, value, key, index);
  else prependWord(writer, value);
  prependTag(writer, tag);
}

export function writeBool(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  if (typeof value !== "boolean") mismatch(writer, "a boolean", value, key, index);
  else prependVarint(writer, value ? 1 : 0);
  prependTag(writer, tag);
}

export function writeFloat(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  if (typeof value !== "number" || Number.isFinite(value) !== Number.isFinite(Math.fround(value))) {
    mismatch(writer, "a number in the range of a float", value, key, index);
  } else {
    bits.setFloat32(0, value, true);
    prependWord(writer, low());
  }
  prependTag(writer, tag);
}

export function writeDouble(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  if (typeof value !== "number") mismatch(writer, "a number", value, key, index);
  else bits.setFloat64(0, value, true);
  prependBits(writer, tag);
}

export function writeInt64(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  loadSigned(writer, value, key, index);
  prependVarint64(writer, low(), high());
  prependTag(writer, tag);
}

export function writeUint64(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  loadUnsigned(writer, value, key, index);
  prependVarint64(writer, low(), high());
  prependTag(writer, tag);
}

export function writeSint64(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  loadSigned(writer, value, key, index);
  const sign = high() >> 31;
  prependVarint64(writer, (low() << 1) ^ sign, ((high() << 1) | (low() >>> 31)) ^ sign);
  prependTag(writer, tag);
}

export function writeFixed64(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  loadUnsigned(writer, value, key, index);
  prependBits(writer, tag);
}

export function writeSfixed64(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  loadSigned(writer, value, key, index);
  prependBits(writer, tag);
}

/** For a 64-bit field that is represented as a number. */
export function fromNumber(writer: Writer, value: unknown, key: Key, index?: Index): bigint {
  if (Number.isSafeInteger(value)) return BigInt(value as number);
  mismatch(writer, "a safe integer", value, key, index);
  return 0n;
}

/** For one that is represented as a string. A number has one spelling, so map keys stay distinct. */
export function fromString(writer: Writer, value: unknown, key: Key, index?: Index): bigint {
  if (typeof value === "string" && /^(0|-?[1-9]\d{0,19})$/.test(value)) return BigInt(value);
  mismatch(writer, "a 64-bit integer in decimal digits", value, key, index);
  return 0n;
}

const INT32 = "a signed 32-bit integer";
const UINT32 = "an unsigned 32-bit integer";

function isInt32(value: unknown): value is number {
  return typeof value === "number" && (value | 0) === value;
}

function isUint32(value: unknown): value is number {
  return typeof value === "number" && value >>> 0 === value;
}

function loadSigned(writer: Writer, value: unknown, key: Key, index: Index): void {
  if (typeof value === "bigint" && BigInt.asIntN(64, value) === value)
    bits.setBigInt64(0, value, true);
  else mismatch(writer, "a signed 64-bit bigint", value, key, index);
}

function loadUnsigned(writer: Writer, value: unknown, key: Key, index: Index): void {
  if (typeof value === "bigint" && BigInt.asUintN(64, value) === value)
    bits.setBigUint64(0, value, true);
  else mismatch(writer, "an unsigned 64-bit bigint", value, key, index);
}

function low(): number {
  return bits.getInt32(0, true);
}

function high(): number {
  return bits.getInt32(4, true);
}

/** A negative int32 goes on the wire extended to 64 bits. */
function prependInt32(writer: Writer, value: number): void {
  if (value < 0) prependVarint64(writer, value, -1);
  else prependVarint(writer, value);
}

function prependVarint64(writer: Writer, lower: number, upper: number): void {
  const width = upper === 0 ? 32 - Math.clz32(lower | 1) : 64 - Math.clz32(upper);
  const size = ((width + 6) / 7) | 0;
  let position = claim(writer, size);
  const { bytes } = writer;
  for (const last = position + size - 1; position < last; position++) {
    bytes[position] = lower | 0x80;
    lower = (lower >>> 7) | (upper << 25);
    upper >>>= 7;
  }
  bytes[position] = lower;
}

function prependWord(writer: Writer, word: number): void {
  const start = claim(writer, 4);
  const { bytes } = writer;
  bytes[start] = word;
  bytes[start + 1] = word >> 8;
  bytes[start + 2] = word >> 16;
  bytes[start + 3] = word >> 24;
}

function prependBits(writer: Writer, tag: number): void {
  prependWord(writer, high());
  prependWord(writer, low());
  prependTag(writer, tag);
}
