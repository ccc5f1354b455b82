// Packed lists for generated serializers. Each makes room once, for the worst case. The loops are
// written out for each type, because V8 specialises a loop for what it has seen.

import { isFloat, isInt32, isUint32 } from "../encode/numbers.ts";
import { HIGH, halves, LOW } from "../halves.ts";
import { giveUp } from "./give-up.ts";
import { needRoom, view } from "./output.ts";
import {
  listOf,
  loadSafeSigned,
  loadSafeUnsigned,
  loadSigned,
  loadUnsigned,
  putPair,
} from "./put.ts";

/** Makes room for `size` bytes for each element, and returns the number of elements. */
function prepare(end: number, list: unknown, size: number): number {
  const { length } = listOf(list);
  // `putLastGroup` stores four bytes, however few it needs.
  needRoom(end, length * size + 4);
  return length;
}

/** An empty list is left out. */
function delimit(position: number, tag: number, end: number): number {
  return position === end ? end : putPair(position, tag, end - position);
}

/** Puts a varint before `position`, in groups of 28 bits, and returns where it starts. */
function putVarint(view: DataView, position: number, low: number, high: number): number {
  return high | (low >>> 28)
    ? putLong(view, position, low, high)
    : putLastGroup(view, position, low);
}

function putLong(view: DataView, position: number, low: number, high: number): number {
  const middle = (low >>> 28) | ((high & 0xffffff) << 4);
  const top = high >>> 24;
  const start = putLastGroup(view, position, top || middle);
  return putGroup(view, top ? putGroup(view, start, middle) : start, low);
}

function putGroup(view: DataView, position: number, bits: number): number {
  view.setInt32(position - 4, spread(bits) | 0x80808080, true);
  return position - 4;
}

/**
 * Writes the last group with one store, and no branch on its length, which is seldom predictable.
 * The store's unused bytes land before the varint, where later writes replace them.
 */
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

function putZigzag(view: DataView, position: number, low: number, high: number): number {
  const sign = high >> 31;
  return putVarint(view, position, (low << 1) ^ sign, ((high << 1) | (low >>> 31)) ^ sign);
}

function putFixedHalves(view: DataView, position: number): number {
  view.setInt32(position - 8, halves[LOW], true);
  view.setInt32(position - 4, halves[HIGH], true);
  return position - 8;
}

export function packInt32(end: number, tag: number, items: unknown[]): number {
  const target = view;
  let position = end;
  for (let at = prepare(end, items, 10) - 1; at >= 0; at--) {
    const item = items[at];
    position = isInt32(item) ? putVarint(target, position, item, item >> 31) : giveUp();
  }
  return delimit(position, tag, end);
}

export function packUint32(end: number, tag: number, items: unknown[]): number {
  const target = view;
  let position = end;
  for (let at = prepare(end, items, 5) - 1; at >= 0; at--) {
    const item = items[at];
    position = isUint32(item) ? putVarint(target, position, item | 0, 0) : giveUp();
  }
  return delimit(position, tag, end);
}

export function packSint32(end: number, tag: number, items: unknown[]): number {
  const target = view;
  let position = end;
  for (let at = prepare(end, items, 5) - 1; at >= 0; at--) {
    const item = items[at];
    position = isInt32(item)
      ? putVarint(target, position, (item << 1) ^ (item >> 31), 0)
      : giveUp();
  }
  return delimit(position, tag, end);
}

export function packBool(end: number, tag: number, items: unknown[]): number {
  const target = view;
  let position = end;
  for (let at = prepare(end, items, 1) - 1; at >= 0; at--) {
    const item = items[at];
    // Comparisons as numbers, since a branch on each value would be mispredicted.
    const bit = +(item === true);
    if (bit === +(item === false)) giveUp();
    target.setUint8(--position, bit);
  }
  return delimit(position, tag, end);
}

export function packEnum(
  end: number,
  tag: number,
  items: unknown[],
  toNumber: (name: unknown) => unknown,
): number {
  const target = view;
  let position = end;
  for (let at = prepare(end, items, 10) - 1; at >= 0; ) {
    const name = items[at];
    const number = toNumber(name);
    if (!isInt32(number)) giveUp();
    // Neighbours are often equal, and a comparison is faster than the call.
    do position = putVarint(target, position, number, number >> 31);
    while (--at >= 0 && items[at] === name);
  }
  return delimit(position, tag, end);
}

export function packFixed32(end: number, tag: number, items: unknown[]): number {
  const target = view;
  let position = end;
  for (let at = prepare(end, items, 4) - 1; at >= 0; at--) {
    const item = items[at];
    if (!isUint32(item)) giveUp();
    position = (position - 4) | 0;
    target.setUint32(position, item, true);
  }
  return delimit(position, tag, end);
}

