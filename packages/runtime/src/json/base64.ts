// `atob` and `btoa` go through a string of bytes, are slow in Node, and are missing in Hermes.

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

export function toBase64(bytes: Uint8Array): string {
  const { length } = bytes;
  let text = "";
  for (let at = 0; at < length; at += 3) {
    const left = length - at;
    const bits =
      (bytes[at] << 16) | (left > 1 ? bytes[at + 1] << 8 : 0) | (left > 2 ? bytes[at + 2] : 0);
    text += String.fromCharCode(
      DIGITS.charCodeAt(bits >> 18),
      DIGITS.charCodeAt((bits >> 12) & 63),
      left > 1 ? DIGITS.charCodeAt((bits >> 6) & 63) : 61,
      left > 2 ? DIGITS.charCodeAt(bits & 63) : 61,
    );
  }
  return text;
}

/** One more than each digit's value, by its character code. */
let values: Uint8Array | undefined;

/** It takes the URL alphabet too, and needs no padding. Undefined if the text is not base64. */
export function fromBase64(text: string): Uint8Array | undefined {
  values ??= Uint8Array.from({ length: 128 }, (_, code) => {
    const digit = String.fromCharCode(code);
    return 1 + DIGITS.indexOf(digit === "-" ? "+" : digit === "_" ? "/" : digit);
  });
  let { length } = text;
  for (let pads = 0; pads < 2 && text.charCodeAt(length - 1) === 61; pads++) length--;
  const bytes = new Uint8Array(Math.floor(length * 0.75));
  let isValid = length % 4 !== 1;
  for (let at = 0, bits = 0, size = 0; at < length && isValid; at++) {
    const value = values[text.charCodeAt(at)];
    isValid = value > 0;
    bits = (bits << 6) | (value - 1);
    if (at & 3) bytes[size++] = bits >> (6 - 2 * (at & 3));
  }
  if (isValid) return bytes;
  // Mail and PEM break base64 into lines.
  return /[ \t\r\n]/.test(text) ? fromBase64(text.replace(/[ \t\r\n]/g, "")) : undefined;
}
