import { isEmptyBytes } from "../encode/strings.ts";
import { SHORT_TO_WRITE } from "../tuning.ts";
import { putLongText, putText } from "../utf8.ts";
import { copy, isBytes } from "../values.ts";
import { giveUp } from "./give-up.ts";
import { bytes, native, needRoom } from "./output.ts";
import { putPair } from "./put.ts";

export function putBytes(position: number, tag: number, value: unknown): number {
  if (!isBytes(value) || !(value.length > 0 || isEmptyBytes(value))) giveUp();
  const { length } = value;
  needRoom(position, length);
  copy(value, 0, length, bytes, position - length);
  return putPair(position - length, tag, length);
}

export function putString(position: number, tag: number, value: unknown): number {
  if (typeof value !== "string") giveUp();
  // No UTF-16 unit takes more than three bytes.
  needRoom(position, 3 * value.length);
  const start =
    value.length > SHORT_TO_WRITE
      ? putNatively(bytes, position, value)
      : putText(bytes, position, value);
  return putPair(start, tag, position - start);
}

function putNatively(bytes: Uint8Array, end: number, text: string): number {
  if (!native?.utf8Write) return putLongText(bytes, end, text);
  const start = end - 3 * text.length;
  const size = native.utf8Write(text, start, end - start);
  bytes.copyWithin(end - size, start, start + size);
  return end - size;
}
