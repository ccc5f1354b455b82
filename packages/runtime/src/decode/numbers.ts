import type { Index, Key } from "../trail.ts";
import { bits } from "../wire.ts";
import { illFormed, type Reader, take } from "./reader.ts";
import { readVarint } from "./varints.ts";

/** Small enough to be inlined, so that a one-byte value costs no call. */
export function readInt32(reader: Reader, key: Key, index?: Index): number {
  const { position } = reader;
  const byte = reader.bytes[position];
  if (byte < 0x80 && position < reader.end) {
    reader.position = position + 1;
    return byte;
  }
  return readVarint(reader, key, index);
}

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
  return join(readVarint(reader, key, index), reader.high).getBigInt64(0, true);
}

export function readUint64(reader: Reader, key: Key, index?: Index): bigint {
  return join(readVarint(reader, key, index), reader.high).getBigUint64(0, true);
}

export function readSint64(reader: Reader, key: Key, index?: Index): bigint {
  const low = readVarint(reader, key, index);
  const { high } = reader;
  const sign = -(low & 1);
  return join(((low >>> 1) | (high << 31)) ^ sign, (high >>> 1) ^ sign).getBigInt64(0, true);
}

export function readSfixed32(reader: Reader, key: Key, index?: Index): number {
  return wordAt(reader.bytes, take(reader, 4, key, index));
}

export function readFixed32(reader: Reader, key: Key, index?: Index): number {
  return readSfixed32(reader, key, index) >>> 0;
}

export function readFloat(reader: Reader, key: Key, index?: Index): number {
  return join(readSfixed32(reader, key, index), 0).getFloat32(0, true);
}

export function readSfixed64(reader: Reader, key: Key, index?: Index): bigint {
  return readEightBytes(reader, key, index).getBigInt64(0, true);
}

export function readFixed64(reader: Reader, key: Key, index?: Index): bigint {
  return readEightBytes(reader, key, index).getBigUint64(0, true);
}

export function readDouble(reader: Reader, key: Key, index?: Index): number {
  return readEightBytes(reader, key, index).getFloat64(0, true);
}

/** For a 64-bit field that is represented as a number. */
export function toNumber(value: bigint, key: Key, index?: Index): number {
  const number = Number(value);
  if (!Number.isSafeInteger(number)) illFormed(`${value} is not a safe integer`, key, index);
  return number;
}

function readEightBytes(reader: Reader, key: Key, index: Index): DataView {
  const start = take(reader, 8, key, index);
  return join(wordAt(reader.bytes, start), wordAt(reader.bytes, start + 4));
}

function wordAt(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}

function join(low: number, high: number): DataView {
  bits.setInt32(0, low, true);
  bits.setInt32(4, high, true);
  return bits;
}
