// Messages in maps and oneofs, which a later field can replace. Only the one that stays has to be
// well-formed, as in C++, whose parser drops the others before any checker sees them.

import type { Index, Key } from "../trail.ts";
import { type Read, type Reader, Rejection, type Span } from "./reader.ts";

/** A oneof's value. While `read` is set, `value` is still a span. */
export interface Chosen {
  readonly type: string;
  readonly value: unknown;
  readonly read?: Read<unknown>;
}

/** What has come of the member `type` so far. Any other member gives way to it. */
export function earlierParts(
  reader: Reader,
  current: Chosen | undefined,
  type: string,
  key: Key,
): Span | undefined {
  if (current?.type === type) return current.value as Span;
  dropMember(reader, current, key);
  return undefined;
}

export function dropMember(reader: Reader, member: Chosen | undefined, key: Key): void {
  if (member?.read) discard(reader, member.read, member.value as Span, key);
}

export function settleMember(
  reader: Reader,
  member: Chosen | undefined,
  key: Key,
): Chosen | undefined {
  if (!member?.read) return member;
  return { type: member.type, value: member.read(reader, member.value as Span, key) };
}

export function deferEntry(
  reader: Reader,
  map: Map<Index, Span>,
  index: Index,
  span: Span,
  read: Read<unknown>,
  key: Key,
): void {
  const replaced = map.get(index);
  if (replaced !== undefined) discard(reader, read, replaced, key, index);
  map.set(index, span);
}

export function settleEntries(
  reader: Reader,
  map: Map<Index, unknown>,
  read: Read<unknown>,
  key: Key,
): Map<Index, unknown> {
  for (const [index, span] of map) map.set(index, read(reader, span as Span, key, index));
  return map;
}

/** Reads a replaced message only to see that its bytes are protobuf. */
function discard(reader: Reader, read: Read<unknown>, span: Span, key: Key, index?: Index): void {
  const { position, end, depth } = reader;
  try {
    read(reader, span, key, index);
  } catch (thrown) {
    if (!(thrown instanceof Rejection && thrown.isIllFormed)) throw thrown;
    Object.assign(reader, { position, end, depth });
  }
}
