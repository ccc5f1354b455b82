// What a generated parser needs around its fields.
//
// A parser does not test each read against the end of its message. A read past the end leaves the
// position past it too, which `finish` sees.

import { decode, isDropping } from "../decode/decode.ts";
import { createReader } from "../decode/reader.ts";
import { skipGroup } from "../decode/unknown.ts";
import { depthLimit } from "../path-stack.ts";
import type { MessageType, Properties } from "../tables/value-type.ts";
import { GROUP_PASSES } from "../tuning.ts";
import type { DecodeOptions } from "../types.ts";
import { asBytes, copy, isBytes } from "../values.ts";
import { FIXED32, FIXED64, LENGTH_DELIMITED, START_GROUP, VARINT } from "../wire.ts";
import { giveUp } from "./give-up.ts";
import { resetRepeats } from "./repeats.ts";

/** Reads the message from `position` to `end`, which may nest `depth` messages deep. */
export type Parser = (bytes: Uint8Array, position: number, end: number, depth: number) => unknown;

/** The results of `varint` and `groupEnd` that a function cannot return besides its value. */
export const cursor = { position: 0, high: 0 };

/**
 * Set while a generated parser runs, since the state below serves one call. The interpreter takes
 * over in two cases: a converter decodes in turn, or a module on another copy of the runtime calls
 * a parser that needs this state.
 */
let isBusy = false;
let dropsUnknown = false;
let view: DataView | undefined;
/** How many more bytes may be read in search of the ends of groups. */
let groupBudget = 0;
/** The start and the end of each unknown field of the open messages. */
let unknownRanges: number[] = [];
let unknownTop = 0;

export function parse(
  parser: Parser,
  name: string,
  table: MessageType,
  input: unknown,
  options?: DecodeOptions,
  unknownFields?: DecodeOptions["unknownFields"],
): unknown {
  if (!isBusy) {
    isBusy = true;
    try {
      const bytes = (isBytes(input) && input.length > 0 ? input : asBytes(input)) ?? giveUp();
      dropsUnknown = isDropping(options?.unknownFields ?? unknownFields);
      groupBudget = GROUP_PASSES * bytes.length;
      unknownTop = 0;
      resetRepeats(bytes);
      return parser(bytes, 0, bytes.length, depthLimit(options));
    } catch {
      // It gave up, a converter threw, or the stack ran out.
    } finally {
      isBusy = false;
      view = undefined;
      resetRepeats();
      if (unknownRanges.length > 1024) unknownRanges = [];
    }
  }
  return decode(name, table.readAt, input, options, unknownFields);
}

/** A DataView of the input. Making one takes as long as reading a small message, so it is lazy. */
export function viewOf(bytes: Uint8Array): DataView {
  view ??= isBusy ? new DataView(bytes.buffer, bytes.byteOffset, bytes.length) : giveUp();
  return view;
}

/**
 * Reads a varint of several bytes, of which the first lies before `position`, and returns its lower
 * half. After a `tag` that announces a length, it has to be below 2^31.
 */
export function varint(bytes: Uint8Array, position: number, tag: number): number {
  const byte = bytes[position];
  const low = (bytes[position - 1] & 0x7f) | (byte << 7);
  if (byte > 0x7f) return longVarint(bytes, position + 1, low & 0x3fff, tag);
  cursor.position = position + 1;
  cursor.high = 0;
  return low;
}

function longVarint(bytes: Uint8Array, position: number, low: number, tag: number): number {
  let high = 0;
  let byte = bytes[position++];
  low |= (byte & 0x7f) << 14;
  if (byte > 0x7f) {
    byte = bytes[position++];
    low |= (byte & 0x7f) << 21;
    if (byte > 0x7f) {
      byte = bytes[position++];
      if (byte > 7 && tag & LENGTH_DELIMITED) giveUp();
      low |= byte << 28;
      high = (byte & 0x7f) >> 4;
      for (let shift = 3; byte > 0x7f; shift += 7) {
        if (shift > 31) giveUp();
        byte = bytes[position++];
        high |= (byte & 0x7f) << shift;
      }
    }
  }
  cursor.position = position;
  cursor.high = high;
  return low;
}

/**
 * Where the group that `tag` opened ends. Its end tag goes on to `cursor.position`. Each level of
 * nested groups reads them again, so the budget keeps the time linear.
 */
export function groupEnd(bytes: Uint8Array, position: number, tag: number, depth: number): number {
  const reader = createReader(bytes, depth);
  reader.position = position;
  const end = skipGroup(reader, tag, 0);
  groupBudget -= end - position;
  if (groupBudget < 0) giveUp();
  cursor.position = reader.position;
  return end;
}

/**
 * Records the unknown field at `start`, and returns its end. Its varint or length has been read.
 */
export function skip(
  bytes: Uint8Array,
  start: number,
  position: number,
  tag: number,
  length: number,
  depth: number,
): number {
  const wireType = tag & 7;
  if (tag < 8 || !isBusy) giveUp();
  if (wireType === LENGTH_DELIMITED) position += length;
  else if (wireType === FIXED64) position += 8;
  else if (wireType === FIXED32) position += 4;
  else if (wireType !== VARINT) {
    if (wireType !== START_GROUP) giveUp();
    groupEnd(bytes, position, tag, depth);
    ({ position } = cursor);
  }
  unknownRanges[unknownTop++] = start;
  unknownRanges[unknownTop++] = position;
  return position;
}

/** Adds to a list. V8 would give it room for 17 more at once, and most lists are short. */
export function add(list: unknown[] | undefined, item: unknown): unknown[] {
  if (list === undefined) return [item];
  if (list.length === 1) return [list[0], item];
  if (list.length === 2) return [list[0], list[1], item];
  list.push(item);
  return list;
}

/** Set for a branch's body, and for an `open data`, whose unknown fields may be a branch. */
type Kept = "body" | "branch";

/** `isWhole` says that the last field ended where the message does. */
export function finish(
  value: Properties,
  isWhole: boolean,
  bytes: Uint8Array,
  count: number,
  kept?: Kept,
): Properties {
  return !isWhole ? giveUp() : count ? withUnknown(value, bytes, count, kept) : value;
}

/** Gives the value the `count` unknown fields that `skip` recorded last. */
function withUnknown(
  value: Properties,
  bytes: Uint8Array,
  count: number,
  kept: Kept | undefined,
): Properties {
  const top = unknownTop;
  unknownTop -= 2 * count;
  if (dropsUnknown && !(kept === "branch" && value.type === "$unknown")) return value;
  let size = 0;
  for (let at = unknownTop; at < top; at += 2) size += unknownRanges[at + 1] - unknownRanges[at];
  const joined = new Uint8Array(size);
  size = 0;
  for (let at = unknownTop; at < top; at += 2)
    size = copy(bytes, unknownRanges[at], unknownRanges[at + 1], joined, size);
  if (kept === "body") value.$unknownBody = joined;
  else value.$unknown = joined;
  return value;
}
