// Packed lists for generated parsers. Each is made at its final size. The loops are written out for
// each type, because V8 specialises a loop, and the arrays that it makes, for what it has seen.

import type { Names } from "../enum-tables.ts";
import {
  getInt64,
  getSafeInt64,
  getSafeSint64,
  getSafeUint64,
  getSint64,
  getUint64,
} from "./get.ts";
import { giveUp } from "./give-up.ts";
import { cursor, varint, viewOf } from "./parse.ts";

/** Appends a run to a list, since a packed list may be sent in several runs. */
export function join<Item>(list: Item[] | undefined, run: Item[]): Item[] {
  if (list === undefined) return run;
  for (const item of run) list.push(item);
  return list;
}

/** Counts the varints in a run. It gives up unless the run ends where a varint does. */
function countVarints(bytes: Uint8Array, view: DataView, position: number, end: number): number {
  if (!(end <= bytes.length) || (end > position && bytes[end - 1] > 0x7f)) giveUp();
  let count = end - position;
  // The product adds up the four continuation bits.
  for (; position + 4 <= end; position += 4)
    count -= Math.imul((view.getInt32(position) >>> 7) & 0x01010101, 0x01010101) >>> 24;
  for (; position < end; position++) count -= bytes[position] >> 7;
  return count;
}

/**
 * A mask over the bytes of the first varint in the word, or 0 if that varint is longer than the
 * word. It avoids a branch on the varint's length, which is seldom predictable.
 */
function maskOfFirst(word: number): number {
  const stops = ~word & 0x80808080;
  return stops && stops ^ ((stops - 1) | 0);
}

/** Joins four groups of seven bits. */
function compact(word: number): number {
  const pairs = (word & 0x7f007f) | ((word >> 1) & 0x3f803f80);
  return (pairs & 0x3fff) | ((pairs >> 2) & 0xfffc000);
}

/** As `varint`, from the first byte and for any length. */
function anyVarint(bytes: Uint8Array, position: number): number {
  if (bytes[position] > 0x7f) return varint(bytes, position + 1, 0);
  cursor.position = position + 1;
  cursor.high = 0;
  return bytes[position];
}

type Coding = "signed" | "unsigned" | "zigzag";

function unpackIntegers(
  bytes: Uint8Array,
  position: number,
  end: number,
  coding: Coding,
): number[] {
  const signBit = coding === "zigzag" ? 1 : 0;
  const view = viewOf(bytes);
  const items = new Array<number>(countVarints(bytes, view, position, end));
  const lastWord = bytes.length - 4;
  for (let at = 0; at < items.length; at++) {
    const word = position <= lastWord ? view.getInt32(position, true) : -1;
    const mask = maskOfFirst(word);
    let low = compact(word & mask);
    if (mask !== 0) {
      position += 4 - (Math.clz32(mask) >> 3);
    } else {
      low = anyVarint(bytes, position);
      ({ position } = cursor);
    }
    low = (low >>> signBit) ^ (0 - (low & signBit));
    if (coding === "unsigned" && low < 0) items[at] = low >>> 0;
    else items[at] = low;
  }
  return items;
}

function unpackBigints(bytes: Uint8Array, position: number, end: number, coding: Coding): bigint[] {
  const view = viewOf(bytes);
  const items = new Array<bigint>(countVarints(bytes, view, position, end));
  const lastWord = bytes.length - 4;
  for (let at = 0; at < items.length; at++) {
    const word = position <= lastWord ? view.getInt32(position, true) : -1;
    const mask = maskOfFirst(word);
    let low = compact(word & mask);
    let high = 0;
    if (mask !== 0) {
      position += 4 - (Math.clz32(mask) >> 3);
    } else {
      low = anyVarint(bytes, position);
      ({ position, high } = cursor);
    }
    if (coding === "zigzag") items[at] = getSint64(low, high);
    else items[at] = coding === "signed" ? getInt64(low, high) : getUint64(low, high);
  }
  return items;
}

function unpackSafe(bytes: Uint8Array, position: number, end: number, coding: Coding): number[] {
  const view = viewOf(bytes);
  const items = new Array<number>(countVarints(bytes, view, position, end));
  const lastWord = bytes.length - 4;
  for (let at = 0; at < items.length; at++) {
    const word = position <= lastWord ? view.getInt32(position, true) : -1;
    const mask = maskOfFirst(word);
    let low = compact(word & mask);
    let high = 0;
    if (mask !== 0) {
      position += 4 - (Math.clz32(mask) >> 3);
    } else {
      low = anyVarint(bytes, position);
      ({ position, high } = cursor);
    }
    if (coding === "zigzag") items[at] = getSafeSint64(low, high);
    else items[at] = coding === "signed" ? getSafeInt64(low, high) : getSafeUint64(low, high);
  }
  return items;
}

export function unpackInt32(bytes: Uint8Array, start: number, end: number): number[] {
  return unpackIntegers(bytes, start, end, "signed");
}

export function unpackUint32(bytes: Uint8Array, start: number, end: number): number[] {
  return unpackIntegers(bytes, start, end, "unsigned");
}

