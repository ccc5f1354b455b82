import type { Index, Key } from "../path-stack.ts";
import { malformed, type Reader, truncated } from "./reader.ts";

/** Returns the lower half as a signed number, and leaves the upper half in `reader.high`. */
export function readVarint(reader: Reader, key?: Key, index?: Index): number {
  const { bytes } = reader;
  let { position } = reader;
  let byte = 0x80;
  let low = 0;
  let high = 0;
  // The bounds are checked once, after the loops. A read past the array gives undefined and ends
  // them.
  for (let shift = 0; byte > 0x7f && shift < 32; shift += 7) {
    byte = bytes[position++];
    low |= (byte & 0x7f) << shift;
    if (shift > 21) high = (byte & 0x7f) >> 4;
  }
  for (let shift = 3; byte > 0x7f; shift += 7) {
    if (shift > 31) tooLong(key, index);
    byte = bytes[position++];
    high |= (byte & 0x7f) << shift;
  }
  if (position > reader.end) truncated(key, index);
  reader.position = position;
  reader.high = high;
  return low;
}

/** Small enough to be inlined, so that a one-byte value costs no call. */
export function readInt32(reader: Reader, key?: Key, index?: Index): number {
  const { bytes, position } = reader;
  const byte = bytes[position];
  if (byte > 0x7f || position >= reader.end) return readVarint(reader, key, index);
  reader.position = position + 1;
  return byte;
}

/** The caller has seen that a byte remains. */
export function readTag(reader: Reader, key?: Key, index?: Index): number {
  const { bytes, position } = reader;
  const byte = bytes[position];
  if (byte > 0x7f) return readUnsigned(reader, key, index);
  reader.position = position + 1;
  return byte;
}

/** Reads a length prefix, and refuses one that reaches past the open message. */
export function readLength(reader: Reader, key?: Key, index?: Index): number {
  // At the end of the message this reads a byte too many, and then no length fits.
  const length = readTag(reader, key, index);
  if (!(length <= reader.end - reader.position)) truncated(key, index);
  return length;
}

/** Unlike a field's value, a tag or a length may not overflow. */
function readUnsigned(reader: Reader, key: Key, index: Index): number {
  const { position } = reader;
  const value = readVarint(reader, key, index) >>> 0;
  if (reader.high || reader.position - position > 5) tooLong(key, index);
  return value;
}

function tooLong(key: Key, index: Index): never {
  malformed("a varint is too long", key, index);
}
