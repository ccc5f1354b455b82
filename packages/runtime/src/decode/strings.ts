import type { Index, Key } from "../trail.ts";
import { SHORT_TO_READ, SMALL_BYTES } from "../tuning.ts";
import { illFormed, type Reader } from "./reader.ts";
import { readLength } from "./varints.ts";

let decoder: TextDecoder | undefined;
let lenientDecoder: TextDecoder | undefined;

export function readString(reader: Reader, key: Key, index?: Index): string {
  return (
    readText(reader, readLength(reader, key, index)) ??
    illFormed("the string is not valid UTF-8", key, index)
  );
}

/** As proto2 has it, which does not check. What is not UTF-8 becomes U+FFFD. */
export function readLenientString(reader: Reader, key: Key, index?: Index): string {
  const length = readLength(reader, key, index);
  const text = readText(reader, length);
  if (text !== undefined) return text;
  lenientDecoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
  return lenientDecoder.decode(viewOf(reader.bytes, reader.position - length, length).slice());
}

export function readBytes(reader: Reader, key: Key, index?: Index): Uint8Array {
  const length = readLength(reader, key, index);
  const { bytes, position } = reader;
  reader.position = position + length;
  if (length > SMALL_BYTES) return viewOf(bytes, position, length).slice();
  const copy = new Uint8Array(length);
  for (let at = 0; at < length; at++) copy[at] = bytes[position + at];
  return copy;
}

function readText(reader: Reader, length: number): string | undefined {
  const { bytes, position } = reader;
  reader.position = position + length;
  return (
    (length <= SHORT_TO_READ ? ascii(bytes, position, length) : undefined) ??
    utf8(viewOf(bytes, position, length))
  );
}

/** A third faster than `subarray`, which has to find out whether `bytes` is a Buffer. */
function viewOf(bytes: Uint8Array, start: number, length: number): Uint8Array {
  return new Uint8Array(bytes.buffer, bytes.byteOffset + start, length);
}

function utf8(bytes: Uint8Array, isCopy?: boolean): string | undefined {
  // `ignoreBOM` keeps a leading U+FEFF, which is text like any other here.
  decoder ??= new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  try {
    return decoder.decode(bytes);
  } catch {
    // A browser also refuses a view of a shared or resizable buffer, but not a copy of it.
    return isCopy ? undefined : utf8(bytes.slice(), true);
  }
}

/**
 * Undefined unless the bytes are ASCII. One call of `fromCharCode` with the exact number of
 * arguments makes a string several times as fast as a loop does, or a spread.
 */
function ascii(bytes: Uint8Array, at: number, length: number): string | undefined {
  const text = String.fromCharCode;
  if (length < 1) return "";
  const a = bytes[at++];
  if (a > 0x7f) return undefined;
  if (length < 2) return text(a);
  const b = bytes[at++];
  if (b > 0x7f) return undefined;
  if (length < 3) return text(a, b);
  const c = bytes[at++];
  if (c > 0x7f) return undefined;
  if (length < 4) return text(a, b, c);
  const d = bytes[at++];
  if (d > 0x7f) return undefined;
  if (length < 5) return text(a, b, c, d);
  const e = bytes[at++];
  if (e > 0x7f) return undefined;
  if (length < 6) return text(a, b, c, d, e);
  const f = bytes[at++];
  if (f > 0x7f) return undefined;
  if (length < 7) return text(a, b, c, d, e, f);
  const g = bytes[at++];
  if (g > 0x7f) return undefined;
  if (length < 8) return text(a, b, c, d, e, f, g);
  const h = bytes[at++];
  if (h > 0x7f) return undefined;
  if (length < 9) return text(a, b, c, d, e, f, g, h);
  const i = bytes[at++];
  if (i > 0x7f) return undefined;
  if (length < 10) return text(a, b, c, d, e, f, g, h, i);
  const j = bytes[at++];
  if (j > 0x7f) return undefined;
  if (length < 11) return text(a, b, c, d, e, f, g, h, i, j);
  const k = bytes[at++];
  if (k > 0x7f) return undefined;
  if (length < 12) return text(a, b, c, d, e, f, g, h, i, j, k);
  const l = bytes[at++];
  if (l > 0x7f) return undefined;
  if (length < 13) return text(a, b, c, d, e, f, g, h, i, j, k, l);
  const rest = ascii(bytes, at, length - 12);
  return rest && text(a, b, c, d, e, f, g, h, i, j, k, l) + rest;
}
