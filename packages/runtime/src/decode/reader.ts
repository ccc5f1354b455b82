import type { Index, Key, Trail } from "../trail.ts";

export interface Reader extends Trail {
  readonly bytes: Uint8Array;
  position: number;
  /** Where the open message, packed list or map entry ends. */
  end: number;
  /** The upper half of the varint that `readVarint` read last. */
  high: number;
  /** Where the end tag of each group lies, by the group's start. Set once a known group is met. */
  groupEnds?: Map<number, number>;
}

/**
 * Where a message lies: the offset of its length prefix, or else the start and the end of each of
 * its parts, for one that was sent several times or as a group.
 *
 * A singular message is not decoded when it is met, but once its parent's fields are all known.
 * Parts are then merged without a copy, required fields are judged after the merge, and each
 * object is built once.
 */
export type Span = number | { readonly parts: number[]; next: number };

/** The span of the whole input, which has no length prefix. */
export const ROOT = -1;
/** The span of a map value that its entry leaves out. */
export const EMPTY = -2;

export type Read<Value> = (reader: Reader, span: Span, key?: Key, index?: Index) => Value;

// The decoder calls no user code, so it is never re-entered and one array serves every call.
const steps: Index[] = [];

export function createReader(bytes: Uint8Array, maxDepth: number): Reader {
  return { bytes, position: 0, end: bytes.length, high: 0, steps, depth: 0, maxDepth };
}

/** Unwinds to `decode`, which knows the root's name and turns it into a `DecodeError`. */
export class Rejection {
  readonly reason: string;
  readonly key: Key;
  readonly index: Index;
  /** The bytes are protobuf, but break a rule of the schema. */
  readonly illFormed: boolean;

  constructor(illFormed: boolean, reason: string, key?: Key, index?: Index) {
    this.reason = reason;
    this.key = key;
    this.index = index;
    this.illFormed = illFormed;
  }
}

export function malformed(reason: string, key?: Key, index?: Index): never {
  throw new Rejection(false, reason, key, index);
}

export function illFormed(reason: string, key?: Key, index?: Index): never {
  throw new Rejection(true, reason, key, index);
}

/** Steps over `size` bytes and returns where they start. */
export function take(reader: Reader, size: number, key?: Key, index?: Index): number {
  const start = reader.position;
  if (size > reader.end - start) truncated(key, index);
  reader.position = start + size;
  return start;
}

export function truncated(key?: Key, index?: Index): never {
  malformed("the bytes end in the middle of a field", key, index);
}
