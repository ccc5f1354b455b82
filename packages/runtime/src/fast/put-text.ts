import { putNatively } from "../encode/strings.ts";
import { SHORT_TO_WRITE } from "../tuning.ts";
import { copy, isBytes } from "../values.ts";
import { giveUp } from "./give-up.ts";
import { bytes, native, needRoom } from "./output.ts";
import { putPair } from "./put.ts";

export function putBytes(position: number, tag: number, value: unknown): number {
  if (!isBytes(value)) giveUp();
  const { length } = value;
  needRoom(position, length);
  copy(value, 0, length, bytes, position - length);
  return putPair(position - length, tag, length);
}

export function putString(position: number, tag: number, value: unknown): number {
  if (typeof value !== "string") giveUp();
  // No UTF-16 unit takes more than three bytes.
  needRoom(position, 3 * value.length);
  const start = putText(bytes, position, value);
  return putPair(start, tag, position - start);
}

/** Puts the text before `end`, where there is room for the worst case, and returns where it starts. */
function putText(bytes: Uint8Array, end: number, text: string): number {
  if (text.length > SHORT_TO_WRITE) return putLongText(bytes, end, text);
  let position = end;
  for (let at = text.length - 1; at >= 0; at--) {
    // `text.charCodeAt` is a slow lookup once sliced, joined and flat strings have all passed here.
    let unit = String.prototype.charCodeAt.call(text, at);
    if (unit > 0x7f) {
      if (unit >> 11 === 0x1b) return putLongText(bytes, end, text);
      bytes[--position] = 0x80 | (unit & 0x3f);
      if (unit > 0x7ff) bytes[--position] = 0x80 | ((unit >> 6) & 0x3f);
      unit = unit > 0x7ff ? 0xe0 | (unit >> 12) : 0xc0 | (unit >> 6);
    }
    bytes[--position] = unit;
  }
  return position;
}

function putLongText(bytes: Uint8Array, end: number, text: string): number {
  if (!native?.utf8Write) return putNatively(bytes, end, text);
  const start = end - 3 * text.length;
  const size = native.utf8Write(text, start, end - start);
  bytes.copyWithin(end - size, start, start + size);
  return end - size;
}
