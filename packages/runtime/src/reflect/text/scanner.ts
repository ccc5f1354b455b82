// The tokens of text format. The parser asks for the kind that it expects, since `[` may open
// either a list or a name, and the two are spelled by different rules.

import { reject } from "../../decode/reader.ts";
import type { ErrorCode } from "../../errors.ts";
import { readEscape, utf8Of } from "./strings.ts";

const SPACE = /[ \t-\r]+|#[^\n]*/y;
/** The sign is for `-inf`, which may have no space in it. */
const WORD = /-?[a-z_]\w*/iy;
const NUMBER =
  /(?:0x[\da-f]+|0[0-7]+|(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?f?)(?![\w.+-])/iy;
const INTEGER = /^(?:0x[\da-f]+|\d+)$/i;
const NUMBER_LIKE = /\.?\d[\w.+-]*/y;
const ANY_TOKEN = /[\w.+-]+|./suy;
const UNESCAPED = { '"': /[^"\\\n\0]+/y, "'": /[^'\\\n\0]+/y };
const NAME_PART = /[\w.~!$&()*+,;=/-]+|%[\da-f]{2}/iy;

/** A word or a number. */
export interface Literal {
  readonly kind: "word" | "integer" | "float";
  /** Without a sign that is a token of its own. */
  readonly text: string;
  readonly isNegative: boolean;
}

/** Whether the name can stand in brackets as it is, here and in other parsers. */
export function fitsBrackets(name: string): boolean {
  return /^(?!\/)[\w.~!$&()*+,;=/%-]+$/.test(name) && !/%(?![\da-f]{2})/i.test(name);
}

/** For an error, which should stay short whatever the input. */
export function quoted(token: string): string {
  return JSON.stringify(token.length > 200 ? `${token.slice(0, 200)}...` : token);
}

export class Scanner {
  readonly #text: string;
  #position: number;

  constructor(text: string) {
    this.#text = text;
    this.#position = text.startsWith("\ufeff") ? 1 : 0;
  }

  /** Passes over space and comments, and returns where the next token starts. */
  start(): number {
    while (this.#match(SPACE));
    return this.#position;
  }

  /** The first character of the next token, or "" at the end. */
  peek(): string {
    return this.#text.charAt(this.start());
  }

  /** Steps over the mark, if it comes next. */
  take(mark: string): boolean {
    const isNext = this.peek() === mark;
    if (isNext) this.#position++;
    return isNext;
  }

  word(): string | undefined {
    this.start();
    return this.#match(WORD);
  }

  /** Steps over a minus that is not part of a word. */
  sign(): boolean {
    WORD.lastIndex = this.start();
    return !WORD.test(this.#text) && this.take("-");
  }

  literal(isNegative: boolean = this.sign()): Literal | undefined {
    const word = this.word();
    if (word) return { kind: "word", text: word, isNegative };
    const text = this.#match(NUMBER);
    if (text) return { kind: INTEGER.test(text) ? "integer" : "float", text, isNegative };
    const start = this.#position;
    const wrong = this.#match(NUMBER_LIKE);
    return wrong ? this.fail("malformed", `invalid number ${quoted(wrong)}`, start) : undefined;
  }

  /** The bytes of the strings that come next, joined. */
  strings(): Uint8Array | undefined {
    let bytes: number[] | undefined;
    for (let quote = this.peek(); quote === '"' || quote === "'"; quote = this.peek()) {
      bytes ??= [];
      this.#string(quote, bytes);
    }
    return bytes && new Uint8Array(bytes);
  }

  /** The name of an extension, or a type URL, after its `[`. Space in it does not count. */
  bracketedName(): string {
    const start = this.start();
    let name = "";
    while (!this.take("]")) name += this.#match(NAME_PART) ?? this.unexpected('a name and "]"');
    const parts = name.slice(name.lastIndexOf("/") + 1).split(".");
    if (!parts.every((part) => /^[\w-]+$/.test(part)))
      this.fail("malformed", `invalid type name ${quoted(name)}`, start);
    return name;
  }

  /** Refuses the token at `start`. */
  unexpected(expected: string, code: ErrorCode = "malformed", start: number = this.start()): never {
    if (this.start() === this.#text.length && /^-?$/.test(this.#text.slice(start)))
      this.fail("truncated", `unexpected end of input, expected ${expected}`, this.#position);
    this.#position = start;
    const token = this.#match(ANY_TOKEN) as string;
    const found = token === '"' || token === "'" ? "a string" : quoted(token);
    this.fail(code, `expected ${expected}, got ${found}`, start);
  }

  fail(code: ErrorCode, reason: string, offset: number): never {
    const lines = this.#text.slice(0, offset).split("\n");
    const column = lines[lines.length - 1].length + 1;
    reject({ code, reason: `line ${lines.length}, column ${column}: ${reason}` });
  }

  #string(quote: '"' | "'", bytes: number[]): void {
    const start = this.#position++;
    for (;;) {
      const run = this.#match(UNESCAPED[quote]);
      if (run) for (const byte of utf8Of(run)) bytes.push(byte);
      const at = this.#position++;
      const mark = this.#text[at];
      if (mark === quote) return;
      if (at + 1 >= this.#text.length && mark !== "\n")
        this.fail("truncated", "unexpected end of input in a string", start);
      if (mark === "\n") this.fail("malformed", "the string does not end on its line", start);
      if (mark === "\0") this.fail("malformed", "a NUL in a string has to be escaped", at);
      this.#position =
        readEscape(this.#text, at + 1, bytes) ?? this.fail("malformed", "invalid escape", at);
    }
  }

  #match(pattern: RegExp): string | undefined {
    const start = this.#position;
    pattern.lastIndex = start;
    if (!pattern.test(this.#text)) return undefined;
    this.#position = pattern.lastIndex;
    return this.#text.slice(start, this.#position);
  }
}
