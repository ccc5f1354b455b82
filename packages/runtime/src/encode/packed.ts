// Fast paths for packed lists, which make room once and keep their place in a variable. Each writes
// from the last element on, and no further than they are valid. It returns the index at which the
// plain loop in generated code takes over, which also words errors.
//
// The loops are written out for each type, because V8 specialises a loop for what it has seen.

import { HIGH, halves, LOW, signed, unsigned, upperHalf } from "../halves.ts";
import type { Numbers } from "../tables.ts";
import { MIN_RUN } from "../tuning.ts";
import { isFloat, isInt32, isUint32 } from "./numbers.ts";
import { makeRoom, type Writer } from "./writer.ts";

/** Past this many, room for the worst case would be too much. */
const MAX_COUNT = 2 ** 24;

type Form = "bigint" | "number";

export function packInt32(writer: Writer, items: unknown[]): number {
  let at = items.length - 1;
  const view = prepare(writer, at + 1, 10);
  if (view === undefined) return at;
  let { position } = writer;
  for (; at >= 0; at--) {
    const item = items[at];
    if (!isInt32(item)) break;
    position = put64(view, position, item, item >> 31);
  }
  writer.position = position;
  return at;
}

export function packUint32(writer: Writer, items: unknown[]): number {
  let at = items.length - 1;
  const view = prepare(writer, at + 1, 5);
  if (view === undefined) return at;
  let { position } = writer;
  for (; at >= 0; at--) {
    const item = items[at];
    if (!isUint32(item)) break;
    position = put64(view, position, item | 0, 0);
  }
  writer.position = position;
  return at;
}

export function packSint32(writer: Writer, items: unknown[]): number {
  let at = items.length - 1;
  const view = prepare(writer, at + 1, 5);
  if (view === undefined) return at;
  let { position } = writer;
  for (; at >= 0; at--) {
    const item = items[at];
    if (!isInt32(item)) break;
    position = put64(view, position, (item << 1) ^ (item >> 31), 0);
  }
  writer.position = position;
  return at;
}

export function packBool(writer: Writer, items: unknown[]): number {
  let at = items.length - 1;
  const view = prepare(writer, at + 1, 1);
  if (view === undefined) return at;
  let { position } = writer;
  for (; at >= 0; at--) {
    const item = items[at];
    // Comparisons as numbers, since a branch on each value would be mispredicted.
    const bit = +(item === true);
    if (bit === +(item === false)) break;
    view.setUint8(--position, bit);
  }
  writer.position = position;
  return at;
}

export function packEnum(writer: Writer, items: unknown[], numbers: Numbers): number {
  let at = items.length - 1;
  const view = prepare(writer, at + 1, 10);
  if (view === undefined) return at;
  let { position } = writer;
  for (; at >= 0; at--) {
    const item = items[at];
    const number = typeof item === "string" ? numbers[item] : undefined;
    if (number === undefined) break;
    position = put64(view, position, number, number >> 31);
  }
  writer.position = position;
  return at;
}

export function packInt64(writer: Writer, items: unknown[], form: Form): number {
  return packLongs(writer, items, form, true, Layout.varint);
}

export function packUint64(writer: Writer, items: unknown[], form: Form): number {
  return packLongs(writer, items, form, false, Layout.varint);
}

export function packSint64(writer: Writer, items: unknown[], form: Form): number {
  return packLongs(writer, items, form, true, Layout.zigzag);
}

export function packFixed64(writer: Writer, items: unknown[], form: Form): number {
  return packLongs(writer, items, form, false, Layout.fixed);
}

export function packSfixed64(writer: Writer, items: unknown[], form: Form): number {
  return packLongs(writer, items, form, true, Layout.fixed);
}

export function packFixed32(writer: Writer, items: unknown[]): number {
  const last = items.length - 1;
  if (!suitsTypedArray(items)) return last;
  for (let at = 0; at <= last; at++) if (!isUint32(items[at])) return last;
  return copyWords(writer, items);
}

export function packSfixed32(writer: Writer, items: unknown[]): number {
  const last = items.length - 1;
  if (!suitsTypedArray(items)) return last;
  for (let at = 0; at <= last; at++) if (!isInt32(items[at])) return last;
  return copyWords(writer, items);
}

export function packFloat(writer: Writer, items: unknown[]): number {
  let at = items.length - 1;
  const view = prepare(writer, at + 1, 4);
  if (view === undefined) return at;
  let { position } = writer;
  for (; at >= 0; at--) {
    const item = items[at];
    if (!isFloat(item)) break;
    position = (position - 4) | 0;
    view.setFloat32(position, item, true);
  }
  writer.position = position;
  return at;
}

