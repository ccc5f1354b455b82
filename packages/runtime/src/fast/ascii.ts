/**
 * Undefined unless the bytes are ASCII. One call of `fromCharCode` with the exact number of
 * arguments makes a string several times as fast as a loop does, or a spread.
 */
export function ascii(bytes: Uint8Array, at: number, length: number): string | undefined {
  const text = String.fromCharCode;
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
