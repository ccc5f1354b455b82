// Fast paths for packed lists. Each is given the list so far, with the reader confined to a run of
// elements. It either returns the whole list, sized up front and so never grown or copied, or
// leaves everything to the plain loop that follows it in generated code, which also words errors.
//
// The loops are written out for each type, because V8 specialises a loop for what it has seen.

import { HIGH, halves, joinHalves, LOW, signed, unsigned } from "../halves.ts";
import type { Names } from "../tables.ts";
import type { Key } from "../trail.ts";
import { MIN_RUN } from "../tuning.ts";
import type { Reader } from "./reader.ts";
import { readVarint } from "./varints.ts";

type Long = bigint | number;
type Form = "bigint" | "number";

export function unpackInt32(reader: Reader, list: number[], key: Key): number[] {
  return isWorthIt(reader, list) ? readVarints(reader, key, "int32") : list;
}

export function unpackUint32(reader: Reader, list: number[], key: Key): number[] {
  return isWorthIt(reader, list) ? readVarints(reader, key, "uint32") : list;
}

export function unpackSint32(reader: Reader, list: number[], key: Key): number[] {
  return isWorthIt(reader, list) ? readVarints(reader, key, "sint32") : list;
}

export function unpackBool(reader: Reader, list: unknown[]): unknown[] {
  return isWorthIt(reader, list) ? (lookUpBytes(reader, [false, true]) ?? list) : list;
}

export function unpackEnum(reader: Reader, list: unknown[], _key: Key, names: Names): unknown[] {
  return isWorthIt(reader, list) ? (lookUpBytes(reader, names) ?? list) : list;
}

export function unpackInt64(reader: Reader, list: Long[], key: Key, form: Form): Long[] {
  return isWorthIt(reader, list) ? (readLongs(reader, key, "int64", form) ?? list) : list;
}

export function unpackUint64(reader: Reader, list: Long[], key: Key, form: Form): Long[] {
  return isWorthIt(reader, list) ? (readLongs(reader, key, "uint64", form) ?? list) : list;
}

export function unpackSint64(reader: Reader, list: Long[], key: Key, form: Form): Long[] {
  return isWorthIt(reader, list) ? (readLongs(reader, key, "sint64", form) ?? list) : list;
}

export function unpackFixed32(reader: Reader, list: number[]): number[] {
  const view = takeFixed(reader, list, 4);
  if (view === undefined) return list;
  const count = view.byteLength >> 2;
  const items = new Array<number>(count);
  for (let at = 0; at < count; at++) items[at] = view.getUint32(at << 2, true);
  return items;
}

export function unpackSfixed32(reader: Reader, list: number[]): number[] {
  const view = takeFixed(reader, list, 4);
  if (view === undefined) return list;
  const count = view.byteLength >> 2;
  const items = new Array<number>(count);
  for (let at = 0; at < count; at++) items[at] = view.getInt32(at << 2, true);
  return items;
}

export function unpackFloat(reader: Reader, list: number[]): number[] {
  const view = takeFixed(reader, list, 4);
  if (view === undefined) return list;
  const count = view.byteLength >> 2;
  const items = new Array<number>(count);
  for (let at = 0; at < count; at++) items[at] = view.getFloat32(at << 2, true);
  return items;
}

export function unpackDouble(reader: Reader, list: number[]): number[] {
  const view = takeFixed(reader, list, 8);
  if (view === undefined) return list;
  const count = view.byteLength >> 3;
  const items = new Array<number>(count);
  for (let at = 0; at < count; at++) items[at] = view.getFloat64(at << 3, true);
  return items;
}

export function unpackFixed64(reader: Reader, list: Long[], _key: Key, form: Form): Long[] {
  return readFixedLongs(reader, list, false, form);
}

export function unpackSfixed64(reader: Reader, list: Long[], _key: Key, form: Form): Long[] {
  return readFixedLongs(reader, list, true, form);
}

/** The upper limit keeps offsets within what shifts can work on. */
function isWorthIt({ position, end }: Reader, list: unknown[]): boolean {
  return end - position >= MIN_RUN && end < 2 ** 31 && list.length === 0;
}

function readVarints(reader: Reader, key: Key, type: "int32" | "uint32" | "sint32"): number[] {
  const view = viewOf(reader);
  const count = countVarints(view, reader);
  const items = new Array<number>(count);
  const lastWord = reader.end - 4;
  const signBit = type === "sint32" ? 1 : 0;
  let { position } = reader;
  for (let at = 0; at < count; at++) {
    // Four bytes at a time and without a branch on their length, which is seldom predictable.
    const word = position <= lastWord ? view.getInt32(position, true) : -1;
    const mask = maskOfFirst(word);
    let value: number;
    if (mask !== 0) {
      value = compact(word & mask);
      position += 4 - (Math.clz32(mask) >> 3);
    } else {
      reader.position = position;
      value = readVarint(reader, key, at);
      position = reader.position;
    }
    value = (value >>> signBit) ^ -(value & signBit);
    if (type === "uint32" && value < 0) items[at] = value >>> 0;
    else items[at] = value;
  }
  reader.position = position;
  return items;
}

