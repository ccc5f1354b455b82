import { descend, type Index, type Key, MISSING } from "../trail.ts";
import { illFormed, nestedTooDeep, type Parts, type Reader, ROOT, type Span } from "./reader.ts";
import { joinUnknown, type Unknown } from "./unknown.ts";
import { readLength, readTag } from "./varints.ts";

/** The span of a map value that its entry leaves out. */
export const EMPTY: Span = { offsets: [], next: 0, seek };

/** Steps over a message and returns where it lies, together with its `earlier` parts. */
export function readSpan(
  reader: Reader,
  earlier: Span | undefined,
  key?: Key,
  index?: Index,
): Span {
  const { position } = reader;
  const length = readLength(reader, key, index);
  reader.position += length;
  return earlier ? addPart(earlier, position) : position;
}

export function addPart(earlier: Span, offset: number): Span {
  const span = typeof earlier === "number" ? { offsets: [earlier], next: 0, seek } : earlier;
  span.offsets.push(offset);
  return span;
}

/** Moves into a message. The caller has saved `position` and `end` for `leave`. */
export function enter(reader: Reader, span: Span, key: Key, index: Index): void {
  if (!descend(reader, key, index)) nestedTooDeep(reader);
  if (typeof span !== "number") reader.end = 0;
  else if (span !== ROOT) seek(reader, span);
}

/** Whether a field remains, in this part of the message or a later one. */
export function hasField(reader: Reader, span: Span): boolean {
  return reader.position < reader.end || (typeof span !== "number" && seekPart(reader, span));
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

/** `readSpan` has checked this length against the parent's end. */
function seek(reader: Reader, offset: number): void {
  reader.position = offset;
  reader.end = reader.bytes.length;
  const length = readTag(reader);
  reader.end = reader.position + length;
}
