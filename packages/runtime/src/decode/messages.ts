import { descend, type Index, type Key, MISSING } from "../path-stack.ts";
import {
  illFormed,
  type MessageLocation,
  nestedTooDeep,
  type Parts,
  type Reader,
  ROOT,
} from "./reader.ts";
import { joinUnknown, type Unknown } from "./unknown.ts";
import { readLength, readTag } from "./varints.ts";

/** The location of a map value that its entry leaves out. */
export const EMPTY: MessageLocation = { offsets: [], next: 0, seek };

/** Steps over a message and returns where it lies, together with its `earlier` parts. */
export function locateMessage(
  reader: Reader,
  earlier: MessageLocation | undefined,
  key?: Key,
  index?: Index,
): MessageLocation {
  const { position } = reader;
  const length = readLength(reader, key, index);
  reader.position += length;
  return earlier ? addPart(earlier, position) : position;
}

export function addPart(earlier: MessageLocation, offset: number): MessageLocation {
  const location = typeof earlier === "number" ? { offsets: [earlier], next: 0, seek } : earlier;
  location.offsets.push(offset);
  return location;
}

/** Moves into a message. The caller has saved `position` and `end` for `leave`. */
export function enter(reader: Reader, location: MessageLocation, key: Key, index: Index): void {
  if (!descend(reader, key, index)) nestedTooDeep(reader);
  if (typeof location !== "number") reader.end = 0;
  else if (location !== ROOT) seek(reader, location);
}

/** Whether a field remains, in this part of the message or a later one. */
export function hasField(reader: Reader, location: MessageLocation): boolean {
  return (
    reader.position < reader.end || (typeof location !== "number" && seekPart(reader, location))
  );
}

function seekPart(reader: Reader, parts: Parts): boolean {
  while (reader.position >= reader.end && parts.next < parts.offsets.length)
    parts.seek(reader, parts.offsets[parts.next++]);
  return reader.position < reader.end;
}

/** Moves back to the parent, and completes the value with the fields that it did not know. */
export function leave(
  reader: Reader,
  position: number,
  end: number,
  value: Record<string, unknown>,
  unknown: Unknown | undefined,
  unknownKey?: string,
): object {
  reader.depth--;
  reader.position = position;
  reader.end = end;
  if (unknown) value[unknownKey ?? "$unknown"] = joinUnknown(unknown);
  return value;
}

/** Confines the reader to a packed list or a map entry. Returns the `end` to put back after it. */
export function narrow(reader: Reader, key?: Key): number {
  const { end } = reader;
  const length = readLength(reader, key);
  reader.end = reader.position + length;
  return end;
}

export function missing(key: Key): never {
  illFormed(MISSING, key, undefined, "missing-field");
}

/** Confines the reader to the message at `offset`. `locateMessage` has checked its length. */
function seek(reader: Reader, offset: number): void {
  reader.position = offset;
  reader.end = reader.bytes.length;
  const length = readTag(reader);
  reader.end = reader.position + length;
}
