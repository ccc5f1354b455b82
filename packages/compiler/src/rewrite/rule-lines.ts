// Lays out the rules of one statement.

import { flatWidth, INDENT, type Lines, WIDTH } from "./lines.ts";
import type { Piece } from "./pieces.ts";

/** The tokens after which a line may break, the most preferred first. */
const SEPARATORS = [",", "||", "&&"];

/**
 * Adds the pieces on one line if they fit. If not, they keep their line breaks, and get more where
 * a line would be too long. A line is indented past the one that opened its brackets.
 */
export function addRules(lines: Lines, pieces: Piece[], indent: string): void {
  // `flatWidth` counts a space before the first piece, which the start of a line does not have.
  const roomLeft = (): number => WIDTH - lines.width + (lines.isBlank ? 1 : 0);
  const isBroken = flatWidth(pieces, 0, pieces.length) > roomLeft();
  const ranks = rankBreaks(pieces);
  /** The indent of the line on which each open bracket stands. */
  const open: string[] = [];
  let followsLineStart = false;

  /**
   * Whether the pieces up to the next break point of this rank or better fit on the current line.
   */
  const fits = (from: number, rank: number): boolean => {
    let to = from + 1;
    for (; to < Math.min(pieces.length, from + WIDTH); to++) {
      const piece = pieces[to] as Piece;
      if (piece.isComment || keepsBreak(pieces, to) || (ranks[to] ?? Infinity) <= rank) break;
    }
    return flatWidth(pieces, from, to) <= roomLeft();
  };

  pieces.forEach((piece, at) => {
    const inner = piece.nesting < 0 ? `${open.pop()}` : (open.at(-1) ?? indent) + INDENT;
    const rank = ranks[at];
    // An operator that starts a line is not left alone on it.
    const overflows = rank !== undefined && !followsLineStart && !fits(at, rank);
    if (isBroken && !lines.isBlank && (keepsBreak(pieces, at) || overflows)) lines.startLine(inner);
    followsLineStart = lines.isBlank;
    lines.add(piece, inner);
    if (piece.nesting > 0) open.push(lines.indent);
  });
}

/**
 * Whether the source's line break before the piece is kept. It is not kept before `;`, `,`, or the
 * parenthesis of a call or a `check`.
 */
function keepsBreak(pieces: Piece[], at: number): boolean {
  const { text, breaksBefore } = pieces[at] as Piece;
  const before = pieces[at - 1]?.text ?? "";
  const isCall = text === "(" && /^\w+$/.test(before);
  return breaksBefore > 0 && !/^[;,]$/.test(text) && !isCall;
}

/** Ranks the line break before each piece: lower is better, and undefined forbids it. */
function rankBreaks(pieces: Piece[]): (number | undefined)[] {
  let depth = 0;
  return pieces.map(({ text, isComment, nesting }, at) => {
    const level = depth;
    depth += nesting;
    if (isComment || nesting < 0) return undefined;
    // Outside the parentheses, a line may break only before `check` or a string of the message.
    if (level === 0) return text === "check" ? 0 : /^["']/.test(text) ? 1 : undefined;
    const separator = SEPARATORS.indexOf(pieces[at - 1]?.text ?? "");
    return separator < 0 ? undefined : level * SEPARATORS.length + separator;
  });
}
