import { LEGACY_BYTE, NO_BREAK_SPACE } from "../characters.ts";
import type { Reporter } from "../diagnostics/diagnostic.ts";
import type { Span } from "../source.ts";
import type { Comment } from "./tree.ts";

export interface Token extends Span {
  /** An "invalid" token has already been reported. */
  readonly kind: "identifier" | "integer" | "float" | "string" | "symbol" | "invalid" | "end";
  readonly text: string;
  /** The comments before the token that no declaration has taken yet. */
  readonly comments: Comment[];
  /** Line breaks since the token or comment before it. */
  readonly breaksBefore: number;
  readonly startsLine: boolean;
}

const SPACE = /[\s\u200b-\u200d\u2060]+/y;
const ODD_SPACE = /[^ \t\r\n\f\v\u00a0\u2007\u202f]/;
const CURLY_STRING = /[“”„][^“”„"\r\n]*[“”„"]?|[‘’][^‘’'\r\n]*[‘’']?/y;
const LINE_COMMENT = /\/\/[^\r\n]*/y;
/**
 * To protoc, a lone carriage return does not end a line. We follow that unless the file has no line
 * feed at all.
 */
const PROTO_LINE_COMMENT = /\/\/[^\n]*/y;
const WORD = /[\p{L}_][\p{L}\p{M}\p{N}_\udc80-\udcff]*/uy;
const ASCII_WORD = /[A-Za-z_]\w*/y;
const NUMBER = /0[xX]\w*|\.?\d[\d.]*(?:[eE][+-]?)?\w*/y;
const INTEGER = /^(?:0[xX][\da-fA-F]+|0[0-7]*|[1-9]\d*)$/;
const FLOAT = /^(?!0\d)(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const SYMBOLS = "{}[]()<>;,.=-+:/";
/** Includes the arithmetic operators, so that the parser can explain why rules have none. */
const OPERATOR = /[=!<>]=|&&|\|\||[!*%?&|]/y;
const JUNK = /#[^\r\n]*|[^\s\w"'{}[\]()<>;,.=+:/-]+/y;
/** Far past any number that a schema can use, and short of where parsing one gets slow. */
const MAX_NUMBER_LENGTH = 1000;

/** Gives tokens on demand, because only the parser knows where C++ begins. */
export class Lexer {
  readonly comments: Comment[] = [];
  /** A rule has operators, and integers with the suffix `u`. */
  isInRule = false;
  readonly #text: string;
  readonly #reporter: Reporter;
  readonly #isProto: boolean;
  readonly #endsLinesAtReturn: boolean;
  /**
   * This and `#warnsOfEncoding` turn false after their first warning, so each is given once in a
   * file.
   */
  #warnsOfSpace: boolean;
  #warnsOfEncoding = true;
  readonly #hasLegacyBytes: boolean;
  #offset = 0;

  constructor(reporter: Reporter) {
    this.#text = reporter.source.text;
    this.#reporter = reporter;
    this.#isProto = reporter.source.isProto;
    this.#endsLinesAtReturn = !this.#isProto || !this.#text.includes("\n");
    this.#warnsOfSpace = this.#isProto;
    this.#hasLegacyBytes = LEGACY_BYTE.test(this.#text);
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
      if (kind === "comment" || kind === "string")
        this.checkEncoding(text, start, kind === "comment");
      if (kind !== "comment") return { kind, text, start, end, comments, breaksBefore, startsLine };
      const comment = { text, start, end, breaksBefore };
      comments.push(comment);
      this.comments.push(comment);
    }
  }

  /**
   * Reports a byte that is not UTF-8 in `text`, which begins at `start`. In a comment it does no
   * harm, so only the first gets a warning.
   */
  checkEncoding(text: string, start: number, isComment: boolean): void {
    const at = this.#hasLegacyBytes ? text.search(LEGACY_BYTE) : -1;
    if (at < 0 || (isComment && !this.#warnsOfEncoding)) return;
    this.#warnsOfEncoding &&= !isComment;
    this.#reporter.report("legacy-encoding", { start: start + at, end: start + at + 1 }, isComment);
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
    const pasted = this.#warnsOfSpace ? space.search(NO_BREAK_SPACE) : -1;
    if (pasted >= 0) {
      this.#warnsOfSpace = false;
      this.#reporter.report("no-break-space", { start: start + pasted, end: start + pasted + 1 });
    }
    return space.match(/\r\n?|\n/g)?.length ?? 0;
  }

  #skipComment(): boolean {
    const start = this.#offset;
    if (this.#text[start] !== "/") return false;
    if (this.#text[start + 1] !== "*")
      return this.#match(this.#endsLinesAtReturn ? LINE_COMMENT : PROTO_LINE_COMMENT) !== undefined;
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
    if (this.isInRule && this.#match(OPERATOR)) return "symbol";
    if (SYMBOLS.includes(first)) {
      this.#offset++;
      return "symbol";
    }
    const quoted = this.#match(CURLY_STRING);
    if (quoted !== undefined) {
      const mended = /^..*[“”„‘’"']$/.test(quoted) ? `"${quoted.slice(1, -1)}"` : undefined;
      this.#reporter.report("curly-quote", { start, end: this.#offset }, mended);
      return "invalid";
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
    if (LEGACY_BYTE.test(word)) {
      this.checkEncoding(word, start, false);
    } else if (word !== ascii) {
      const shown = describeCharacter(word.codePointAt(ascii.length) ?? 0);
      this.#reporter.report(
        "non-ascii-name",
        { start, end: this.#offset },
        word.slice(0, 40),
        shown,
      );
    }
    return word !== "";
  }

  #classifyNumber(text: string, start: number): Token["kind"] {
    if (text.length <= MAX_NUMBER_LENGTH) {
      if (INTEGER.test(this.isInRule ? text.replace(/u$/i, "") : text)) return "integer";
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
      if (character === "\n" || (character === "\r" && this.#endsLinesAtReturn)) break;
      if (character === quote && !escaped) {
        this.#offset++;
        return "string";
      }
      escaped = character === "\\" && !escaped;
    }
    const span = { start, end: this.#offset };
    const text = this.#text.slice(start, this.#offset);
    // In Shift-JIS, the second byte of a character may be a backslash, and so hide the quote.
    if (LEGACY_BYTE.test(text)) this.checkEncoding(text, start, false);
    else this.#reporter.report("unterminated", span, "string", `${quote} on the same line`);
    return "invalid";
  }

  #reportCharacter(start: number): void {
    const point = this.#text.codePointAt(start) ?? 0;
    const character = String.fromCodePoint(point);
    const span = { start, end: start + character.length };
    if (LEGACY_BYTE.test(character)) this.#reporter.report("legacy-encoding", span, false);
    else this.#reporter.report("invalid-character", span, describeCharacter(point));
  }
}

function describeCharacter(point: number): string {
  const character = String.fromCodePoint(point);
  const code = `U+${point.toString(16).toUpperCase().padStart(4, "0")}`;
  return /[\p{C}\p{Z}]/u.test(character) ? code : `${character} (${code})`;
}
