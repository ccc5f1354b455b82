// Messages in maps and oneofs, which a later field can replace. Only the final one has to be
// well-formed, as in C++, whose parser drops the others before anything checks them.

import type { Index, Key } from "../path-stack.ts";
import { type MessageLocation, type Read, type Reader, Rejection } from "./reader.ts";

/** A oneof's value. While `read` is set, `value` is a `MessageLocation` that is not decoded yet. */
export interface OneofValue {
  readonly type: string;
  readonly value: unknown;
  readonly read?: Read<unknown>;
}

/** The parts of the member `type` that have been seen so far. Any other member is discarded. */
export function earlierParts(
  reader: Reader,
  current: OneofValue | undefined,
  type: string,
  key: Key,
): MessageLocation | undefined {
  if (current?.type === type) return current.value as MessageLocation;
  dropMember(reader, current, key);
  return undefined;
}

export function dropMember(reader: Reader, member: OneofValue | undefined, key: Key): void {
  if (member?.read) discard(reader, member.read, member.value as MessageLocation, key);
}

export function settleMember(
  reader: Reader,
  member: OneofValue | undefined,
  key: Key,
): OneofValue | undefined {
  if (!member?.read) return member;
  return { type: member.type, value: member.read(reader, member.value as MessageLocation, key) };
}

export function deferEntry(
  reader: Reader,
  map: Map<Index, MessageLocation>,
  index: Index,
  location: MessageLocation,
  read: Read<unknown>,
  key: Key,
): void {
  const replaced = map.get(index);
  if (replaced !== undefined) discard(reader, read, replaced, key, index);
  map.set(index, location);
}

export function settleEntries(
  reader: Reader,
  map: Map<Index, unknown>,
  read: Read<unknown>,
  key: Key,
): Map<Index, unknown> {
  for (const [index, location] of map)
    map.set(index, read(reader, location as MessageLocation, key, index));
  return map;
}

/** Reads a replaced message only to check that its bytes are valid protobuf. */
function discard(
  reader: Reader,
  read: Read<unknown>,
  location: MessageLocation,
  key: Key,
  index?: Index,
): void {
  const { position, end, depth } = reader;
  try {
    read(reader, location, key, index);
  } catch (thrown) {
    if (!(thrown instanceof Rejection && thrown.isIllFormed)) throw thrown;
    Object.assign(reader, { position, end, depth });
  }
}
