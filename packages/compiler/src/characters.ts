// Characters that come from pasting and from old editors, and not from what anyone meant to write.

/** How a host hands over a byte that is not UTF-8: as U+DC00 plus the byte, which is no character. */
export const LEGACY_BYTE: RegExp = /[\udc80-\udcff]/u;

/** The no-break spaces that text pasted from web pages and word processors has. */
export const NO_BREAK_SPACE: RegExp = /[\u00a0\u2007\u202f]/;

/**
 * The pattern of a string with backslash escapes. An unclosed string matches to the end of its
 * line, so that the search never restarts inside it. It is lazy, since a greedy pattern would use
 * stack for each escape.
 */
export function quotedBy(quote: string): string {
  return String.raw`${quote}[^\r\n]*?(?:(?<!\\)(?:\\\\)*${quote}|(?![^\r\n]))`;
}

/** Matches a string or a comment, in protobuf or C++. */
export const QUOTED_OR_COMMENT: RegExp = new RegExp(
  String.raw`${quotedBy('"')}|${quotedBy("'")}|//[^\r\n]*|/\*[^]*?(?:\*/|$)`,
  "g",
);

const UNUSUAL = new RegExp(`${LEGACY_BYTE.source}|${NO_BREAK_SPACE.source}`, "gu");

/** Replaces no-break spaces by spaces, and bytes that are not UTF-8 by U+FFFD. */
export function plainComment(text: string): string {
  return text.replace(UNUSUAL, (character) => (NO_BREAK_SPACE.test(character) ? " " : "\ufffd"));
}

/** Applies `plainComment` to code that is copied into an output, except inside its strings. */
export function plainCode(text: string): string {
  if (text.search(UNUSUAL) < 0) return text;
  const pieces = new RegExp(`${QUOTED_OR_COMMENT.source}|${NO_BREAK_SPACE.source}`, "g");
  return text.replace(pieces, (piece) => (/^["']/.test(piece) ? piece : plainComment(piece)));
}
