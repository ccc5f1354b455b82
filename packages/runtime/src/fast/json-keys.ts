// Detects duplicate keys, of which `JSON.parse` silently keeps the last. Generated code counts the
// keys that it reads, and the count is compared with that of the text.

/** In UTF-16 units. A shorter text is not worth the call into `TextEncoder`. */
const MIN_FOR_BYTES = 200;
const CHUNK = 8192;

let scratch: { encoder: TextEncoder; bytes: Uint8Array; view: DataView } | undefined;

/** Whether the text has exactly `count` keys. It must be valid JSON with at least that many. */
export function hasNoMoreKeys(text: string, count: number): boolean {
  const hasBytes = text.length >= MIN_FOR_BYTES && globalThis.TextEncoder?.prototype.encodeInto;
  return (hasBytes && maxKeyCount(text) === count) || countKeys(text) === count;
}

/**
 * An upper bound on the number of keys: the colons that follow a quote or white space. It reads
 * four bytes at a time without branching, and takes a fifth of the time of `countKeys`.
 */
function maxKeyCount(text: string): number {
  if (scratch === undefined) {
    const bytes = new Uint8Array(3 * (CHUNK + 1) + 4);
    scratch = { encoder: new TextEncoder(), bytes, view: new DataView(bytes.buffer) };
  }
  const { encoder, bytes, view } = scratch;
  let count = 0;
  for (let start = 0; start < text.length; start += CHUNK) {
    // Chunks overlap by a character, which is only looked at as the one before another.
    const { written } = encoder.encodeInto(text.slice(start, start + CHUNK + 1), bytes);
    view.setInt32(written, 0);
    for (let at = 1; at < written; at += 4) {
      // These leave the top bit of a byte clear if it is a colon, and if it is no greater than a quote.
      const word = view.getInt32(at, true) ^ 0x3a3a3a3a;
      const before = view.getInt32(at - 1, true);
      const misses =
        ((word & 0x7f7f7f7f) + 0x7f7f7f7f) | word | ((before & 0x7f7f7f7f) + 0x5d5d5d5d) | before;
      count += Math.imul((~misses >>> 7) & 0x01010101, 0x01010101) >>> 24;
    }
  }
  return count;
}

/** The exact number of keys: the strings that a colon follows. */
function countKeys(text: string): number {
  let count = 0;
  for (let at = text.indexOf('"'); at >= 0; at = text.indexOf('"', at)) {
    do at = text.indexOf('"', at + 1);
    while (isEscaped(text, at));
    do at++;
    while (text.charCodeAt(at) <= 32);
    if (text[at] === ":") count++;
  }
  return count;
}

function isEscaped(text: string, at: number): boolean {
  let start = at;
  while (text[start - 1] === "\\") start--;
  return (at - start) % 2 === 1;
}
