// The escapes of text format's strings, in both directions.

import { putText } from "../../utf8.ts";

const ESCAPE = /([0-7]{1,3})|x([\da-fA-F]{1,2})|u([\da-fA-F]{4})|U([\da-fA-F]{8})|[abfnrtv?"'\\]/y;
const CONTROLS: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };
const SHORT: Record<string, string> = { "\n": "n", "\r": "r", "\t": "t", '"': '"', "\\": "\\" };
/** By the length of a UTF-8 sequence, the first code point that needs it. */
const LEAST_POINT = [0, 0, 0x80, 0x800, 0x10000];

export function utf8Of(text: string): Uint8Array {
  const room = new Uint8Array(3 * text.length);
  return room.subarray(putText(room, room.length, text));
}

/** Adds the bytes of the escape that follows a backslash. Returns its end, unless it is invalid. */
export function readEscape(text: string, start: number, bytes: number[]): number | undefined {
  ESCAPE.lastIndex = start;
  const [whole, octal, hex, short, long] = ESCAPE.exec(text) ?? [];
  if (whole === undefined) return undefined;
  if (short ?? long) {
    const point = Number.parseInt(short ?? long, 16);
    // The conformance suite wants even a pair of surrogates refused.
    if (!isCharacter(point)) return undefined;
    bytes.push(...utf8Of(String.fromCodePoint(point)));
  } else if (octal ?? hex) {
    const byte = Number.parseInt(octal ?? hex, octal ? 8 : 16);
    if (byte > 0xff) return undefined;
    bytes.push(byte);
  } else {
    bytes.push(CONTROLS[whole] ?? whole.charCodeAt(0));
  }
  return start + whole.length;
}

export function quoteText(text: string): string {
  return `"${escapeText(text)}"`;
}

/** Quotes bytes. Valid UTF-8 among them is shown as text. */
export function quoteBytes(bytes: Uint8Array): string {
  let result = '"';
  let run = "";
  for (let at = 0; at < bytes.length; ) {
    const lead = bytes[at];
    const length = lead < 0x80 ? 1 : Math.clz32(~lead << 24);
    const point = lead < 0x80 ? lead : pointAt(bytes, at, length);
    if (point === undefined) {
      result += `${escapeText(run)}\\x${lead.toString(16)}`;
      run = "";
      at++;
    } else {
      run += String.fromCodePoint(point);
      at += length;
    }
  }
  return `${result}${escapeText(run)}"`;
}

function pointAt(bytes: Uint8Array, start: number, length: number): number | undefined {
  if (length < 2 || length > 4) return undefined;
  let point = bytes[start] & (0x7f >> length);
  for (let at = start + 1; at < start + length; at++) {
    if (bytes[at] >> 6 !== 2) return undefined;
    point = (point << 6) | (bytes[at] & 0x3f);
  }
  return point >= LEAST_POINT[length] && isCharacter(point) ? point : undefined;
}

function isCharacter(point: number): boolean {
  return point < 0xd800 || (point > 0xdfff && point <= 0x10ffff);
}

function escapeText(text: string): string {
  return text.replace(/[^ !#-[\]-~\xa0-\uffff]/g, (character) => {
    const hex = character.charCodeAt(0).toString(16).padStart(2, "0");
    // `\x` stands for a byte, and the controls from U+0080 on take two.
    return `\\${SHORT[character] ?? (character < "\x80" ? `x${hex}` : `u00${hex}`)}`;
  });
}
