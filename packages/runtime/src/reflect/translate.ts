// protobuf-es reads bytes otherwise than protobuf prescribes, in three ways:
// - It has no MessageSet. It gets each item as an ordinary extension field, and gives it back so.
// - It ignores the wire type of a field whose number it knows, and would read garbage.
// - It takes a number that a closed enum lacks for a value in a list, a map or an extension.
// Our values keep the last two among their unknown fields. It gets each inside a group of the number
// `HIDDEN`, which no schema may use, and so keeps it unknown too.

import type { DescEnum, DescMessage, Registry } from "@bufbuild/protobuf";
import { createReader, nestedTooDeep, type Reader, Rejection } from "../decode/reader.ts";
import { readString } from "../decode/strings.ts";
import { skipField } from "../decode/unknown.ts";
import { readLength, readTag, readVarint } from "../decode/varints.ts";
import {
  ITEM_END,
  ITEM_MESSAGE,
  ITEM_NUMBER,
  ITEM_START,
  readInnerTag,
  readItem,
  varints,
} from "../raw-fields.ts";
import { END_GROUP, LENGTH_DELIMITED, START_GROUP } from "../wire.ts";
import { typeNameIn } from "./any.ts";
import { Edits } from "./edits.ts";
import { isMessageSet } from "./registry.ts";
import { type Slot, type Slots, slotOf, slotsOf } from "./slots.ts";

export interface Translation {
  /** `outward` is towards protobuf-es. */
  readonly direction: "outward" | "inward";
  readonly registry: Registry;
  readonly maxDepth: number;
  /** How many `google.protobuf.Value`s may lie inside each other. */
  readonly maxValueDepth: number;
}

interface Walk extends Translation {
  readonly reader: Reader;
  readonly edits: Edits;
  valueDepth: number;
}

export const HIDDEN = 19_999;

const ANY_TYPE_URL = (1 << 3) | LENGTH_DELIMITED;
const ANY_VALUE = (2 << 3) | LENGTH_DELIMITED;

/** @throws Rejection if an extension's bytes, which no decoder has seen yet, are not protobuf. */
export function translate(
  message: DescMessage,
  bytes: Uint8Array,
  translation: Translation,
): Uint8Array {
  const edits = new Edits();
  const reader = createReader(bytes, translation.maxDepth);
  visitMessage({ ...translation, reader, edits, valueDepth: 0 }, message);
  return edits.applyTo(bytes);
}

/** A group has an `endTag`. Any other message ends where the reader does. */
function visitMessage(walk: Walk, message: DescMessage, endTag?: number): void {
  const { reader, registry } = walk;
  if (++reader.depth > reader.maxDepth) nestedTooDeep(reader);
  const { valueDepth, maxValueDepth } = walk;
  if (message.typeName === "google.protobuf.Value" && ++walk.valueDepth > maxValueDepth) {
    throw new Error(`a google.protobuf.Value is nested deeper than ${maxValueDepth}`);
  }
  const slots = slotsOf(message);
  const hasItems = isMessageSet(message);
  const isAny = message.typeName === "google.protobuf.Any";
  let packed: DescMessage | undefined;
  while (endTag !== undefined || reader.position < reader.end) {
    const start = reader.position;
    const tag = readInnerTag(reader);
    if (tag === endTag) break;
    const slot = slots.get(tag >>> 3);
    if (isAny && tag === ANY_TYPE_URL) {
      packed = registry.getMessage(typeNameIn(readString(reader, undefined)));
    } else if (packed && tag === ANY_VALUE) {
      visitPacked(walk, packed);
    } else if (slot) {
      visitField(walk, slot, start, tag);
    } else if (hasItems && tag === ITEM_START && walk.direction === "outward") {
      itemToField(walk, message, start);
    } else {
      visitUnknown(walk, message, start, tag);
    }
  }
  reader.depth--;
  walk.valueDepth = valueDepth;
}

function visitUnknown(walk: Walk, message: DescMessage, start: number, tag: number): void {
  const { reader, edits, registry, direction } = walk;
  const extension = registry.getExtensionFor(message, tag >>> 3);
  if (extension === undefined) {
    skipField(reader, tag);
  } else if (direction === "inward" && isMessageSet(message) && (tag & 7) === LENGTH_DELIMITED) {
    const opening = varints(ITEM_START, ITEM_NUMBER, extension.proto.number, ITEM_MESSAGE);
    edits.add(start, reader.position, opening);
    visitField(walk, slotOf(extension), start, tag);
    edits.add(reader.position, reader.position, varints(ITEM_END));
  } else {
    visitField(walk, slotOf(extension), start, tag);
  }
}

