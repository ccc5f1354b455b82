import type { Index, Key } from "../trail.ts";
import { SHORT_TO_WRITE } from "../tuning.ts";
import { isBytes } from "../values.ts";
import { makeRoom, mismatch, prependPair, type Writer } from "./writer.ts";

let encoder: TextEncoder | undefined;

export function writeString(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  if (typeof value !== "string") {
    mismatch(writer, "a string", value, key, index);
    return;
  }
  // No UTF-16 unit takes more than three bytes. A lone surrogate becomes U+FFFD.
  const end = makeRoom(writer, 3 * value.length);
  const { bytes } = writer;
  writer.position =
    value.length > SHORT_TO_WRITE ? putNatively(bytes, end, value) : putAscii(bytes, end, value);
  prependPair(writer, tag, end - writer.position);
}

export function writeBytes(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  if (!isBytes(value)) {
    mismatch(writer, "a Uint8Array", value, key, index);
    return;
  }
  const { length } = value;
  writer.position = makeRoom(writer, length) - length;
  writer.bytes.set(value, writer.position);
  prependPair(writer, tag, length);
}

export function isEmptyBytes(value: unknown): boolean {
  return isBytes(value) && value.length === 0;
}

// These three put the text before `end`, and return where it starts. Each passes on to the next
// what it cannot do.

/** ASCII takes a byte for each unit, so the guess is written straight into its place. */
function putAscii(bytes: Uint8Array, end: number, text: string): number {
  const start = end - text.length;
  let union = 0;
  for (let at = 0; at < text.length; at++) {
    // `text.charCodeAt` is a slow lookup once sliced, joined and flat strings have all passed here.
    const unit = String.prototype.charCodeAt.call(text, at);
    bytes[start + at] = unit;
    union |= unit;
  }
  return union > 0x7f ? putAccented(bytes, end, text) : start;
}

/** Anything but surrogates. It saves a tenth on records in which some names have accents. */
function putAccented(bytes: Uint8Array, end: number, text: string): number {
  let position = end;
  for (let at = text.length - 1; at >= 0; at--) {
    let unit = String.prototype.charCodeAt.call(text, at);
    if (unit >> 11 === 0x1b) return putNatively(bytes, end, text);
    if (unit > 0x7f) {
      bytes[--position] = 0x80 | (unit & 0x3f);
      if (unit > 0x7ff) bytes[--position] = 0x80 | ((unit >> 6) & 0x3f);
      unit = unit > 0x7ff ? 0xe0 | (unit >> 12) : 0xc0 | (unit >> 6);
    }
    bytes[--position] = unit;
  }
  return position;
}

/** Encodes into room for the worst case, and then closes the gap. */
function putNatively(bytes: Uint8Array, end: number, text: string): number {
  const start = end - 3 * text.length;
  encoder ??= new TextEncoder();
  const size = encoder.encodeInto(text, new Uint8Array(bytes.buffer, start, end - start)).written;
  bytes.copyWithin(end - size, start, start + size);
  return end - size;
}
