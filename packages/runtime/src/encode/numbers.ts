import { doubles, floats, HIGH, halves, LOW, signed, unsigned } from "../halves.ts";
import type { Index, Key } from "../path-stack.ts";
import { makeRoom, mismatch, prependPair, prependTag, type Writer } from "./writer.ts";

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
  else prependFixed32(writer, tag, value);
}

export function writeSfixed32(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  if (!isInt32(value)) mismatch(writer, "a signed 32-bit integer", value, key, index);
  else prependFixed32(writer, tag, value);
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
  if (!isFloat(value)) mismatch(writer, "a number in the range of a float", value, key, index);
  else floats[0] = value;
  prependFixed32(writer, tag, halves[0]);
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
  prependFixed64(writer, tag);
}

export function writeInt64(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  loadSigned(writer, value, key, index);
  prependPair(writer, tag, halves[LOW], halves[HIGH]);
}

export function writeUint64(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  loadUnsigned(writer, value, key, index);
  prependPair(writer, tag, halves[LOW], halves[HIGH]);
}

export function writeSint64(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  loadSigned(writer, value, key, index);
  const low = halves[LOW];
  const high = halves[HIGH];
  const sign = high >> 31;
  prependPair(writer, tag, (low << 1) ^ sign, ((high << 1) | (low >>> 31)) ^ sign);
}

export function writeFixed64(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  loadUnsigned(writer, value, key, index);
  prependFixed64(writer, tag);
}

export function writeSfixed64(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  loadSigned(writer, value, key, index);
  prependFixed64(writer, tag);
}

/** For a 64-bit field that is represented as a number. */
export function fromNumber(writer: Writer, value: unknown, key: Key, index?: Index): bigint {
  if (Number.isSafeInteger(value)) return BigInt(value as number);
  mismatch(writer, "a safe integer", value, key, index);
  return 0n;
}

/** For a 64-bit field that is represented as a string. */
export function fromString(writer: Writer, value: unknown, key: Key, index?: Index): bigint {
  if (isDecimal(value)) return BigInt(value);
  mismatch(writer, "a 64-bit integer in decimal digits", value, key, index);
  return 0n;
}

/**
 * Whether it is an integer in canonical decimal. Each number has one such form, so map keys stay
 * distinct.
 */
export function isDecimal(value: unknown): value is string {
  return typeof value === "string" && /^(0|-?[1-9]\d{0,19})$/.test(value);
}

export function isInt32(value: unknown): value is number {
  return typeof value === "number" && (value | 0) === value;
}

export function isUint32(value: unknown): value is number {
  return typeof value === "number" && value >>> 0 === value;
}

/** Whether it is a number that does not overflow a 32-bit float. The infinities are allowed. */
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

function prependFixed32(writer: Writer, tag: number, bits: number): void {
  writer.position = makeRoom(writer, 4) - 4;
  for (let at = 0; at < 4; at++) writer.bytes[writer.position + at] = bits >> (8 * at);
  prependTag(writer, tag);
}

/** Writes what is in `halves`, and the tag. */
function prependFixed64(writer: Writer, tag: number): void {
  prependFixed32(writer, 0, halves[HIGH]);
  prependFixed32(writer, tag, halves[LOW]);
}
