// Text to and from UTF-8. Hermes and Jest's jsdom lack `TextDecoder` or `TextEncoder`, so all that
// those do can also be done without them.

let encoder: TextEncoder | undefined;
let decoder: TextDecoder | undefined;

/**
 * Puts the text before `end`, where there is room for three bytes a unit, and returns where it
 * starts. A lone surrogate becomes U+FFFD.
 */
export function putText(bytes: Uint8Array, end: number, text: string): number {
  for (let at = text.length - 1; at >= 0; at--) {
    // `text.charCodeAt` is a slow lookup once sliced, joined and flat strings have all passed here.
    let point = String.prototype.charCodeAt.call(text, at);
    if (point > 0x7f) {
      if (point >> 11 === 0x1b) {
        point = text.codePointAt(at - 1) as number;
        if (point > 0xffff) at--;
        else point = 0xfffd;
      }
      // Each continuation byte leaves one bit less in the lead byte.
      let limit = 0x40;
      for (; point >= limit; limit >>= 1, point >>= 6) bytes[--end] = 0x80 | (point & 0x3f);
      point |= -2 * limit;
    }
    bytes[--end] = point;
  }
  return end;
}

/**
 * As `putText`, with `TextEncoder`. That writes at the start of the room, so the text is then
 * moved.
 */
export function putLongText(bytes: Uint8Array, end: number, text: string): number {
  encoder ??= globalThis.TextEncoder && new TextEncoder();
  if (!encoder?.encodeInto) return putText(bytes, end, text);
  const start = end - 3 * text.length;
  const size = encoder.encodeInto(text, new Uint8Array(bytes.buffer, start, end - start)).written;
  bytes.copyWithin(end - size, start, start + size);
  return end - size;
}

/** Undefined if the bytes are not UTF-8, unless there is a `replacement` for the faulty ones. */
export function textOf(bytes: Uint8Array, replacement?: number): string | undefined {
  try {
    // `ignoreBOM` keeps a leading U+FEFF, which is text like any other here.
    decoder ??=
      globalThis.TextDecoder && new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
    if (decoder) return decoder.decode(bytes);
  } catch {
    // Besides bad bytes, a browser refuses a view of a shared buffer, and a polyfill refuses `fatal`.
  }
  const characters: string[] = [];
  for (let at = 0; at < bytes.length; ) {
    let point: number | undefined = bytes[at++];
    if (point > 0x7f) {
      let missing = point > 0xef ? 3 : point > 0xdf ? 2 : 1;
      // The second byte's range rules out long forms, surrogates, and what lies past U+10FFFF.
      let least = point === 0xe0 ? 0xa0 : point === 0xf0 ? 0x90 : 0x80;
      let most =
        point < 0xc2 || point > 0xf4 ? 0 : point === 0xed ? 0x9f : point === 0xf4 ? 0x8f : 0xbf;
      for (
        point &= 0x3f >> missing;
        missing && bytes[at] >= least && bytes[at] <= most;
        missing--
      ) {
        point = (point << 6) | (bytes[at++] & 0x3f);
        least = 0x80;
        most = 0xbf;
      }
      if (missing) point = replacement;
    }
    if (point === undefined) return undefined;
    characters.push(String.fromCodePoint(point));
  }
  return characters.join("");
}
