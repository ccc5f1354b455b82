import type { Index, Key } from "../path-stack.ts";
import { SHORT_TO_READ, SMALL_BYTES } from "../tuning.ts";
import { textOf } from "../utf8.ts";
import { illFormed, type Reader } from "./reader.ts";
import { readLength } from "./varints.ts";

export function readString(reader: Reader, key: Key, index?: Index): string {
  return readText(reader, key, index) ?? illFormed("the string is not valid UTF-8", key, index);
}

/** For proto2, which does not check UTF-8. Invalid bytes become U+FFFD. */
export function readLenientString(reader: Reader, key: Key, index?: Index): string {
  return readText(reader, key, index, 0xfffd) as string;
}

export function readBytes(reader: Reader, key: Key, index?: Index): Uint8Array {
  const length = readLength(reader, key, index);
  const { bytes, position } = reader;
  reader.position = position + length;
  return copyOf(bytes, position, position + length);
}

export function copyOf(bytes: Uint8Array, start: number, end: number): Uint8Array {
  const length = end - start;
  if (length > SMALL_BYTES) return new Uint8Array(viewOf(bytes, start, length));
  const copy = new Uint8Array(length);
  for (let at = 0; at < length; at++) copy[at] = bytes[start + at];
  return copy;
}

function readText(
  reader: Reader,
  key: Key,
  index: Index,
  replacement?: number,
): string | undefined {
  const length = readLength(reader, key, index);
  const { bytes, position } = reader;
  reader.position = position + length;
  if (length <= SHORT_TO_READ) {
    const units = new Array<number>(length);
    let union = 0;
    for (let at = 0; at < length; at++) {
      units[at] = bytes[position + at];
      union |= units[at];
    }
    if (union < 0x80) return String.fromCharCode(...units);
  }
  return textOf(viewOf(bytes, position, length), replacement);
}

/** A third faster than `subarray`, which has to find out whether `bytes` is a Buffer. */
function viewOf(bytes: Uint8Array, start: number, length: number): Uint8Array {
  return new Uint8Array(bytes.buffer, bytes.byteOffset + start, length);
}