export function packSfixed32(end: number, tag: number, items: unknown[]): number {
  const target = view;
  let position = end;
  for (let at = prepare(end, items, 4) - 1; at >= 0; at--) {
    const item = items[at];
    if (!isInt32(item)) giveUp();
    position = (position - 4) | 0;
    target.setInt32(position, item, true);
  }
  return delimit(position, tag, end);
}

export function packFloat(end: number, tag: number, items: unknown[]): number {
  const target = view;
  let position = end;
  for (let at = prepare(end, items, 4) - 1; at >= 0; at--) {
    const item = items[at];
    if (!isFloat(item)) giveUp();
    position = (position - 4) | 0;
    target.setFloat32(position, item, true);
  }
  return delimit(position, tag, end);
}

export function packDouble(end: number, tag: number, items: unknown[]): number {
  const target = view;
  let position = end;
  for (let at = prepare(end, items, 8) - 1; at >= 0; at--) {
    const item = items[at];
    if (typeof item !== "number") giveUp();
    position = (position - 8) | 0;
    target.setFloat64(position, item, true);
  }
  return delimit(position, tag, end);
}

export function packInt64(end: number, tag: number, items: unknown[]): number {
  const target = view;
  let position = end;
  for (let at = prepare(end, items, 10) - 1; at >= 0; at--) {
    loadSigned(items[at]);
    position = putVarint(target, position, halves[LOW], halves[HIGH]);
  }
  return delimit(position, tag, end);
}

export function packUint64(end: number, tag: number, items: unknown[]): number {
  const target = view;
  let position = end;
  for (let at = prepare(end, items, 10) - 1; at >= 0; at--) {
    loadUnsigned(items[at]);
    position = putVarint(target, position, halves[LOW], halves[HIGH]);
  }
  return delimit(position, tag, end);
}

export function packSint64(end: number, tag: number, items: unknown[]): number {
  const target = view;
  let position = end;
  for (let at = prepare(end, items, 10) - 1; at >= 0; at--) {
    loadSigned(items[at]);
    position = putZigzag(target, position, halves[LOW], halves[HIGH]);
  }
  return delimit(position, tag, end);
}

export function packFixed64(end: number, tag: number, items: unknown[]): number {
  const target = view;
  let position = end;
  for (let at = prepare(end, items, 8) - 1; at >= 0; at--) {
    loadUnsigned(items[at]);
    position = putFixedHalves(target, position);
  }
  return delimit(position, tag, end);
}

export function packSfixed64(end: number, tag: number, items: unknown[]): number {
  const target = view;
  let position = end;
  for (let at = prepare(end, items, 8) - 1; at >= 0; at--) {
    loadSigned(items[at]);
    position = putFixedHalves(target, position);
  }
  return delimit(position, tag, end);
}

export function packSafeInt64(end: number, tag: number, items: unknown[]): number {
  const target = view;
  let position = end;
  for (let at = prepare(end, items, 10) - 1; at >= 0; at--) {
    loadSafeSigned(items[at]);
    position = putVarint(target, position, halves[LOW], halves[HIGH]);
  }
  return delimit(position, tag, end);
}

export function packSafeUint64(end: number, tag: number, items: unknown[]): number {
  const target = view;
  let position = end;
  for (let at = prepare(end, items, 10) - 1; at >= 0; at--) {
    loadSafeUnsigned(items[at]);
    position = putVarint(target, position, halves[LOW], halves[HIGH]);
  }
  return delimit(position, tag, end);
}

export function packSafeSint64(end: number, tag: number, items: unknown[]): number {
  const target = view;
  let position = end;
  for (let at = prepare(end, items, 10) - 1; at >= 0; at--) {
    loadSafeSigned(items[at]);
    position = putZigzag(target, position, halves[LOW], halves[HIGH]);
  }
  return delimit(position, tag, end);
}

export function packSafeFixed64(end: number, tag: number, items: unknown[]): number {
  const target = view;
  let position = end;
  for (let at = prepare(end, items, 8) - 1; at >= 0; at--) {
    loadSafeUnsigned(items[at]);
    position = putFixedHalves(target, position);
  }
  return delimit(position, tag, end);
}

export function packSafeSfixed64(end: number, tag: number, items: unknown[]): number {
  const target = view;
  let position = end;
  for (let at = prepare(end, items, 8) - 1; at >= 0; at--) {
    loadSafeSigned(items[at]);
    position = putFixedHalves(target, position);
  }
  return delimit(position, tag, end);
}
