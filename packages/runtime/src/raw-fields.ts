// Fields as bytes, with no schema: how a value keeps its unknown fields, and so its extensions.

import { createReader, type Reader, truncated } from "./decode/reader.ts";
import { skipField } from "./decode/unknown.ts";
import { readLength, readTag, readVarint } from "./decode/varints.ts";
import { DEFAULT_MAX_DEPTH } from "./path-stack.ts";
import type { Bytes } from "./types.ts";
import { END_GROUP, LENGTH_DELIMITED, putVarint, START_GROUP, VARINT, varintSize } from "./wire.ts";

// A MessageSet holds each extension as `repeated group Item = 1 { int32 type_id = 2; bytes message = 3; }`.
export const ITEM_START: number = (1 << 3) | START_GROUP;
export const ITEM_END: number = (1 << 3) | END_GROUP;
export const ITEM_NUMBER: number = (2 << 3) | VARINT;
export const ITEM_MESSAGE: number = (3 << 3) | LENGTH_DELIMITED;

export interface Item {
  readonly number: number;
  /** Where the length of its message starts. */
  readonly offset: number;
}

export interface RawField {
  /** For an item, the number of its extension. */
  readonly number: number;
  readonly tag: number;
  /** The whole field, its tag included. */
  readonly bytes: Uint8Array;
  /** The content of an item, or of a length-delimited field. */
  readonly content: Uint8Array | undefined;
}

/** @throws Rejection unless the bytes are fields. */
export function splitFields(
  bytes: Uint8Array,
  hasItems: boolean,
  maxDepth: number = DEFAULT_MAX_DEPTH,
): RawField[] {
  const reader = createReader(bytes, maxDepth);
  const fields: RawField[] = [];
  while (reader.position < reader.end) {
    const start = reader.position;
    const tag = readTag(reader);
    let offset = (tag & 7) === LENGTH_DELIMITED ? reader.position : undefined;
    let number = tag >>> 3;
    if (hasItems && tag === ITEM_START)
      ({ number, offset } = readItem(reader) ?? { number, offset });
    else skipField(reader, tag);
    const content = offset === undefined ? undefined : contentAt(reader, offset);
    fields.push({ number, tag, bytes: bytes.subarray(start, reader.position), content });
  }
  return fields;
}

/** Steps over an item whose tag has been read. Of a part that comes twice, C++ takes the first. */
export function readItem(reader: Reader): Item | undefined {
  let number: number | undefined;
  let offset: number | undefined;
  for (let tag = readInnerTag(reader); tag !== ITEM_END; tag = readInnerTag(reader)) {
    const start = reader.position;
    skipField(reader, tag);
    if (tag === ITEM_NUMBER) number ??= readVarint({ ...reader, position: start });
    if (tag === ITEM_MESSAGE) offset ??= start;
  }
  return number === undefined || offset === undefined ? undefined : { number, offset };
}

/** Reads a tag inside a group, where the bytes may not end. */
export function readInnerTag(reader: Reader): number {
  if (reader.position >= reader.end) truncated();
  return readTag(reader);
}

/** The bytes that follow the length at `offset`. The reader stays where it is. */
function contentAt(reader: Reader, offset: number): Uint8Array {
  const inner = { ...reader, position: offset };
  const length = readLength(inner);
  return reader.bytes.subarray(inner.position, inner.position + length);
}

export function varints(...numbers: number[]): Bytes {
  const bytes = new Uint8Array(numbers.reduce((size, number) => size + varintSize(number), 0));
  numbers.reduce((position, number) => putVarint(bytes, position, number), 0);
  return bytes;
}

export function concatenate(parts: Uint8Array[]): Bytes {
  const bytes = new Uint8Array(parts.reduce((size, { length }) => size + length, 0));
  let position = 0;
  for (const part of parts) {
    bytes.set(part, position);
    position += part.length;
  }
  return bytes;
}

/**
 * Sorts by number, as protoc writes fields. Fields of one number keep their order, which matters.
 */
export function joinFields(fields: Pick<RawField, "number" | "bytes">[]): Bytes {
  const sorted = [...fields].sort((first, second) => first.number - second.number);
  return concatenate(sorted.map(({ bytes }) => bytes));
}

interface ExtensionPlace {
  readonly number: number;
  readonly isItem: boolean;
}

/** An extension's fields, encoded as a wrapper message that has the extension as its only field. */
export function extensionBytes({ isItem }: ExtensionPlace, fields: RawField[]): Bytes {
  // A MessageSet's reader takes an extension that comes as an ordinary field too.
  const parts = isItem
    ? fields.flatMap(({ content }) =>
        content ? [varints(ITEM_MESSAGE, content.length), content] : [],
      )
    : fields.map(({ bytes }) => bytes);
  return concatenate(parts);
}

/** The inverse of `extensionBytes`: the wrapper's bytes as a field of the extended message. */
export function extensionField(
  { number, isItem }: ExtensionPlace,
  bytes: Uint8Array,
): Pick<RawField, "number" | "bytes"> {
  const item = (): Bytes =>
    concatenate([varints(ITEM_START, ITEM_NUMBER, number), bytes, varints(ITEM_END)]);
  return { number, bytes: isItem ? item() : bytes };
}