function itemToField(walk: Walk, messageSet: DescMessage, start: number): void {
  const { reader, edits, registry } = walk;
  const item = readItem(reader);
  const extension = item && registry.getExtensionFor(messageSet, item.number);
  if (item === undefined || extension === undefined) return;
  const end = reader.position;
  const tag = extension.number * 8 + LENGTH_DELIMITED;
  edits.add(start, item.offset, varints(tag));
  reader.position = item.offset;
  visitField(walk, slotOf(extension), start, tag);
  edits.add(reader.position, end);
  reader.position = end;
}

/** Returns false if it is a number that the closed enum lacks. */
function visitField(walk: Walk, slot: Slot, start: number, tag: number): boolean {
  const { reader } = walk;
  const { message, closedEnum, entry } = slot;
  const wireType = tag & 7;
  if (slot.isPackable && wireType === LENGTH_DELIMITED) {
    if (closedEnum) visitEnums(walk, closedEnum);
    else skipField(reader, tag);
  } else if (wireType !== slot.wireType) {
    skipField(reader, tag);
    hide(walk, start);
  } else if (closedEnum) {
    if (isKnownEnum(walk, closedEnum)) return true;
    hide(walk, start);
    return false;
  } else if (entry) {
    visitEntry(walk, entry, start);
  } else if (message === undefined) {
    skipField(reader, tag);
  } else if (wireType === START_GROUP) {
    visitMessage(walk, message, tag - START_GROUP + END_GROUP);
  } else {
    const content = open(walk);
    visitMessage(walk, message);
    close(walk, content);
  }
  return true;
}

function hide({ reader, edits, direction }: Walk, start: number): void {
  if (direction === "inward") return;
  edits.add(start, start, varints(HIDDEN * 8 + START_GROUP));
  edits.add(reader.position, reader.position, varints(HIDDEN * 8 + END_GROUP));
}

function isKnownEnum({ reader, direction }: Walk, closedEnum: DescEnum): boolean {
  return closedEnum.value[readVarint(reader)] !== undefined || direction === "inward";
}

/** A packed list has no room for a group. Only an extension or an `Any` holds such a list. */
function visitEnums(walk: Walk, closedEnum: DescEnum): void {
  const { reader } = walk;
  const content = open(walk);
  for (let start = reader.position; start < reader.end; start = reader.position) {
    if (!isKnownEnum(walk, closedEnum)) walk.edits.add(start, reader.position);
  }
  close(walk, content);
}

/** An entry whose value the closed enum lacks is unknown as a whole. */
function visitEntry(walk: Walk, slots: Slots, entryStart: number): void {
  const { reader, edits } = walk;
  const { count } = edits;
  let isKnown = true;
  const content = open(walk);
  while (reader.position < reader.end) {
    const start = reader.position;
    const tag = readTag(reader);
    const slot = slots.get(tag >>> 3);
    if (slot === undefined) skipField(reader, tag);
    else if (!visitField(walk, slot, start, tag)) isKnown = false;
  }
  close(walk, content);
  if (isKnown) return;
  edits.truncate(count);
  hide(walk, entryStart);
}

/** An `Any` that is spelled as its two fields may hold any bytes, and they have to stay. */
function visitPacked(walk: Walk, message: DescMessage): void {
  const { reader, edits } = walk;
  const { position, end, depth } = reader;
  const { count } = edits;
  const { valueDepth } = walk;
  try {
    const content = open(walk);
    visitMessage(walk, message);
    close(walk, content);
  } catch (thrown) {
    if (!(thrown instanceof Rejection) || walk.direction === "outward") throw thrown;
    edits.truncate(count);
    walk.valueDepth = valueDepth;
    skipField(Object.assign(reader, { position, end, depth }), ANY_VALUE);
  }
}

/** The state in which a length-delimited field was entered. */
interface Content {
  readonly length: number;
  readonly outerEnd: number;
  /** That of the edit which stands for its length. */
  readonly index: number;
  readonly growth: number;
}

/** Confines the reader to a field's content. A callback would double the stack that a level takes. */
function open({ reader, edits }: Walk): Content {
  const { position, end } = reader;
  const length = readLength(reader);
  edits.add(position, reader.position);
  reader.end = reader.position + length;
  return { length, outerEnd: end, index: edits.count - 1, growth: edits.growth };
}

/** Corrects the field's length, if its content was edited. */
function close({ reader, edits }: Walk, { length, outerEnd, index, growth }: Content): void {
  reader.end = outerEnd;
  if (edits.count === index + 1) edits.truncate(index);
  else edits.fill(index, varints(length + edits.growth - growth));
}
