// A large message tends to repeat its strings: keys, names, states. Comparing bytes with an earlier
// occurrence is faster than decoding them, and the value takes less memory. Nothing is kept from one
// call to the next.

import { MIN_REPEATING_INPUT } from "../tuning.ts";

const SLOT_BITS = 10;
/**
 * A miss costs about half of what a hit saves. After this many misses in a row, the cache pauses.
 */
const MAX_MISSES = 256;
/** How many strings a pause lasts. */
const PAUSE_LENGTH = 4096;

/** A view of the input, if that is long enough for the cache to be used. */
export let input: DataView | undefined;
/** The string that last had each hash. */
let texts: (string | undefined)[] = [];
/** Where the bytes of each string in `texts` start and end. */
const ranges = /* @__PURE__ */ new Int32Array(2 << SLOT_BITS);
/** Hits raise it and misses lower it. During a pause it is negative, and counts up to 0. */
let credit = 0;

/** Starts a cache for an input. Without an argument, it frees the last one. */
export function resetRepeats(bytes?: Uint8Array): void {
  if (bytes && bytes.length >= MIN_REPEATING_INPUT) {
    input = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    texts = new Array(1 << SLOT_BITS);
    credit = MAX_MISSES;
  } else if (input) {
    input = undefined;
    texts = [];
  }
}

/** The string of these bytes, of which there are four or more. On a miss it calls `decode`. */
export function cachedString(
  view: DataView,
  bytes: Uint8Array,
  start: number,
  end: number,
  decode: (bytes: Uint8Array, start: number, end: number) => string,
): string {
  if (credit < 0) {
    if (++credit === 0) credit = MAX_MISSES;
    return decode(bytes, start, end);
  }
  const slot = hash(view, start, end) >>> (32 - SLOT_BITS);
  const known = texts[slot];
  if (known !== undefined && isRepeat(view, slot, start, end)) {
    if (credit < PAUSE_LENGTH) credit += 2;
    return known;
  }
  if (--credit < 0) credit = -PAUSE_LENGTH;
  const text = decode(bytes, start, end);
  texts[slot] = text;
  ranges[2 * slot] = start;
  ranges[2 * slot + 1] = end;
  return text;
}

/** Hashes the length, and the first, middle and last four bytes. */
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
