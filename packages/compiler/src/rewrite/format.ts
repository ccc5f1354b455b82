import { Reporter } from "../diagnostics/diagnostic.ts";
import type { Source } from "../source.ts";
import { parse } from "../syntax/parser.ts";
import type { Body, Statement } from "../syntax/tree.ts";
import { addPhrase, flatWidth, INDENT, Lines, WIDTH } from "./lines.ts";
import { endOfType, rulesOf } from "./parts.ts";
import { type Piece, piecesOf } from "./pieces.ts";
import { addRules } from "./rule-lines.ts";

/**
 * Formats an .adt, keeping its line endings. Undefined if it has a syntax error. Only white space
 * and redundant semicolons change. A comment stays on its own line or after a blank one, since that
 * decides what it documents.
 */
export function format(source: Source): string | undefined {
  const reporter = new Reporter(source);
  const tree = parse(reporter);
  if (reporter.hasErrors) return undefined;
  const formatter = new Formatter(piecesOf(source, tree));
  formatter.addStatements(tree.statements, Infinity, "");
  return formatter.lines.text(/\r\n?|\n/.exec(source.text)?.[0] ?? "\n");
}

class Formatter {
  readonly lines = new Lines();
  readonly #pieces: Piece[];
  #next = 0;

  constructor(pieces: Piece[]) {
    this.#pieces = pieces;
  }

  /** Adds the statements, and the comments up to `end`. */
  addStatements(statements: Statement[], end: number, indent: string): void {
    let previous: Statement | undefined;
    for (const statement of statements) {
      const isApart = indent === "" && previous !== undefined && standApart(previous, statement);
      const breaks = this.#addGap(statement.start, indent, previous === undefined, isApart);
      if (breaks > 0) this.lines.startLine(indent, breaks);
      this.#addStatement(statement, indent);
      previous = statement;
    }
    this.#addGap(end, indent, previous === undefined, false);
  }

  /**
   * Adds the comments before `end`, and returns the number of line breaks to put before the token
   * at `end`.
   */
  #addGap(end: number, indent: string, isFirst: boolean, isApart: boolean): number {
    const comments: Piece[] = [];
    // The line breaks before each comment, and last those before the next token. A dropped
    // semicolon's breaks go to whatever follows it.
    const breaks = [isFirst && indent === "" ? 1 : 0];
    const note = (count: number): number => breaks.push(Math.max(breaks.pop() ?? 0, count));
    for (const piece of this.#take(end)) {
      note(piece.breaksBefore);
      if (!piece.isComment) continue;
      comments.push(piece);
      breaks.push(0);
    }
    note(this.#pieces[this.#next]?.breaksBefore ?? 1);

    // With no line break at all, comments belong to the statement before, or else to the one after.
    const found = breaks.findIndex((count) => count > 0);
    const first = found >= 0 ? found : isFirst ? 0 : comments.length;
    if (isFirst) breaks[first] = 1;
    else if (breaks.every((count) => count < 2)) breaks[first] = isApart ? 2 : 1;

    comments.forEach((comment, at) => {
      if (breaks[at]) this.lines.startLine(indent, breaks[at]);
      this.lines.add(comment, indent);
    });
    return breaks.at(-1) ?? 0;
  }

  #addStatement(statement: Statement, indent: string): void {
    if (rulesOf(statement).length > 0) {
      if (statement.kind === "alias")
        addPhrase(this.lines, this.#take(endOfType(statement.type)), indent);
      addRules(this.lines, this.#take(statement.end), indent);
      return;
    }
    const body = "body" in statement ? statement.body : undefined;
    if (body === undefined) {
      // A C++ check ends with its code. A semicolon after it is dropped.
      const end = statement.kind === "check" ? statement.code.end : statement.end;
      const pieces = this.#take(end);
      const code = statement.kind === "check" ? pieces.pop() : undefined;
      addPhrase(this.lines, pieces, indent);
      if (code) this.lines.add(code, indent + INDENT);
      return;
    }
    addPhrase(this.lines, this.#take(body.start), indent);
    const oneLine = this.#asOneLine(statement, body);
    if (oneLine) {
      this.#take(body.end);
      for (const piece of oneLine) this.lines.add(piece, indent);
      return;
    }
    for (const open of this.#take(body.start + 1)) this.lines.add(open, indent);
    this.addStatements(body.statements, body.end - 1, indent + INDENT);
    this.lines.startLine(indent);
    for (const close of this.#take(body.end)) this.lines.add(close, indent);
  }

  /**
   * The pieces of a block that goes on one line: an empty block, or a branch's body of fields that
   * fits. Undefined for any other block, or one with comments.
   */
  #asOneLine({ kind }: Statement, { statements, end }: Body): Piece[] | undefined {
    const isShort = kind === "branch" && statements.every((each) => each.kind === "field");
    if (statements.length > 0 && !isShort) return undefined;
    const pieces: Piece[] = [];
    for (let at = this.#next; (this.#pieces[at]?.start ?? end) < end; at++) {
      const piece = this.#pieces[at] as Piece;
      const last = pieces.at(-1)?.text;
      if (piece.isComment) return undefined;
      if (piece.text === ";" && (last === ";" || pieces.length === 1)) continue;
      pieces.push(piece.text === "}" && pieces.length === 1 ? { ...piece, isGlued: true } : piece);
    }
    const fits = this.lines.width + flatWidth(pieces, 0, pieces.length) <= WIDTH;
    return fits || statements.length === 0 ? pieces : undefined;
  }

  /** The pieces that start before `end`. */
  #take(end: number): Piece[] {
    const from = this.#next;
    while ((this.#pieces[this.#next]?.start ?? Infinity) < end) this.#next++;
    return this.#pieces.slice(from, this.#next);
  }
}

/** At the top level, a blank line follows a block, and separates statements of different kinds. */
function standApart(first: Statement, second: Statement): boolean {
  return first.kind !== second.kind || "body" in first;
}
