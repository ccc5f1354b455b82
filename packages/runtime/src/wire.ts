// Wire types: the low three bits of a field's tag.
export const VARINT = 0;
export const FIXED64 = 1;
export const LENGTH_DELIMITED = 2;
export const START_GROUP = 3;
export const END_GROUP = 4;
export const FIXED32 = 5;

export function varintSize(unsigned: number): number {
  return ((38 - Math.clz32(unsigned | 1)) / 7) | 0;
}

/** Returns the position after the varint. */
export function putVarint(
  bytes: Uint8Array | number[],
  position: number,
  unsigned: number,
): number {
  for (; unsigned > 0x7f; unsigned >>>= 7) bytes[position++] = unsigned | 0x80;
  bytes[position] = unsigned;
  return position + 1;
}

/** The wire tag of a `data`'s `type`: field 1, a varint. */
export const TYPE_FIELD = 8;
