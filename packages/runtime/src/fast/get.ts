// Single values for generated parsers. A varint comes as its two halves, and a value of fixed width
// by where it ends.

import { doubles, floats, HIGH, halves, joinHalves, LOW, signed, unsigned } from "../halves.ts";
import { giveUp } from "./give-up.ts";

/** Bigints of a smaller magnitude are cached, which saves allocation and garbage collection. */
const SMALL = 4096;
let smallBigints: (bigint | undefined)[] | undefined;

function small(integer: number): bigint {
  smallBigints ??= new Array(2 * SMALL);
  return smallBigints[integer + SMALL] ?? cacheBigint(smallBigints, integer);
}

function cacheBigint(table: (bigint | undefined)[], integer: number): bigint {
  const made = BigInt(integer);
  table[integer + SMALL] = made;
  return made;
}

export function getInt64(low: number, high: number): bigint {
  if (high === low >> 31 && (low + SMALL) >>> 0 < 2 * SMALL) return small(low);
  halves[LOW] = low;
  halves[HIGH] = high;
  return signed[0];
}

export function getUint64(low: number, high: number): bigint {
  if (high === 0 && low >>> 0 < SMALL) return small(low);
  halves[LOW] = low;
  halves[HIGH] = high;
  return unsigned[0];
}

export function getSint64(low: number, high: number): bigint {
  const sign = 0 - (low & 1);
  return getInt64(((low >>> 1) | (high << 31)) ^ sign, (high >>> 1) ^ sign);
}

export function getSafeInt64(low: number, high: number): number {
  return safe(joinHalves(low, high));
}

export function getSafeUint64(low: number, high: number): number {
  if (high < 0) giveUp();
  return getSafeInt64(low, high);
}

export function getSafeSint64(low: number, high: number): number {
  const sign = 0 - (low & 1);
  return getSafeInt64(((low >>> 1) | (high << 31)) ^ sign, (high >>> 1) ^ sign);
}

function safe(integer: number): number {
  if (Math.abs(integer) > Number.MAX_SAFE_INTEGER) giveUp();
  return integer;
}

export function getSfixed32(bytes: Uint8Array, end: number): number {
  return bytes[end - 4] | (bytes[end - 3] << 8) | (bytes[end - 2] << 16) | (bytes[end - 1] << 24);
}

export function getFixed32(bytes: Uint8Array, end: number): number {
  return getSfixed32(bytes, end) >>> 0;
}

export function getFloat(bytes: Uint8Array, end: number): number {
  halves[0] = getSfixed32(bytes, end);
  return floats[0];
}

export function getDouble(bytes: Uint8Array, end: number): number {
  halves[LOW] = getSfixed32(bytes, end - 4);
  halves[HIGH] = getSfixed32(bytes, end);
  return doubles[0];
}

export function getFixed64(bytes: Uint8Array, end: number): bigint {
  return getUint64(getSfixed32(bytes, end - 4), getSfixed32(bytes, end));
}

export function getSfixed64(bytes: Uint8Array, end: number): bigint {
  return getInt64(getSfixed32(bytes, end - 4), getSfixed32(bytes, end));
}

export function getSafeFixed64(bytes: Uint8Array, end: number): number {
  return getSafeUint64(getSfixed32(bytes, end - 4), getSfixed32(bytes, end));
}

export function getSafeSfixed64(bytes: Uint8Array, end: number): number {
  return getSafeInt64(getSfixed32(bytes, end - 4), getSfixed32(bytes, end));
}
