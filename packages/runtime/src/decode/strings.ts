import type { Index, Key } from "../trail.ts";
import { SHORT_TO_READ, SMALL_BYTES } from "../tuning.ts";
import { illFormed, type Reader } from "./reader.ts";
import { readLength } from "./varints.ts";

let decoder: TextDecoder | undefined;
let lenientDecoder: TextDecoder | undefined;

export function readString(reader: Reader, key: Key, index?: Index): string {
  return (
    readText(reader, utf8, key, index) ?? illFormed("the string is not valid UTF-8", key, index)
  );
}

/** As proto2 has it, which does not check. What is not UTF-8 becomes U+FFFD. */
export function readLenientString(reader: Reader, key: Key, index?: Index): string {
  return readText(reader, lenientUtf8, key, index);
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

function readText<Text>(
  reader: Reader,
  decode: (bytes: Uint8Array) => Text,
  key: Key,
  index: Index,
): Text | string {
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
  return decode(viewOf(bytes, position, length));
}

/** A third faster than `subarray`, which has to find out whether `bytes` is a Buffer. */
function viewOf(bytes: Uint8Array, start: number, length: number): Uint8Array {
  return new Uint8Array(bytes.buffer, bytes.byteOffset + start, length);
}

export function utf8(bytes: Uint8Array, isCopy?: boolean): string | undefined {
  // `ignoreBOM` keeps a leading U+FEFF, which is text like any other here.
  decoder ??= new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  try {
    return decoder.decode(bytes);
  } catch {
    // A browser also refuses a view of a shared or resizable buffer, but not a copy of it.
    return isCopy ? undefined : utf8(bytes.slice(), true);
  }
}

function lenientUtf8(bytes: Uint8Array): string {
  lenientDecoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
  try {
    return lenientDecoder.decode(bytes);
  } catch {
    return lenientDecoder.decode(bytes.slice());
  }
}
