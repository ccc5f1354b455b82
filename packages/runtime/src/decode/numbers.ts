import { scratch, scratchBytes } from "../scratch.ts";
import type { Index, Key } from "../trail.ts";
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
  return load(readVarint(reader, key, index), reader.high).getBigInt64(0, true);
}

export function readUint64(reader: Reader, key: Key, index?: Index): bigint {
  return load(readVarint(reader, key, index), reader.high).getBigUint64(0, true);
}

export function readSint64(reader: Reader, key: Key, index?: Index): bigint {
  const low = readVarint(reader, key, index);
  const { high } = reader;
  const sign = -(low & 1);
  return load(((low >>> 1) | (high << 31)) ^ sign, (high >>> 1) ^ sign).getBigInt64(0, true);
}

export function readFixed32(reader: Reader, key: Key, index?: Index): number {
  return loadFixed(reader, 4, key, index).getUint32(0, true);
}

export function readSfixed32(reader: Reader, key: Key, index?: Index): number {
  return loadFixed(reader, 4, key, index).getInt32(0, true);
}

export function readFloat(reader: Reader, key: Key, index?: Index): number {
  return loadFixed(reader, 4, key, index).getFloat32(0, true);
}

export function readFixed64(reader: Reader, key: Key, index?: Index): bigint {
  return loadFixed(reader, 8, key, index).getBigUint64(0, true);
}

export function readSfixed64(reader: Reader, key: Key, index?: Index): bigint {
  return loadFixed(reader, 8, key, index).getBigInt64(0, true);
}

export function readDouble(reader: Reader, key: Key, index?: Index): number {
  return loadFixed(reader, 8, key, index).getFloat64(0, true);
}

/** For a 64-bit field that is represented as a number. */
export function toNumber(value: bigint, key: Key, index?: Index): number {
  const number = Number(value);
  if (!Number.isSafeInteger(number)) illFormed(`${value} is not a safe integer`, key, index);
  return number;
}

function loadFixed(reader: Reader, size: number, key: Key, index: Index): DataView {
  const start = take(reader, size, key, index);
  for (let at = 0; at < size; at++) scratchBytes[at] = reader.bytes[start + at];
  return scratch;
}

function load(low: number, high: number): DataView {
  scratch.setInt32(0, low, true);
  scratch.setInt32(4, high, true);
  return scratch;
}
