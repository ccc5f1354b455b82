import { copyOf } from "../decode/strings.ts";
import { SHORT_TO_READ } from "../tuning.ts";
import { textOf } from "../utf8.ts";
import { ascii } from "./ascii.ts";
import { giveUp } from "./give-up.ts";
import { cachedString, input } from "./repeats.ts";

export function getBytes(bytes: Uint8Array, start: number, end: number): Uint8Array {
  return end <= bytes.length ? copyOf(bytes, start, end) : giveUp();
}

/** What is not UTF-8 is left to the interpreter, which knows whether the field allows it. */
export function getString(bytes: Uint8Array, start: number, end: number): string {
  if (!(end <= bytes.length)) giveUp();
  return input && end - start >= 4
    ? cachedString(input, bytes, start, end, decodeText)
    : decodeText(bytes, start, end);
}

function decodeText(bytes: Uint8Array, start: number, end: number): string {
  if (end - start > SHORT_TO_READ) return longText(bytes, start, end);
  if (start === end) return "";
  const text = bytes[start] > 0x7f ? undefined : ascii(bytes, start, end - start);
  return text ?? shortText(bytes, start, end);
}

interface NodeBuffer {
  utf8Slice?(start: number, end: number): string;
}

function longText(bytes: Uint8Array, start: number, end: number): string {
  // A Buffer's own decoder needs no view, but silently replaces invalid UTF-8 with U+FFFD.
  const text = (bytes as NodeBuffer).utf8Slice?.(start, end);
  if (text !== undefined && !text.includes("\ufffd")) return text;
  return textOf(new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start)) ?? giveUp();
}

const units = /* @__PURE__ */ new Uint16Array(SHORT_TO_READ);
/** A reusable array for each length, to pass to `fromCharCode`. */
const argumentLists: number[][] = [];

/** For a few characters, this is several times as fast as the call into `TextDecoder`. */
function shortText(bytes: Uint8Array, position: number, end: number): string {
  let count = 0;
  while (position < end) {
    let unit = bytes[position++];
    if (unit > 0x7f) {
      // Each continuation byte, without its mark, is below 0x40.
      const second = bytes[position++] ^ 0x80;
      if (unit < 0xe0) {
        if (unit < 0xc2 || second > 0x3f) giveUp();
        unit = ((unit & 0x1f) << 6) | second;
      } else {
        const third = bytes[position++] ^ 0x80;
        if ((second | third) > 0x3f) giveUp();
        if (unit < 0xf0) {
          unit = ((unit & 0x0f) << 12) | (second << 6) | third;
          if (unit < 0x800 || unit >> 11 === 0x1b) giveUp();
        } else {
          const fourth = bytes[position++] ^ 0x80;
          const point = ((unit & 0x0f) << 18) | (second << 12) | (third << 6) | fourth;
          if (fourth > 0x3f || point < 0x10000 || point > 0x10ffff) giveUp();
          units[count++] = 0xd7c0 + (point >> 10);
          unit = 0xdc00 | (point & 0x3ff);
        }
      }
    }
    units[count++] = unit;
  }
  if (position > end) giveUp();
  if (count === 1) return String.fromCharCode(units[0]);
  if (count === 2) return String.fromCharCode(units[0], units[1]);
  if (count === 3) return String.fromCharCode(units[0], units[1], units[2]);
  if (count === 4) return String.fromCharCode(units[0], units[1], units[2], units[3]);
  argumentLists[count] ??= Array.from({ length: count }, () => 0);
  const list = argumentLists[count];
  for (let at = 0; at < count; at++) list[at] = units[at];
  return String.fromCharCode.apply(undefined, list);
}