export function packDouble(writer: Writer, items: unknown[]): number {
  let at = items.length - 1;
  const view = prepare(writer, at + 1, 8);
  if (view === undefined) return at;
  let { position } = writer;
  for (; at >= 0; at--) {
    const item = items[at];
    if (typeof item !== "number") break;
    position = (position - 8) | 0;
    view.setFloat64(position, item, true);
  }
  writer.position = position;
  return at;
}

/** The wire is little-endian, and a typed array is as the machine is. */
function suitsTypedArray({ length }: unknown[]): boolean {
  return length >= MIN_RUN && length <= MAX_COUNT && LOW === 0;
}

/** `set` converts integers natively, a fifth faster than a loop. It needs an aligned place. */
function copyWords(writer: Writer, items: unknown[]): number {
  const size = 4 * items.length;
  const start = makeRoom(writer, size + 4) - size;
  const aligned = start - (start % 4);
  new Int32Array(writer.bytes.buffer, aligned, size / 4).set(items as number[]);
  writer.bytes.copyWithin(start, aligned, aligned + size);
  writer.position = start;
  return -1;
}

const Layout = { varint: 0, zigzag: 1, fixed: 2 };

function packLongs(
  writer: Writer,
  items: unknown[],
  form: Form,
  isSigned: boolean,
  layout: number,
): number {
  const view = prepare(writer, items.length, 10);
  if (view === undefined) return items.length - 1;
  // Two loops, because one that had seen bigints would box every number.
  return (form === "number" ? packNumbers : packBigints)(writer, view, items, isSigned, layout);
}

function packNumbers(
  writer: Writer,
  view: DataView,
  items: unknown[],
  isSigned: boolean,
  layout: number,
): number {
  const least = isSigned ? Number.MIN_SAFE_INTEGER : 0;
  let { position } = writer;
  let at = items.length - 1;
  for (; at >= 0; at--) {
    const item = items[at];
    if (typeof item !== "number" || Math.trunc(item) !== item) break;
    if (item < least || item > Number.MAX_SAFE_INTEGER) break;
    position = putLong(view, position, item | 0, upperHalf(item), layout);
  }
  writer.position = position;
  return at;
}

function packBigints(
  writer: Writer,
  view: DataView,
  items: unknown[],
  isSigned: boolean,
  layout: number,
): number {
  let { position } = writer;
  let at = items.length - 1;
  for (; at >= 0; at--) {
    const item = items[at];
    if (typeof item !== "bigint") break;
    signed[0] = item;
    if (isSigned ? signed[0] !== item : unsigned[0] !== item) break;
    position = putLong(view, position, halves[LOW], halves[HIGH], layout);
  }
  writer.position = position;
  return at;
}

function putLong(
  view: DataView,
  position: number,
  low: number,
  high: number,
  layout: number,
): number {
  if (layout === Layout.varint) return put64(view, position, low, high);
  if (layout === Layout.zigzag) {
    const sign = high >> 31;
    return put64(view, position, (low << 1) ^ sign, ((high << 1) | (low >>> 31)) ^ sign);
  }
  view.setInt32(position - 8, low, true);
  view.setInt32(position - 4, high, true);
  return position - 8;
}

/** Undefined if the list is better left to the plain loop. */
function prepare(writer: Writer, count: number, size: number): DataView | undefined {
  if (count < MIN_RUN || count > MAX_COUNT) return undefined;
  // `putLastGroup` stores four bytes, however few it needs.
  makeRoom(writer, count * size + 4);
  return new DataView(writer.bytes.buffer);
}

/** Puts a varint before `position`, in groups of 28 bits, and returns where it starts. */
function put64(view: DataView, position: number, low: number, high: number): number {
  if ((high | (low >>> 28)) === 0) return putLastGroup(view, position, low);
  const middle = (low >>> 28) | ((high & 0xffffff) << 4);
  const top = high >>> 24;
  let start = putLastGroup(view, position, top === 0 ? middle : top);
  if (top !== 0) {
    start -= 4;
    view.setInt32(start, spread(middle) | 0x80808080, true);
  }
  view.setInt32(start - 4, spread(low) | 0x80808080, true);
  return start - 4;
}

/** One store and no branch on the length, which is seldom predictable. The spare bytes come first. */
function putLastGroup(view: DataView, position: number, bits: number): number {
  const word = spread(bits);
  const spare = Math.clz32(word | 1) & 24;
  view.setInt32(position - 4, (word << spare) | 0x808080, true);
  return position - 4 + (spare >> 3);
}

/** The lower 28 bits, seven to a byte. */
function spread(bits: number): number {
  return (
    (bits & 0x7f) | ((bits << 1) & 0x7f00) | ((bits << 2) & 0x7f0000) | ((bits << 3) & 0x7f000000)
  );
}
