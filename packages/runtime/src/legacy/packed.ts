// Before each packed list, code of format version 1 calls a `packX` or an `unpackX`, and then loops
// over the elements that the call has left. These functions leave all of them to that loop.

import type { Reader } from "../decode/reader.ts";
import type { Writer } from "../encode/writer.ts";
import type { Key } from "../path-stack.ts";

/** Returns the index of the last element that is still to be written. */
export function pack(_writer: Writer, items: unknown[]): number {
  return items.length - 1;
}

export const packWithDetail: (writer: Writer, items: unknown[], detail: unknown) => number = pack;

/** Returns the list, with the elements that it has read. */
export function unpack<Item>(_reader: Reader, list: Item[], _key?: Key): Item[] {
  return list;
}

export const unpackWithKey: <Item>(reader: Reader, list: Item[], key: Key) => Item[] = unpack;
export const unpackWithDetail: <Item>(
  reader: Reader,
  list: Item[],
  key: Key,
  detail: unknown,
) => Item[] = unpack;
