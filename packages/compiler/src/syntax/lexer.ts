import type { Reporter } from "../diagnostics/diagnostic.ts";
import type { Span } from "../source.ts";
import type { Comment } from "./tree.ts";

export interface Token extends Span {
  /** An invalid token has been reported. */
  readonly kind: "identifier" | "integer" | "float" | "string" | "symbol" | "invalid" | "end";
  readonly text: string;
  /** Those before it that no declaration has claimed yet. */
  readonly comments: Comment[];
  /** Line breaks since the token or comment before it. */
  readonly breaksBefore: number;
  readonly startsLine: boolean;
}

const SPACE = /[\s\u200b-\u200d\u2060]+/y;
const ODD_SPACE = /[^ \t\r\n\f\v]/;
const LINE_COMMENT = /\/\/[^\r\n]*/y;
/** To protoc, a carriage return alone ends no line. */
const PROTO_LINE_COMMENT = /\/\/[^\n]*/y;
const WORD = /[\p{L}_][\p{L}\p{M}\p{N}_]*/uy;
const ASCII_WORD = /[A-Za-z_]\w*/y;
const NUMBER = /0[xX]\w*|\.?\d[\d.]*(?:[eE][+-]?)?\w*/y;
const INTEGER = /^(?:0[xX][\da-fA-F]+|0[0-7]*|[1-9]\d*)$/;
const FLOAT = /^(?!0\d)(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const SYMBOLS = "{}[]()<>;,.=-+:/";
const JUNK = /#[^\r\n]*|[^\s\w"'{}[\]()<>;,.=+:/-]+/y;
/** Far past any number that a schema can use, and short of where parsing one gets slow. */
const MAX_NUMBER_LENGTH = 1000;

/** Gives tokens on demand, because only the parser knows where C++ begins. */
export class Lexer {
  readonly comments: Comment[] = [];
  readonly #text: string;
  readonly #reporter: Reporter;
  readonly #isProto: boolean;
  #offset = 0;

  constructor(reporter: Reporter) {
    this.#text = reporter.source.text;
    this.#reporter = reporter;
    this.#isProto = reporter.source.isProto;
  }

  seek(offset: number): void {
    this.#offset = offset;
  }

  next(): Token {
    const comments: Comment[] = [];
    let startsLine = false;
    for (;;) {
      const breaksBefore = this.#skipSpace();
      startsLine ||= breaksBefore > 0;
      const start = this.#offset;
      const kind = this.#skipComment() ? "comment" : this.#scan();
      const end = this.#offset;
      const text = this.#text.slice(start, end);
      // protoc takes a NUL for the end of the file, wherever it stands.
      if (this.#isProto && (kind === "comment" || kind === "string") && text.includes("\0"))
        this.#reportCharacter(start + text.indexOf("\0"));
      if (kind !== "comment") return { kind, text, start, end, comments, breaksBefore, startsLine };
      const comment = { text, start, end, breaksBefore };
      comments.push(comment);
      this.comments.push(comment);
    }
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#offset;
    const text = pattern.exec(this.#text)?.[0];
    this.#offset += text?.length ?? 0;
    return text;
  }

  #skipSpace(): number {
    const start = this.#offset;
    const space = this.#match(SPACE);
    if (space === undefined || space === " ") return 0;
    const odd = space.search(ODD_SPACE);
    if (odd >= 0) this.#reportCharacter(start + odd);
    return space.match(/\r\n?|\n/g)?.length ?? 0;
  }

  #skipComment(): boolean {
    const start = this.#offset;
    if (this.#text[start] !== "/") return false;
    if (this.#text[start + 1] !== "*")
      return this.#match(this.#isProto ? PROTO_LINE_COMMENT : LINE_COMMENT) !== undefined;
    const close = this.#text.indexOf("*/", start + 2);
    if (close < 0)
      this.#reporter.report("unterminated", { start, end: start + 2 }, "comment", "*/");
    const inner = this.#isProto ? this.#text.slice(start + 2, close + 1).indexOf("/*") : -1;
    if (inner >= 0) {
      const span = { start: start + 2 + inner, end: start + 4 + inner };
      this.#reporter.report("nested-comment", span);
    }
    this.#offset = close < 0 ? this.#text.length : close + 2;
    return true;
  }

  #scan(): Token["kind"] {
    const start = this.#offset;
    const first = this.#text[start];
    if (first === undefined) return "end";
    if (first === '"' || first === "'") return this.#scanString(first);
    if (this.#scanWord()) return "identifier";
    const number = this.#match(NUMBER);
    if (number !== undefined) return this.#classifyNumber(number, start);
    if (SYMBOLS.includes(first)) {
      this.#offset++;
      return "symbol";
    }
    this.#match(JUNK);
    this.#reportCharacter(start);
    return "invalid";
  }

  /** Takes a word with foreign letters whole, so that it causes one error and not three. */
  #scanWord(): boolean {
    const start = this.#offset;
    const ascii = this.#match(ASCII_WORD) ?? "";
    if (!(this.#text.charCodeAt(this.#offset) > 0x7f)) return ascii !== "";
    this.#offset = start;
    const word = this.#match(WORD) ?? "";
    if (word !== ascii) this.#reportCharacter(start + ascii.length);
    return word !== "";
  }

  #classifyNumber(text: string, start: number): Token["kind"] {
    if (text.length <= MAX_NUMBER_LENGTH) {
      if (INTEGER.test(text)) return "integer";
      if (FLOAT.test(text)) return "float";
    }
    this.#reporter.report("invalid-number", { start, end: this.#offset }, text.slice(0, 40));
    return "invalid";
  }

  #scanString(quote: string): Token["kind"] {
    const start = this.#offset;
    let escaped = false;
    for (this.#offset++; this.#offset < this.#text.length; this.#offset++) {
      const character = this.#text[this.#offset];
      if (character === "\n" || (character === "\r" && !this.#isProto)) break;
      if (character === quote && !escaped) {
        this.#offset++;
        return "string";
      }
      escaped = character === "\\" && !escaped;
    }
    const span = { start, end: this.#offset };
    this.#reporter.report("unterminated", span, "string", `${quote} on the same line`);
    return "invalid";
  }

  #reportCharacter(start: number): void {
    const point = this.#text.codePointAt(start) ?? 0;
    const character = String.fromCodePoint(point);
    const code = `U+${point.toString(16).toUpperCase().padStart(4, "0")}`;
    const shown = /[\p{C}\p{Z}]/u.test(character) ? code : `${character} (${code})`;
    this.#reporter.report("invalid-character", { start, end: start + character.length }, shown);
  }
}