/** Undefined if one of them is no safe integer, and has to be. */
function readLongs(
  reader: Reader,
  key: Key,
  type: "int64" | "uint64" | "sint64",
  form: Form,
): Long[] | undefined {
  const view = viewOf(reader);
  const count = countVarints(view, reader);
  const items = createLongs(count, form);
  const start = reader.position;
  let position = start;
  for (let at = 0; at < count; at++) {
    const word = position + 4 <= reader.end ? view.getInt32(position, true) : -1;
    const mask = maskOfFirst(word);
    let low: number;
    let high = 0;
    if (mask !== 0) {
      low = compact(word & mask);
      position += 4 - (Math.clz32(mask) >> 3);
    } else {
      reader.position = position;
      low = readVarint(reader, key, at);
      ({ position, high } = reader);
    }
    if (type === "sint64") {
      const sign = -(low & 1);
      low = ((low >>> 1) | (high << 31)) ^ sign;
      high = (high >>> 1) ^ sign;
    }
    if (!storeLong(items, at, low, high, type !== "uint64", form)) {
      reader.position = start;
      return undefined;
    }
  }
  reader.position = position;
  return items;
}

function readFixedLongs(reader: Reader, list: Long[], isSigned: boolean, form: Form): Long[] {
  const start = reader.position;
  const view = takeFixed(reader, list, 8);
  if (view === undefined) return list;
  const count = view.byteLength >> 3;
  const items = createLongs(count, form);
  for (let at = 0; at < count; at++) {
    const low = view.getInt32(at << 3, true);
    if (!storeLong(items, at, low, view.getInt32((at << 3) + 4, true), isSigned, form)) {
      reader.position = start;
      return list;
    }
  }
  return items;
}

/** V8 remembers for each `new Array` what its arrays came to hold. Numbers are not to be boxed. */
function createLongs(count: number, form: Form): Long[] {
  return form === "number" ? new Array<number>(count) : new Array<bigint>(count);
}

function storeLong(
  items: Long[],
  at: number,
  low: number,
  high: number,
  isSigned: boolean,
  form: Form,
): boolean {
  if (form === "bigint") {
    halves[LOW] = low;
    halves[HIGH] = high;
    items[at] = isSigned ? signed[0] : unsigned[0];
    return true;
  }
  const number = joinHalves(low, isSigned ? high : high >>> 0);
  items[at] = number;
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER;
}

/** For a run whose elements each take one byte, as bools do and most enums. */
function lookUpBytes(
  reader: Reader,
  table: { readonly [byte: number]: unknown },
): unknown[] | undefined {
  const { bytes, position, end } = reader;
  const items = new Array<unknown>(end - position);
  for (let at = position; at < end; at++) {
    const item = bytes[at] < 0x80 ? table[bytes[at]] : undefined;
    if (item === undefined) return undefined;
    items[at - position] = item;
  }
  reader.position = end;
  return items;
}

/** Those that end within the run. The plain loop finds what is wrong with any rest. */
function countVarints(view: DataView, { bytes, position, end }: Reader): number {
  let count = end - position;
  let at = position;
  // The product adds up the four continuation bits.
  for (; at + 4 <= end; at += 4)
    count -= Math.imul((view.getInt32(at) >>> 7) & 0x01010101, 0x01010101) >>> 24;
  for (; at < end; at++) count -= bytes[at] >> 7;
  return count;
}

/** Covers the bytes of the varint that starts the word. It is 0 if that goes on past the word. */
function maskOfFirst(word: number): number {
  const stops = ~word & 0x80808080;
  return stops && stops ^ ((stops - 1) | 0);
}

/** Joins four groups of seven bits. */
function compact(word: number): number {
  const pairs = (word & 0x7f007f) | ((word >> 1) & 0x3f803f80);
  return (pairs & 0x3fff) | ((pairs >> 2) & 0xfffc000);
}

function viewOf({ bytes, end }: Reader): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, end);
}

function takeFixed(reader: Reader, list: unknown[], size: number): DataView | undefined {
  const { bytes, position, end } = reader;
  if (!isWorthIt(reader, list) || (end - position) % size !== 0) return undefined;
  reader.position = end;
  return new DataView(bytes.buffer, bytes.byteOffset + position, end - position);
}
