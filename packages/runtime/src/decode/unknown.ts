import { END_GROUP, FIXED32, FIXED64, LENGTH_DELIMITED, START_GROUP, VARINT } from "../wire.ts";
import { malformed, nestedTooDeep, type Reader, take, truncated } from "./reader.ts";
import { readLength, readTag, readVarint } from "./varints.ts";

/** The fields that a message does not know: their total size, and an end, start and array for each. */
export type Unknown = [size: number, ...ranges: (number | Uint8Array)[]];

/** Goes back to the field whose tag is at `start`, and keeps it. */
export function readUnknown(reader: Reader, start: number, unknown: Unknown = [0]): Unknown {
  reader.position = start;
  skipField(reader, readTag(reader));
  unknown[0] += reader.position - start;
  unknown.push(reader.position, start, reader.bytes);
  return unknown;
}

/** Copies the fields into one array, as they go back on the wire. */
export function joinUnknown(unknown: Unknown): Uint8Array {
  let [size] = unknown;
  const joined = new Uint8Array(size);
  while (size > 0) {
    const field = (unknown.pop() as Uint8Array).subarray(
      unknown.pop() as number,
      unknown.pop() as number,
    );
    size -= field.length;
    joined.set(field, size);
  }
  return joined;
}

/** Steps over the value that follows `tag`: for a group, over all that it holds. */
export function skipField(reader: Reader, tag: number, depth = reader.depth): void {
  const wireType = tag & 7;
  if (tag < 8 || wireType === END_GROUP || wireType > FIXED32) malformed(`invalid tag ${tag}`);
  else if (wireType === VARINT) readVarint(reader);
  else if (wireType === START_GROUP) skipGroup(reader, tag, depth);
  else
    take(reader, wireType === LENGTH_DELIMITED ? readLength(reader) : wireType === FIXED64 ? 8 : 4);
}

/** Steps over each field with `skip`, and returns where the end tag starts. */
export function skipGroup(
  reader: Reader,
  startTag: number,
  depth: number,
  skip = skipField,
): number {
  if (depth >= reader.maxDepth) nestedTooDeep(reader);
  for (;;) {
    const { position } = reader;
    if (position >= reader.end) truncated();
    const tag = readTag(reader);
    if (tag === startTag + 1) return position;
    skip(reader, tag, depth + 1);
  }
}
