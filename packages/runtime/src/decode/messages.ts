import { descend, type Index, type Key, tooDeep } from "../trail.ts";
import { EMPTY, illFormed, malformed, type Reader, ROOT, type Span } from "./reader.ts";
import { joinUnknown, type Unknown } from "./unknown.ts";
import { readLength } from "./varints.ts";

export { EMPTY };

/** Steps over a message and returns where it lies, together with its `earlier` parts. */
export function readSpan(reader: Reader, earlier: Span | undefined, key: Key, index?: Index): Span {
  const offset = reader.position;
  const length = readLength(reader, key, index);
  reader.position += length;
  return earlier === undefined ? offset : addPart(reader, earlier, reader.position - length);
}

/** Adds the part that starts at `start` and ends where the reader is. */
function addPart(reader: Reader, earlier: Span, start: number): Span {
  const { position, end } = reader;
  if (typeof earlier !== "number") {
    earlier.parts.push(start, position);
    return earlier;
  }
  seek(reader, earlier);
  const parts = [reader.position, reader.end, start, position];
  reader.position = position;
  reader.end = end;
  return { parts, next: 0 };
}

/** Moves into a message. The caller has saved `position` and `end` for `leave`. */
export function enter(reader: Reader, span: Span, key: Key, index: Index): void {
  if (!descend(reader, key, index)) malformed(tooDeep(reader));
  if (typeof span !== "number" || span === EMPTY) reader.end = reader.position;
  else if (span !== ROOT) seek(reader, span);
}

/** Whether a field remains, in this part of the message or a later one. */
export function hasField(reader: Reader, span: Span): boolean {
  return reader.position < reader.end || (typeof span !== "number" && seekPart(reader, span));
}

/** Moves back to the parent, and completes the value with the fields that it did not know. */
export function leave<Value extends Record<string, unknown>>(
  reader: Reader,
  position: number,
  end: number,
  value: Value,
  unknown: Unknown | undefined,
  unknownKey = "$unknown",
): Value {
  reader.depth--;
  reader.position = position;
  reader.end = end;
  if (unknown !== undefined) Object.assign(value, { [unknownKey]: joinUnknown(reader, unknown) });
  return value;
}

/** Confines the reader to a packed list or a map entry. Returns the `end` to put back after it. */
export function narrow(reader: Reader, key: Key): number {
  const { end } = reader;
  const length = readLength(reader, key);
  reader.end = reader.position + length;
  return end;
}

export function missing(key: Key): never {
  illFormed("required field is missing", key);
}

/** `readSpan` has checked this length against the parent's end. */
function seek(reader: Reader, offset: number): void {
  reader.position = offset;
  reader.end = reader.bytes.length;
  narrow(reader, undefined);
}

function seekPart(reader: Reader, span: Exclude<Span, number>): boolean {
  while (span.next < span.parts.length) {
    reader.position = span.parts[span.next++];
    reader.end = span.parts[span.next++];
    if (reader.position < reader.end) return true;
  }
  return false;
}
