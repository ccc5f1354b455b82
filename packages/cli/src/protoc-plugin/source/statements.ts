import type { Position } from "@adtproto/compiler/internal";
import type { Location } from "./locations.ts";

export interface Statement {
  /** Without the semicolon or the braces. */
  readonly head: string;
  readonly body?: readonly Statement[] | undefined;
  readonly location?: Location | undefined;
}

export interface Layout {
  readonly text: string;
  /** For each line of the text, where its statement starts in the user's file. */
  readonly origins: readonly (Position | undefined)[];
}

/** Descriptors keep each kind of declaration apart, and generated code follows the source's order. */
export function inSourceOrder(statements: readonly Statement[]): readonly Statement[] {
  if (!statements.every(({ location }) => location)) return statements;
  const startOf = ({ location }: Statement): Position => (location as Location).start;
  return statements.toSorted(
    (first, second) =>
      startOf(first).line - startOf(second).line || startOf(first).column - startOf(second).column,
  );
}

/** Every comment goes above its statement, which gives the same doc comment as one after it. */
export function layOut(statements: readonly Statement[]): Layout {
  const lines: string[] = [];
  const origins: Layout["origins"][number][] = [];
  const print = (statement: Statement, outer: Position | undefined): void => {
    const { head, body, location } = statement;
    const origin = location?.start ?? outer;
    const add = (line: string): void => {
      lines.push(line);
      origins.push(origin);
    };
    for (const line of commentOf(statement)) add(`// ${line}`);
    add(body ? `${head} {` : `${head};`);
    for (const inner of body ?? []) print(inner, origin);
    if (body) add("}");
  };
  for (const statement of statements) print(statement, undefined);
  return { text: lines.join("\n"), origins };
}

function commentOf({ location, body }: Statement): readonly string[] {
  if (location === undefined) return [];
  const { leading, trailing } = location;
  return body && trailsBelowBrace(location, body) ? leading : [...leading, ...trailing];
}

/**
 * Whether a block's trailing comment was below its opening brace. protoc attaches both that and a
 * comment on the brace's line to the block, and our parser only the latter. A descriptor does not
 * say which it was, but the line on which the body starts shows it.
 */
function trailsBelowBrace({ start, trailing }: Location, body: readonly Statement[]): boolean {
  const tops = body.flatMap(({ location }) =>
    location ? location.start.line - location.linesAbove : [],
  );
  const top = tops.reduce((least, line) => Math.min(least, line), Infinity);
  return top === Infinity ? trailing.length > 1 : top > start.line + trailing.length + 1;
}
