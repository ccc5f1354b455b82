import { tooDeep } from "../trail.ts";
import {
  END_GROUP,
  FIXED32,
  FIXED64,
  LENGTH_DELIMITED,
  putVarint,
  START_GROUP,
  VARINT,
  varintSize,
} from "../wire.ts";
import { malformed, type Reader, take, truncated } from "./reader.ts";
import { readLength, readTag, readVarint } from "./varints.ts";

/** The fields that a message does not know: for each, its tag and its value's start and end. */
export type Unknown = number[];

export function readUnknown(reader: Reader, tag: number, unknown: Unknown = []): Unknown {
  const start = reader.position;
  skipField(reader, tag);
  unknown.push(tag, start, reader.position);
  return unknown;
}

/** Copies the fields into one array, as they go back on the wire. */
export function joinUnknown(reader: Reader, unknown: Unknown): Uint8Array {
  let size = 0;
  for (let at = 0; at < unknown.length; at += 3) {
    size += varintSize(unknown[at]) + unknown[at + 2] - unknown[at + 1];
  }
  const joined = new Uint8Array(size);
  for (let at = 0, position = 0; at < unknown.length; at += 3) {
    const value = reader.bytes.subarray(unknown[at + 1], unknown[at + 2]);
    position = putVarint(joined, position, unknown[at]);
    joined.set(value, position);
    position += value.length;
  }
  return joined;
}

/** Steps over the value that follows `firstTag`: for a group, over all that it holds. */
export function skipField(reader: Reader, firstTag: number): void {
  /** The start and the number of each open group. */
  const groups: number[] = [];
  for (let tag = firstTag, tagStart = 0; ; tag = readTag(reader)) {
    const number = tag >>> 3;
    if (number === 0) malformed("a field has the number 0");
    switch (tag & 7) {
      case VARINT:
        readVarint(reader);
        break;
      case FIXED64:
        take(reader, 8);
        break;
      case LENGTH_DELIMITED:
        take(reader, readLength(reader));
        break;
      case START_GROUP:
        if (reader.depth + groups.push(reader.position, number) / 2 > reader.maxDepth)
          malformed(tooDeep(reader));
        break;
      case END_GROUP:
        if (groups.pop() !== number) malformed(`group ${number} ends where it is not open`);
        reader.groupEnds?.set(groups[groups.length - 1], tagStart);
        groups.pop();
        break;
      case FIXED32:
        take(reader, 4);
        break;
      default:
        malformed(`field ${number} has the invalid wire type ${tag & 7}`);
    }
    if (groups.length === 0) return;
    tagStart = reader.position;
    if (tagStart >= reader.end) truncated();
  }
}
