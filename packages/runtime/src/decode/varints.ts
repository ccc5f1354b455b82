import type { Index, Key } from "../trail.ts";
import { malformed, type Reader, truncated } from "./reader.ts";

/** Returns the lower half as a signed number, and leaves the upper half in `reader.high`. */
export function readVarint(reader: Reader, key?: Key, index?: Index): number {
  const { bytes, end } = reader;
  let { position } = reader;
  let low = 0;
  let high = 0;
  for (let shift = 0; shift < 70; shift += 7) {
    if (position >= end) truncated(key, index);
    const byte = bytes[position++];
    const digit = byte & 0x7f;
    if (shift < 28) {
      low |= digit << shift;
    } else if (shift === 28) {
      low |= digit << 28;
      high = digit >> 4;
    } else {
      high |= digit << (shift - 32);
    }
    if (byte < 0x80) {
      reader.position = position;
      reader.high = high;
      return low;
    }
  }
  return malformed("a varint is longer than ten bytes", key, index);
}

/** The caller has seen that a byte remains. */
export function readTag(reader: Reader): number {
  const byte = reader.bytes[reader.position];
  if (byte > 0x7f) return readUnsigned(reader, "tag");
  reader.position++;
  return byte;
}

/** Reads a length prefix, and refuses one that reaches past the open message. */
export function readLength(reader: Reader, key?: Key, index?: Index): number {
  const { position, end } = reader;
  const byte = reader.bytes[position];
  if (byte < 0x80 && byte < end - position) {
    reader.position = position + 1;
    return byte;
  }
  return readLongLength(reader, key, index);
}

function readLongLength(reader: Reader, key: Key, index: Index): number {
  const length = readUnsigned(reader, "length", key, index);
  const remaining = reader.end - reader.position;
  if (length > remaining) {
    malformed(`a length of ${length} exceeds the ${remaining} bytes that remain`, key, index);
  }
  return length;
}

/** Unlike a field's value, a tag or a length may not overflow. */
function readUnsigned(reader: Reader, what: string, key?: Key, index?: Index): number {
  const start = reader.position;
  const value = readVarint(reader, key, index) >>> 0;
  if (reader.high !== 0 || reader.position - start > 5) {
    malformed(`a ${what} does not fit in 32 bits`, key, index);
  }
  return value;
}
