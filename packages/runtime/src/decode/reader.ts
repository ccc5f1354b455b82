import type { ErrorCode } from "../errors.ts";
import { type Index, type Key, type PathStack, tooDeep } from "../path-stack.ts";

export interface Reader extends PathStack {
  readonly bytes: Uint8Array;
  position: number;
  /** Where the open message, packed list or map entry ends. */
  end: number;
  /** The upper half of the varint that `readVarint` read last. */
  high: number;
  /** Where the end tag of each group lies, by the group's start. Set once a known group is met. */
  groupEnds?: Map<number, number>;
  readonly dropsUnknown: boolean | undefined;
}

/**
 * Where a message lies: the offset of its length prefix, or else its parts, for one that was sent
 * several times or as a group.  A singular message is not decoded when it is met, but once its
 * parent's fields are all known. Parts are then merged without a copy, required fields are checked
 * after the merge, and each object is built once.
 */
export type MessageLocation = number | Parts;

export interface Parts {
  readonly offsets: number[];
  next: number;
  /** Confines the reader to the part at this offset. */
  readonly seek: (reader: Reader, offset: number) => void;
}

/** The location of the whole input, which has no length prefix. */
export const ROOT = -1;

export type Read<Value> = (
  reader: Reader,
  location: MessageLocation,
  key?: Key,
  index?: Index,
) => Value;

export function createReader(bytes: Uint8Array, maxDepth: number, dropsUnknown?: boolean): Reader {
  return {
    bytes,
    position: 0,
    end: bytes.length,
    high: 0,
    steps: [],
    depth: 0,
    maxDepth,
    dropsUnknown,
  };
}

/**
 * An internal error without a full path. The entry point that catches it, such as `decode`, knows
 * the path and turns it into a public error.
 */
export class Rejection {
  declare readonly code: ErrorCode;
  declare readonly reason: string;
  declare readonly key?: Key;
  declare readonly index?: Index;
  /** The bytes are valid protobuf, but not a well-formed value of the type. */
  declare readonly isIllFormed?: boolean;
  declare readonly cause?: unknown;
}

export function reject(rejection: Rejection): never {
  throw Object.assign(new Rejection(), rejection);
}

export function malformed(
  reason: string,
  key?: Key,
  index?: Index,
  code: ErrorCode = "malformed",
): never {
  reject({ code, reason, key, index });
}

export function illFormed(
  reason: string,
  key?: Key,
  index?: Index,
  code: ErrorCode = "invalid-value",
): never {
  reject({ code, reason, key, index, isIllFormed: true });
}

export function nestedTooDeep(reader: Reader): never {
  reject({ code: "too-deep", reason: tooDeep(reader) });
}

/** Steps over `size` bytes and returns where they start. */
export function take(reader: Reader, size: number, key?: Key, index?: Index): number {
  const { position } = reader;
  if (size > reader.end - position) truncated(key, index);
  reader.position = position + size;
  return position;
}

export function truncated(key?: Key, index?: Index): never {
  malformed("the bytes end in the middle of a field", key, index, "truncated");
}
