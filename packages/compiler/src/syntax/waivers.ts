// Parses the comment `// adtproto-allow CODE: reason`, and finds the part of the file that it
// covers.

import type { Span } from "../source.ts";
import type { Comment, FileNode, Statement } from "./tree.ts";

export const WAIVER_KEYWORD = "adtproto-allow";

const OPENING = new RegExp(`^//+\\s*${WAIVER_KEYWORD}(?![\\w-])\\s*`);
/** Matches the code, the optional name of a removed declaration, and the start of the reason. */
const CONTENT = /^([^\s:,]+)(?:\s+([^\s:][^:]*))?\s*:\s*\S/;
const NOWHERE: Span = { start: 0, end: 0 };
const DECLARATIONS = new Set<Statement["kind"]>([
  "message",
  "data",
  "enum",
  "oneof",
  "service",
  "extend",
  "alias",
  "field",
  "value",
  "branch",
  "rpc",
  "rule",
]);

export interface Waiver {
  readonly span: Span;
  /** Undefined if it lacks the code or the reason. */
  readonly code: (Span & { readonly text: string }) | undefined;
  /** The name of a removed declaration or file. A waiver with a name may be anywhere. */
  readonly name: string | undefined;
  /** The waiver covers the findings that start in this span. */
  readonly scope: Span;
}

export function isWaiver({ text }: Comment): boolean {
  return OPENING.test(text);
}

export function waiversIn({ comments, statements }: FileNode): Waiver[] {
  return comments.filter(isWaiver).map((comment) => {
    const opening = OPENING.exec(comment.text)?.[0] ?? "";
    const [, text, name] = CONTENT.exec(comment.text.slice(opening.length)) ?? [];
    const start = comment.start + opening.length;
    return {
      span: { start: comment.start, end: comment.start + comment.text.trimEnd().length },
      code: text === undefined ? undefined : { text, start, end: start + text.length },
      name: name?.trimEnd(),
      scope: scopeOf(comment, statements, NOWHERE),
    };
  });
}

/**
 * The span that a waiver covers: the declaration below the comment, or the one whose line it ends.
 * Otherwise, as above a `reserved`, it is `heading`, the head of the enclosing block, where removed
 * members are reported.
 */
function scopeOf(comment: Comment, statements: Statement[], heading: Span): Span {
  const endsLine = comment.breaksBefore === 0 && comment.start > (statements[0]?.start ?? 0);
  const next = indexOfNext(statements, comment.start);
  const around = statements[next];
  if (around && around.start < comment.start) return scopeWithin(comment, around, heading);
  const isOnHeading = comment.breaksBefore === 0 && next === 0 && heading !== NOWHERE;
  const statement = isOnHeading ? undefined : statements[endsLine ? next - 1 : next];
  if (statement?.kind === "package") return { start: 0, end: Infinity };
  return statement && DECLARATIONS.has(statement.kind) ? statement : heading;
}

function scopeWithin(comment: Comment, statement: Statement, heading: Span): Span {
  if (!DECLARATIONS.has(statement.kind)) return heading;
  const body = "body" in statement ? statement.body : undefined;
  if (body && body.start < comment.start)
    return scopeOf(comment, body.statements, { start: statement.start, end: body.start });
  if (statement.kind !== "branch" || body) return statement;
  const names = statement.branches.map(({ name }) => name);
  const next = indexOfNext(names, comment.start);
  return names[comment.breaksBefore === 0 ? next - 1 : next] ?? statement;
}

/** The index of the first span that ends after `offset`. */
function indexOfNext(spans: readonly Span[], offset: number): number {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((spans[middle] as Span).end > offset) high = middle;
    else low = middle + 1;
  }
  return low;
}
