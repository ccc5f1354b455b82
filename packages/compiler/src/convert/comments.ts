// Attaches comments to statements, so that they follow a statement that is moved or removed.

import { Reporter } from "../diagnostics/diagnostic.ts";
import type { Source } from "../source.ts";
import {
  takeLeadingComments,
  takeSameLineComments,
  takeTrailingComments,
} from "../syntax/comments.ts";
import { Lexer } from "../syntax/lexer.ts";
import type { Body, Comment, Statement } from "../syntax/tree.ts";
import type { Part } from "./draft.ts";

export interface Surroundings {
  /** A blank line comes before the statement and its comments. */
  readonly isApart: boolean;
  /** The comments above the statement that document nothing. */
  readonly detached: readonly Comment[];
  readonly leading: readonly Comment[];
  readonly trailing: readonly Comment[];
}

export interface BlockComments {
  /** On the line of the opening brace. */
  readonly opening: readonly Comment[];
  readonly around: ReadonlyMap<Statement, Surroundings>;
  /** The comments after the last statement and its trailing comments. */
  readonly closing: readonly Comment[];
}

/** Shares out the comments between a block's statements by the parser's rules. */
export function commentsOf(source: Source, { start, statements }: Body): BlockComments {
  const lexer = new Lexer(new Reporter(source));
  lexer.seek(start + 1);
  let next = lexer.next();
  const opening = next.startsLine ? takeSameLineComments(next) : [];
  const around = new Map<Statement, Surroundings>();
  const skipExtraSemicolons = (): Comment[] => {
    const comments: Comment[] = [];
    for (; next.text === ";"; next = lexer.next()) comments.push(...next.comments);
    return comments;
  };
  for (const node of statements) {
    const stray = skipExtraSemicolons();
    const isApart = (next.comments[0] ?? next).breaksBefore > 1;
    const leading = takeLeadingComments(next);
    const detached = [...stray, ...next.comments];
    lexer.seek(node.end);
    next = lexer.next();
    around.set(node, { isApart, detached, leading, trailing: takeTrailingComments(next) });
  }
  return { opening, around, closing: [...skipExtraSemicolons(), ...next.comments] };
}

/** The statement on a new line, among its comments. */
export function surround(statement: readonly Part[], comments: Surroundings): Part[] {
  const { isApart, detached, leading, trailing } = comments;
  return [
    ...setApart(detached),
    isApart ? "\n\n" : "\n",
    ...leading.flatMap((comment) => [comment, "\n"]),
    ...statement,
    ...trailing.flatMap((comment) => [comment.breaksBefore > 0 ? "\n" : " ", comment]),
    // A comment below a statement is its own only if a blank line follows.
    trailing.some(({ breaksBefore }) => breaksBefore > 0) ? "\n\n" : "",
  ];
}

/** Puts the comments between blank lines, so that they document nothing. */
export function setApart(comments: readonly Comment[]): Part[] {
  if (comments.length === 0) return [];
  const gap = ({ breaksBefore }: Comment, at: number): string =>
    at === 0 || breaksBefore > 1 ? "\n\n" : "\n";
  return [...comments.flatMap((comment, at) => [gap(comment, at), comment]), "\n\n"];
}

export function allOf({ detached, leading, trailing }: Surroundings): Comment[] {
  return [...detached, ...leading, ...trailing];
}