export function unpackSint32(bytes: Uint8Array, start: number, end: number): number[] {
  return unpackIntegers(bytes, start, end, "zigzag");
}

export function unpackInt64(bytes: Uint8Array, start: number, end: number): bigint[] {
  return unpackBigints(bytes, start, end, "signed");
}

export function unpackUint64(bytes: Uint8Array, start: number, end: number): bigint[] {
  return unpackBigints(bytes, start, end, "unsigned");
}

export function unpackSint64(bytes: Uint8Array, start: number, end: number): bigint[] {
  return unpackBigints(bytes, start, end, "zigzag");
}

export function unpackSafeInt64(bytes: Uint8Array, start: number, end: number): number[] {
  return unpackSafe(bytes, start, end, "signed");
}

export function unpackSafeUint64(bytes: Uint8Array, start: number, end: number): number[] {
  return unpackSafe(bytes, start, end, "unsigned");
}

export function unpackSafeSint64(bytes: Uint8Array, start: number, end: number): number[] {
  return unpackSafe(bytes, start, end, "zigzag");
}

/** For a run whose elements each take one byte, as bools do and most enums. */
function lookUpBytes(
  bytes: Uint8Array,
  start: number,
  end: number,
  table: { readonly [byte: number]: unknown },
): unknown[] | undefined {
  if (!(end <= bytes.length)) giveUp();
  const items = new Array<unknown>(end - start);
  for (let at = start; at < end; at++) {
    const item = bytes[at] < 0x80 ? table[bytes[at]] : undefined;
    if (item === undefined) return undefined;
    items[at - start] = item;
  }
  return items;
}

const BOOLEANS = [false, true];

export function unpackBool(bytes: Uint8Array, start: number, end: number): unknown[] {
  return lookUpBytes(bytes, start, end, BOOLEANS) ?? giveUp();
}

export function unpackEnum(
  bytes: Uint8Array,
  start: number,
  end: number,
  names: Names,
  isOpen: boolean,
): unknown[] {
  return (
    lookUpBytes(bytes, start, end, names) ??
    unpackInt32(bytes, start, end).map((number) => names[number] ?? (isOpen ? number : giveUp()))
  );
}

function countFixed(bytes: Uint8Array, start: number, end: number, size: number): number {
  return end <= bytes.length && (end - start) % size === 0 ? (end - start) / size : giveUp();
}

export function unpackFixed32(bytes: Uint8Array, start: number, end: number): number[] {
  const items = new Array<number>(countFixed(bytes, start, end, 4));
  const view = viewOf(bytes);
  for (let at = 0; start < end; start += 4) items[at++] = view.getUint32(start, true);
  return items;
}

export function unpackSfixed32(bytes: Uint8Array, start: number, end: number): number[] {
  const items = new Array<number>(countFixed(bytes, start, end, 4));
  const view = viewOf(bytes);
  for (let at = 0; start < end; start += 4) items[at++] = view.getInt32(start, true);
  return items;
}

export function unpackFloat(bytes: Uint8Array, start: number, end: number): number[] {
  const items = new Array<number>(countFixed(bytes, start, end, 4));
  const view = viewOf(bytes);
  for (let at = 0; start < end; start += 4) items[at++] = view.getFloat32(start, true);
  return items;
}

export function unpackDouble(bytes: Uint8Array, start: number, end: number): number[] {
  const items = new Array<number>(countFixed(bytes, start, end, 8));
  const view = viewOf(bytes);
  for (let at = 0; start < end; start += 8) items[at++] = view.getFloat64(start, true);
  return items;
}

export function unpackFixed64(bytes: Uint8Array, start: number, end: number): bigint[] {
  const items = new Array<bigint>(countFixed(bytes, start, end, 8));
  const view = viewOf(bytes);
  for (let at = 0; start < end; start += 8)
    items[at++] = getUint64(view.getInt32(start, true), view.getInt32(start + 4, true));
  return items;
}

export function unpackSfixed64(bytes: Uint8Array, start: number, end: number): bigint[] {
  const items = new Array<bigint>(countFixed(bytes, start, end, 8));
  const view = viewOf(bytes);
  for (let at = 0; start < end; start += 8)
    items[at++] = getInt64(view.getInt32(start, true), view.getInt32(start + 4, true));
  return items;
}

export function unpackSafeFixed64(bytes: Uint8Array, start: number, end: number): number[] {
  const items = new Array<number>(countFixed(bytes, start, end, 8));
  const view = viewOf(bytes);
  for (let at = 0; start < end; start += 8)
    items[at++] = getSafeUint64(view.getInt32(start, true), view.getInt32(start + 4, true));
  return items;
}

export function unpackSafeSfixed64(bytes: Uint8Array, start: number, end: number): number[] {
  const items = new Array<number>(countFixed(bytes, start, end, 8));
  const view = viewOf(bytes);
  for (let at = 0; start < end; start += 8)
    items[at++] = getSafeInt64(view.getInt32(start, true), view.getInt32(start + 4, true));
  return items;
}
