import type { Index, Key } from "../trail.ts";
import { isBytes } from "../values.ts";
import { claim, mismatch, prependVarint, type Writer } from "./writer.ts";

/** Up to this length, copying ASCII by hand beats the call into `TextEncoder`. */
const SHORT = 48;

let encoder: TextEncoder | undefined;

export function writeString(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  if (typeof value !== "string") mismatch(writer, "a string", value, key, index);
  else prependVarint(writer, prependText(writer, value));
  prependVarint(writer, tag);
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
  const start = claim(writer, value.length);
  writer.bytes.set(value, start);
  prependVarint(writer, value.length);
  prependVarint(writer, tag);
}

export function isEmptyBytes(value: unknown): boolean {
  return isBytes(value) && value.length === 0;
}

/** Returns the size in bytes. A lone surrogate becomes U+FFFD. */
function prependText(writer: Writer, text: string): number {
  const { length } = text;
  // ASCII takes a byte for each unit, and so can be written straight into its place.
  const start = claim(writer, length);
  if (length <= SHORT && copyAscii(text, writer.bytes, start)) return length;
  encoder ??= new TextEncoder();
  if (length > SHORT) {
    const { read } = encoder.encodeInto(text, writer.bytes.subarray(start, start + length));
    if (read === length) return length;
  }
  // No unit takes more than three bytes. Encode into that much, then close the gap.
  const roomy = claim(writer, 2 * length);
  const end = roomy + 3 * length;
  const size = encoder.encodeInto(text, writer.bytes.subarray(roomy, end)).written;
  writer.bytes.copyWithin(end - size, roomy, roomy + size);
  writer.position = end - size;
  return size;
}

function copyAscii(text: string, bytes: Uint8Array, start: number): boolean {
  const { length } = text;
  for (let at = 0; at < length; at++) {
    // `text.charCodeAt` is a slow lookup once sliced, joined and flat strings have all passed here.
    const unit = String.prototype.charCodeAt.call(text, at);
    if (unit > 0x7f) return false;
    bytes[start + at] = unit;
  }
  return true;
}
