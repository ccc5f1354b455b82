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
  const start = end - value.length;
  // ASCII takes a byte for each unit, so the guess is written straight into its place.
  let union = value.length > SHORT_TO_WRITE ? 0x80 : 0;
  for (let at = 0; at < value.length && union < 0x80; at++) {
    const unit = String.prototype.charCodeAt.call(value, at);
    bytes[start + at] = unit;
    union |= unit;
  }
  writer.position = union < 0x80 ? start : putNatively(bytes, end, value);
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

/** Encodes into room for the worst case, and then closes the gap. */
export function putNatively(bytes: Uint8Array, end: number, text: string): number {
  const start = end - 3 * text.length;
  encoder ??= new TextEncoder();
  const size = encoder.encodeInto(text, new Uint8Array(bytes.buffer, start, end - start)).written;
  bytes.copyWithin(end - size, start, start + size);
  return end - size;
}
