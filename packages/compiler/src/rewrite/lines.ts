// Lays out the pieces of one statement, or of a block's head.

import type { Piece } from "./pieces.ts";

export const WIDTH = 100;
export const INDENT = "  ";

/** The lines of the result. The last may still be added to. */
export class Lines {
  readonly #done: string[] = [];
  /** The indent of the last line. */
  indent = "";
  #current = "";
  /** The last line ends in a line comment, so nothing more can be added to it. */
  #isClosed = false;

  get width(): number {
    return this.#current.length;
  }

  /** The last line has only its indent. */
  get isBlank(): boolean {
    return this.#current.length === this.indent.length;
  }

  /** `breaks` of 2 or more leave a blank line. */
  startLine(indent: string, breaks = 1): void {
    if (!this.isBlank) {
      this.#done.push(this.#current);
      if (breaks > 1) this.#done.push("");
    }
    this.indent = indent;
    this.#current = indent;
    this.#isClosed = false;
  }

  /** `indent` is for a new line, if one is needed. */
  add(
    { text, isComment, isGlued }: Pick<Piece, "text" | "isComment" | "isGlued">,
    indent: string,
  ): void {
    if (this.#isClosed) this.startLine(indent);
    const shown = isComment ? tidy(text, this.indent) : text;
    this.#current += (this.isBlank || isGlued ? "" : " ") + shown;
    this.#isClosed = isComment && text.startsWith("//");
  }

  text(lineEnd: string): string {
    this.startLine("");
    return this.#done.map((line) => line + lineEnd).join("");
  }
}

/** A block comment with a star on each line moves with its indentation. Any other stays as it is. */
function tidy(comment: string, indent: string): string {
  if (comment.startsWith("//")) return comment.trimEnd();
  const hasStars = !/[\r\n](?![ \t]*\*|(?<=\r)\n)/.test(comment);
  return hasStars ? comment.replace(/(?<=[\r\n])[ \t]*(?=\*)/g, `${indent} `) : comment;
}

/**
 * The pieces' width on one line, or infinity if one is a comment. It stops counting once past
 * `WIDTH`.
 */
export function flatWidth(pieces: Piece[], from: number, to: number): number {
  let width = 0;
  for (let at = from; at < to && width <= WIDTH; at++) {
    const { text, isComment, isGlued } = pieces[at] as Piece;
    if (isComment) return Infinity;
    width += (isGlued ? 0 : 1) + text.length;
  }
  return width;
}

/**
 * Adds the pieces on one line if they fit. Otherwise each item gets its own line, and the same
 * applies to nested brackets.
 */
export function addPhrase(lines: Lines, pieces: Piece[], indent: string): void {
  const closers = findClosers(pieces);

  const addRange = (from: number, to: number, inner: string, breaks: boolean): void => {
    for (let at = from; at < to; at++) {
      const piece = pieces[at] as Piece;
      const startsLine = piece.isComment
        ? piece.breaksBefore > 0
        : piece.startsItem && !followsLeadingComment(pieces, at);
      if (breaks && startsLine)
        lines.startLine(
          inner,
          piece.isComment || pieces[at - 1]?.isComment ? piece.breaksBefore : 1,
        );
      const closer = closers.get(at);
      // The 1 is for the comma or semicolon after it.
      const isBroken =
        closer !== undefined &&
        breaks &&
        lines.width + flatWidth(pieces, at, closer + 1) + 1 > WIDTH &&
        hasItems(pieces, at, closer);
      const outer = lines.indent;
      lines.add(piece, inner);
      if (closer === undefined) continue;
      addRange(at + 1, closer, isBroken ? outer + INDENT : inner, isBroken);
      if (isBroken) lines.startLine(outer);
      lines.add(pieces[closer] as Piece, inner);
      at = closer;
    }
  };
  // Subtract 1, since `flatWidth` counts a space before the first piece.
  addRange(
    0,
    pieces.length,
    indent + INDENT,
    lines.width - 1 + flatWidth(pieces, 0, pieces.length) > WIDTH,
  );
}

/** A comment that starts the item's line belongs with it. */
function followsLeadingComment(pieces: Piece[], at: number): boolean {
  let first = at;
  while (pieces[first]?.breaksBefore === 0 && pieces[first - 1]?.isComment) first--;
  return first < at && (pieces[first]?.breaksBefore ?? 0) > 0;
}

/** Whether the brackets hold a list of items. Those around an extension's name do not. */
function hasItems(pieces: Piece[], opener: number, closer: number): boolean {
  for (let at = opener + 1; at < closer; at++) {
    if (!pieces[at]?.isComment) return pieces[at]?.startsItem === true;
  }
  return false;
}

function findClosers(pieces: Piece[]): Map<number, number> {
  const closers = new Map<number, number>();
  const open: number[] = [];
  pieces.forEach(({ nesting }, at) => {
    if (nesting > 0) open.push(at);
    else if (nesting < 0) closers.set(open.pop() as number, at);
  });
  return closers;
}
