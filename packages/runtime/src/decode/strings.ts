import type { Index, Key } from "../trail.ts";
import { illFormed, type Reader } from "./reader.ts";
import { readLength } from "./varints.ts";

/** Up to this length, building an ASCII string by hand beats the call into `TextDecoder`. */
const SHORT = 32;

let decoder: TextDecoder | undefined;
let lenientDecoder: TextDecoder | undefined;

export function readString(reader: Reader, key: Key, index?: Index): string {
  const length = readLength(reader, key, index);
  return readText(reader, length) ?? illFormed("the string is not valid UTF-8", key, index);
}

/** Checks an extension's string, and leaves it to be kept with the unknown fields. */
export function checkExtensionString(reader: Reader, name: string): void {
  const { position } = reader;
  readString(reader, undefined, name);
  reader.position = position;
}

/** As proto2 has it, which does not check. What is not UTF-8 becomes U+FFFD. */
export function readLenientString(reader: Reader, key: Key, index?: Index): string {
  const length = readLength(reader, key, index);
  const text = readText(reader, length);
  if (text !== undefined) return text;
  lenientDecoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
  return lenientDecoder.decode(
    new Uint8Array(reader.bytes.subarray(reader.position - length, reader.position)),
  );
}

function readText(reader: Reader, length: number): string | undefined {
  const { bytes, position } = reader;
  const end = position + length;
  reader.position = end;
  if (length <= SHORT && isAscii(bytes, position, end)) return ascii(bytes, position, end);
  const view = bytes.subarray(position, end);
  // A browser also refuses a view of a shared or resizable buffer, but not a copy of it.
  return utf8(view) ?? utf8(new Uint8Array(view));
}

function utf8(bytes: Uint8Array): string | undefined {
  // `ignoreBOM` keeps a leading U+FEFF, which is text like any other here.
  decoder ??= new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  try {
    return decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

export function readBytes(reader: Reader, key: Key, index?: Index): Uint8Array {
  const length = readLength(reader, key, index);
  const start = reader.position;
  reader.position += length;
  // Not `slice`: on a Node Buffer that gives a view.
  return new Uint8Array(reader.bytes.subarray(start, reader.position));
}

function isAscii(bytes: Uint8Array, start: number, end: number): boolean {
  let union = 0;
  for (let at = start; at < end; at++) union |= bytes[at];
  return union < 0x80;
}

/** Makes up to eight characters a call, since each call and each join allocates a string. */
function ascii(bytes: Uint8Array, start: number, end: number): string {
  let text = "";
  let at = start;
  // biome-ignore format: one argument a line hides the pattern
  for (; at + 8 <= end; at += 8) {
    text += String.fromCharCode(
      bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3],
      bytes[at + 4], bytes[at + 5], bytes[at + 6], bytes[at + 7],
    );
  }
  if (at + 4 <= end) {
    text += String.fromCharCode(bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]);
    at += 4;
  }
  if (at + 3 === end) return text + String.fromCharCode(bytes[at], bytes[at + 1], bytes[at + 2]);
  if (at + 2 === end) return text + String.fromCharCode(bytes[at], bytes[at + 1]);
  return at === end ? text : text + String.fromCharCode(bytes[at]);
}
