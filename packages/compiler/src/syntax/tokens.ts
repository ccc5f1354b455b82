import { QUOTED_OR_COMMENT } from "../characters.ts";
import type { Reporter } from "../diagnostics/diagnostic.ts";
import type { Span } from "../source.ts";
import { findBlockEnd } from "./cpp-block.ts";
import { Lexer, type Token } from "./lexer.ts";
import { gluesInRule } from "./rule-spacing.ts";
import type { Comment, Name } from "./tree.ts";

/** Thrown to give up on a statement whose error has been reported. */
export const ABANDON = Symbol("abandon statement");

/** The deepest nesting of blocks, type arguments, rules, and the messages in an option's value. */
export const MAX_NESTING = 100;

/** The parser's view of the input: lookahead, expectations and recovery. */
export class Tokens {
  readonly reporter: Reporter;
  /** How the statement being read is written, as the help of its syntax errors. */
  form = "";
  /** The end of the last token taken. */
  end = 0;
  readonly #lexer: Lexer;
  readonly #ahead: Token[] = [];
  #openBrackets = 0;
  /** The tokens taken so far of the rule that is being parsed. */
  #ruleTokens: Token[] | undefined;

  constructor(reporter: Reporter) {
    this.reporter = reporter;
    this.#lexer = new Lexer(reporter);
  }

  get comments(): Comment[] {
    return this.#lexer.comments;
  }

  peek(distance = 0): Token {
    for (;;) {
      const token = this.#ahead[distance];
      if (token !== undefined) return token;
      this.#ahead.push(this.#lexer.next());
    }
  }

  at(text: string, distance = 0): boolean {
    return this.peek(distance).text === text;
  }

  take(): Token {
    const token = this.peek();
    this.#ahead.shift();
    this.end = token.end;
    this.#ruleTokens?.push(token);
    if (token.text === "[") this.#openBrackets++;
    else if (token.text === "]" || token.text === ";") this.#openBrackets = 0;
    return token;
  }

  accept(text: string): boolean {
    const found = this.at(text);
    if (found) this.take();
    return found;
  }

  expect(text: string): Token {
    return this.at(text) ? this.take() : this.fail(`"${text}"`);
  }

  identifier(what: string): Name {
    if (this.peek().kind !== "identifier") this.fail(what);
    const { text, start, end } = this.take();
    return { text, start, end };
  }

  /**
   * Expects `;`. If it is missing where the statement has clearly ended, this reports it and
   * parsing continues.
   */
  endStatement(mayBeListed: boolean): void {
    if (this.accept(";")) return;
    const next = this.peek();
    const isComma = mayBeListed && next.text === ",";
    if (!(isComma || next.startsLine || next.kind === "end" || next.text === "}")) this.fail('";"');
    this.#reportExpected('";"');
    if (isComma) this.take();
  }

  /**
   * Switches the lexer to rule tokens. Call it before peeking past the rule's opening parenthesis.
   */
  beginRule(): void {
    this.#lexer.isInRule = true;
    this.#ruleTokens = [];
  }

  /** Returns what was taken since `beginRule`, on one line and in the canonical spacing. */
  endRule(): string {
    const taken = this.#ruleTokens ?? [];
    this.#lexer.isInRule = false;
    this.#ruleTokens = undefined;
    return taken
      .map(({ text }, at) => (gluesInRule(taken[at - 1]?.text ?? "(", text) ? text : ` ${text}`))
      .join("");
  }

  /** Replaces the next token's text, to recover from a typo. */
  correct(text: string): void {
    this.#ahead[0] = { ...this.peek(), text };
  }

  /** Gives up on the statement if the next token would open a level too many. */
  checkNesting(depth: number): void {
    if (depth < MAX_NESTING) return;
    this.reporter.report("nesting-too-deep", this.peek(), MAX_NESTING);
    throw ABANDON;
  }

  fail(expected: string): never {
    this.#reportExpected(expected);
    throw ABANDON;
  }

  /** Takes a block of C++ in braces, and returns what they hold. */
  takeCpp(): Span {
    const open = this.expect("{");
    const { text } = this.reporter.source;
    const close = findBlockEnd(text, open.end);
    this.#ahead.length = 0;
    this.end = close === undefined ? text.length : close + 1;
    this.#lexer.seek(this.end);
    if (close !== undefined) {
      for (const { 0: piece, index } of text.slice(open.end, close).matchAll(QUOTED_OR_COMMENT))
        this.#lexer.checkEncoding(piece, open.end + index, piece.startsWith("/"));
      return { start: open.end, end: close };
    }
    this.reporter.report("unterminated", open, "check", "}");
    throw ABANDON;
  }

  /** Takes everything up to the end of `open` blocks, or of the one that starts here. */
  skipBraces(open = 0): void {
    let depth = open;
    do {
      const { kind, text } = this.take();
      if (kind === "end") return;
      if (text === "{") depth++;
      else if (text === "}") depth--;
    } while (depth > 0);
  }

  /** Skips what is left of the broken statement that began at `start`. */
  recover(start: number): void {
    for (let token = this.peek(); token.kind !== "end" && token.text !== "}"; token = this.peek()) {
      if (token.text === "{") {
        this.skipBraces();
        break;
      }
      // A rule may go on over several lines.
      const isOpen = this.#openBrackets > 0 || this.#ruleTokens !== undefined;
      if (token.startsLine && token.start > start && !isOpen) break;
      if (this.take().text === ";") break;
    }
    this.#openBrackets = 0;
    this.endRule();
  }

  #reportExpected(expected: string): void {
    const token = this.peek();
    if (token.kind === "invalid") return;
    const found =
      token.kind === "end" ? "the end of the file" : JSON.stringify(token.text.slice(0, 40));
    // What is missing from the end of a line is shown there, and not at the next line's start.
    const isMissing = this.form !== "" && (token.startsLine || token.kind === "end");
    const span = isMissing ? { start: this.end, end: this.end } : token;
    const help = this.form === "" ? "Remove it." : `The form is: ${this.form}`;
    this.reporter.report("unexpected-token", span, expected, found, help);
  }
}
