// A large message tends to repeat its strings: keys, names, states. Comparing bytes with an earlier
// occurrence is faster than decoding them, and the value takes less memory. Nothing is kept from one
// call to the next.

import { MIN_REPEATING_INPUT } from "../tuning.ts";

const SLOT_BITS = 10;
/** A miss costs about half of what a hit saves. After this many in a row, the search pauses. */
const PATIENCE = 256;
/** In strings. */
const PAUSE = 4096;

/** Of the input, if that is long enough. */
export let input: DataView | undefined;
/** The string that last had each hash. */
let texts: (string | undefined)[] = [];
/** Where the bytes of each of those start and end. */
const ranges = /* @__PURE__ */ new Int32Array(2 << SLOT_BITS);
/** Hits raise it and misses lower it. While it is negative, it counts a pause up to its end. */
let credit = 0;

/** Starts on an input, or with an empty one lets go of the last. */
export function resetRepeats(bytes?: Uint8Array): void {
  if (bytes && bytes.length >= MIN_REPEATING_INPUT) {
    input = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    texts = new Array(1 << SLOT_BITS);
    credit = PATIENCE;
  } else if (input) {
    input = undefined;
    texts = [];
  }
}

/** The string of these bytes, of which there are four or more. `decode` makes one that is new. */
export function recall(
  view: DataView,
  bytes: Uint8Array,
  start: number,
  end: number,
  decode: (bytes: Uint8Array, start: number, end: number) => string,
): string {
  if (credit < 0) {
    if (++credit === 0) credit = PATIENCE;
    return decode(bytes, start, end);
  }
  const slot = hash(view, start, end) >>> (32 - SLOT_BITS);
  const known = texts[slot];
  if (known !== undefined && isRepeat(view, slot, start, end)) {
    if (credit < PAUSE) credit += 2;
    return known;
  }
  if (--credit < 0) credit = -PAUSE;
  const text = decode(bytes, start, end);
  texts[slot] = text;
  ranges[2 * slot] = start;
  ranges[2 * slot + 1] = end;
  return text;
}

/** Of the length, and of the first, middle and last four bytes. */
function hash(view: DataView, start: number, end: number): number {
  let mixed = Math.imul(view.getInt32(start, true) ^ (end - start), 0x9e3779b1);
  mixed = Math.imul(mixed ^ view.getInt32((start + end - 4) >>> 1, true), 0x85ebca6b);
  return Math.imul(mixed ^ view.getInt32(end - 4, true), 0x9e3779b1);
}

function isRepeat(view: DataView, slot: number, start: number, end: number): boolean {
  const shift = ranges[2 * slot] - start;
  if (ranges[2 * slot + 1] - end !== shift) return false;
  for (let at = end - 4; at > start; at -= 4)
    if (view.getInt32(at, true) !== view.getInt32(at + shift, true)) return false;
  return view.getInt32(start, true) === view.getInt32(start + shift, true);
}
