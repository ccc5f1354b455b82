// Bytes to a tree. Those of an extension or an `Any` may come from any writer, so this follows all
// of protobuf's rules: messages merge, the last value wins, and what does not fit is unknown.

import { createReader, nestedTooDeep, type Reader } from "../../decode/reader.ts";
import { skipField } from "../../decode/unknown.ts";
import { readLength } from "../../decode/varints.ts";
import { ITEM_START, readInnerTag, readItem } from "../../raw-fields.ts";
import { FIXED32, FIXED64, LENGTH_DELIMITED, START_GROUP, VARINT } from "../../wire.ts";
import { isMessageSet, type Types } from "../registry.ts";
import { extensionOf, type Field, type Layout } from "./layout.ts";
import { readDelimited, readFixed, readUint64, type Scalar } from "./scalars.ts";
import {
  addValue,
  completeEntry,
  createTree,
  isRepeated,
  otherOneofMember,
  type Tree,
  type UnknownField,
  type Value,
} from "./tree.ts";

export interface ReadSettings {
  readonly types: Types;
  readonly maxDepth: number;
}

/**
 * `depth` counts the messages around these bytes. The content of an `Any` stays bytes.
 *
 * @throws Rejection unless the bytes are protobuf.
 */
export function readTree(
  bytes: Uint8Array,
  layout: Layout,
  { types, maxDepth }: ReadSettings,
  depth: number,
): Tree {
  const tree = createTree(layout);
  readFields({ ...createReader(bytes, maxDepth), depth }, types, tree);
  return tree;
}

/** A group has an `endTag`. Any other message ends where the reader does. */
function readFields(reader: Reader, types: Types, tree: Tree, endTag?: number): void {
  const { type, byNumber } = tree.layout;
  if (type && ++reader.depth > reader.maxDepth) nestedTooDeep(reader);
  while (endTag !== undefined || reader.position < reader.end) {
    const tag = readInnerTag(reader);
    if (tag === endTag) break;
    if (tag === ITEM_START && readKnownItem(reader, types, tree)) continue;
    const field = byNumber.get(tag >>> 3) ?? findExtension(types, tree, tag >>> 3);
    const wireType = tag & 7;
    if (field?.scalar?.wireType === wireType) {
      readScalar(reader, tree, field);
    } else if (field?.scalar && isRepeated(field) && wireType === LENGTH_DELIMITED) {
      const outerEnd = confine(reader);
      while (reader.position < reader.end) readScalar(reader, tree, field);
      reader.end = outerEnd;
    } else if (field?.encoding === "group" && wireType === START_GROUP) {
      readFields(reader, types, childOf(tree, field), tag + 1);
    } else if (field?.layout && field.encoding !== "group" && wireType === LENGTH_DELIMITED) {
      if (field.label === "map") readEntry(reader, types, tree, field);
      else readMessage(reader, types, childOf(tree, field));
    } else {
      tree.unknown.push(readUnknownField(reader, tag));
    }
  }
  if (type) reader.depth--;
}

function findExtension(types: Types, { layout }: Tree, number: number): Field | undefined {
  const extension = layout.type && types.getExtensionFor(layout.type, number);
  return extension && extensionOf(extension);
}

/** Confines the reader to a length-delimited value, and returns the `end` to restore afterwards. */
function confine(reader: Reader): number {
  const { end } = reader;
  const length = readLength(reader);
  reader.end = reader.position + length;
  return end;
}

function readMessage(reader: Reader, types: Types, tree: Tree): void {
  const outerEnd = confine(reader);
  readFields(reader, types, tree);
  reader.end = outerEnd;
}

function setValue(tree: Tree, field: Field, value: Value): void {
  const other = otherOneofMember(tree, field);
  if (other) tree.values.delete(other);
  addValue(tree, field, value);
}

/** The message into which the field's next occurrence is read. */
function childOf(tree: Tree, field: Field): Tree {
  const earlier = isRepeated(field) ? undefined : tree.values.get(field);
  if (earlier) return earlier[0] as Tree;
  const child = createTree(field.layout?.() as Layout);
  setValue(tree, field, child);
  return child;
}

function readScalar(reader: Reader, tree: Tree, field: Field): void {
  const scalar = field.scalar as Scalar;
  const start = reader.position;
  const value = scalar.read(reader);
  // A map's entry, which has no `type`, takes any number. `readEntry` checks it.
  if (tree.layout.type && scalar.lacks?.(value)) {
    reader.position = start;
    tree.unknown.push(readUnknownField(reader, field.number * 8 + VARINT));
  } else {
    setValue(tree, field, value);
  }
}

/** An entry whose value the closed enum lacks is unknown as a whole. */
function readEntry(reader: Reader, types: Types, tree: Tree, field: Field): void {
  const start = reader.position;
  const entry = createTree(field.layout?.() as Layout);
  readMessage(reader, types, entry);
  completeEntry(entry);
  const [, valueField] = entry.layout.fields;
  if (valueField.scalar?.lacks?.(entry.values.get(valueField)?.[0] as bigint)) {
    reader.position = start;
    tree.unknown.push({ number: field.number, content: readDelimited(reader) });
  } else {
    addValue(tree, field, entry);
  }
}

/** Returns false, and reads nothing, unless a MessageSet's item of a known extension comes next. */
function readKnownItem(reader: Reader, types: Types, tree: Tree): boolean {
  const { type } = tree.layout;
  if (!type || !isMessageSet(type)) return false;
  const start = reader.position;
  const item = readItem(reader);
  const end = reader.position;
  const field = item && findExtension(types, tree, item.number);
  if (!item || !field?.layout) {
    reader.position = start;
    return false;
  }
  reader.position = item.offset;
  readMessage(reader, types, childOf(tree, field));
  reader.position = end;
  return true;
}

/** @throws Rejection unless the bytes are fields, with at most `maxDepth` groups inside each other. */
export function readUnknownFields(bytes: Uint8Array, maxDepth: number): UnknownField[] {
  const reader = createReader(bytes, maxDepth);
  const fields: UnknownField[] = [];
  while (reader.position < reader.end) fields.push(readUnknownField(reader, readInnerTag(reader)));
  return fields;
}

function readUnknownField(reader: Reader, tag: number): UnknownField {
  const number = tag >>> 3;
  const wireType = tag & 7;
  if (number > 0 && wireType === START_GROUP) {
    if (++reader.depth > reader.maxDepth) nestedTooDeep(reader);
    const content: UnknownField[] = [];
    for (let inner = readInnerTag(reader); inner !== tag + 1; inner = readInnerTag(reader))
      content.push(readUnknownField(reader, inner));
    reader.depth--;
    return { number, content };
  }
  // Skip the field first, so that an invalid tag gets the codec's own error.
  const start = reader.position;
  skipField(reader, tag);
  reader.position = start;
  if (wireType === LENGTH_DELIMITED) return { number, content: readDelimited(reader) };
  if (wireType !== FIXED32 && wireType !== FIXED64)
    return { number, content: `${readUint64(reader)}` };
  const size = wireType === FIXED32 ? 4 : 8;
  const digits = readFixed(reader, size).toString(16);
  return { number, content: `0x${digits.padStart(2 * size, "0")}` };
}
