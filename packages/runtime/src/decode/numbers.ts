import { doubles, floats, HIGH, halves, LOW, signed, unsigned } from "../halves.ts";
import type { Index, Key } from "../path-stack.ts";
import { illFormed, type Reader, take } from "./reader.ts";
import { readInt32, readVarint } from "./varints.ts";

export function readUint32(reader: Reader, key: Key, index?: Index): number {
  return readInt32(reader, key, index) >>> 0;
}

export function readSint32(reader: Reader, key: Key, index?: Index): number {
  const zigzag = readInt32(reader, key, index);
  return (zigzag >>> 1) ^ -(zigzag & 1);
}

export function readBool(reader: Reader, key: Key, index?: Index): boolean {
  return (readVarint(reader, key, index) | reader.high) !== 0;
}

export function readInt64(reader: Reader, key: Key, index?: Index): bigint {
  load(readVarint(reader, key, index), reader.high);
  return signed[0];
}

export function readUint64(reader: Reader, key: Key, index?: Index): bigint {
  load(readVarint(reader, key, index), reader.high);
  return unsigned[0];
}

export function readSint64(reader: Reader, key: Key, index?: Index): bigint {
  const low = readVarint(reader, key, index);
  const { high } = reader;
  const sign = -(low & 1);
  load(((low >>> 1) | (high << 31)) ^ sign, (high >>> 1) ^ sign);
  return signed[0];
}

export function readFixed32(reader: Reader, key: Key, index?: Index): number {
  return readSfixed32(reader, key, index) >>> 0;
}

export function readSfixed32(reader: Reader, key: Key, index?: Index): number {
  const { bytes } = reader;
  const at = take(reader, 4, key, index);
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}

export function readFloat(reader: Reader, key: Key, index?: Index): number {
  halves[0] = readSfixed32(reader, key, index);
  return floats[0];
}

export function readFixed64(reader: Reader, key: Key, index?: Index): bigint {
  load(readSfixed32(reader, key, index), readSfixed32(reader, key, index));
  return unsigned[0];
}

export function readSfixed64(reader: Reader, key: Key, index?: Index): bigint {
  load(readSfixed32(reader, key, index), readSfixed32(reader, key, index));
  return signed[0];
}

export function readDouble(reader: Reader, key: Key, index?: Index): number {
  load(readSfixed32(reader, key, index), readSfixed32(reader, key, index));
  return doubles[0];
}

/** For a 64-bit field that is represented as a number. */
export function toNumber(value: bigint, key: Key, index?: Index): number {
  const number = Number(value);
  if (!Number.isSafeInteger(number)) illFormed(`${value} is not a safe integer`, key, index);
  return number;
}

function load(low: number, high: number): void {
  halves[LOW] = low;
  halves[HIGH] = high;
}
