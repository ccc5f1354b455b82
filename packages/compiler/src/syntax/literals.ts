import type { Token } from "./lexer.ts";
import type { Tokens } from "./tokens.ts";
import type { Constant, IntegerLiteral, StringLiteral } from "./tree.ts";

/** Any constant but an aggregate. */
export function parseScalar(tokens: Tokens): Constant {
  const first = tokens.peek();
  const { start } = first;
  if (first.kind === "string") return parseString(tokens);
  const negative = first.text === "-";
  const { kind, text, end } = tokens.peek(negative ? 1 : 0);
  if (kind === "integer") return parseInteger(tokens);
  if (negative) tokens.take();
  if (kind !== "float" && kind !== "identifier") tokens.fail("a value");
  tokens.take();
  const signed = negative ? `-${text}` : text;
  return kind === "float"
    ? { kind, value: Number(signed), start, end }
    : { kind, text: signed, start, end };
}

export function parseInteger(tokens: Tokens): IntegerLiteral {
  const { start } = tokens.peek();
  const negative = tokens.accept("-");
  if (tokens.peek().kind !== "integer") tokens.fail("a whole number");
  const { text, end } = tokens.take();
  const magnitude = BigInt(text.replace(/^0(?=\d)/, "0o"));
  const value = negative ? -magnitude : magnitude;
  return { kind: "integer", value, negative, isDecimal: !/^0./.test(text), start, end };
}

/** Adjacent string literals are concatenated. */
export function parseString(tokens: Tokens): StringLiteral {
  const { start, kind } = tokens.peek();
  if (kind !== "string") tokens.fail("a string in quotes");
  const values: number[] = [];
  while (tokens.peek().kind === "string") appendUnescaped(tokens, tokens.take(), values);
  const bytes = Uint8Array.from(values);
  return { kind: "string", bytes, text: decodeUtf8(bytes), start, end: tokens.end };
}

const PIECE =
  /[^\\]+|\\(?:([0-7]{1,3})|[xX]([\da-fA-F]{1,2})|u([dD][89abAB][\da-fA-F]{2})\\u([dD][c-fC-F][\da-fA-F]{2})|u([\da-fA-F]{4})|U([\da-fA-F]{8})|(.))/gs;

const ESCAPES: Record<string, string> = {
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  "\\": "\\",
  "'": "'",
  '"': '"',
  "?": "?",
};

function appendUnescaped(tokens: Tokens, token: Token, bytes: number[]): void {
  const encoder = new TextEncoder();
  for (const match of token.text.slice(1, -1).matchAll(PIECE)) {
    const meaning = interpret(match, tokens.reporter.source.isProto);
    if (meaning !== undefined) {
      for (const byte of typeof meaning === "string" ? encoder.encode(meaning) : meaning)
        bytes.push(byte);
    } else {
      const start = token.start + 1 + match.index;
      tokens.reporter.report("invalid-escape", { start, end: start + match[0].length }, match[0]);
    }
  }
}

/**
 * Decodes one piece of a string to bytes or text, or gives undefined for an invalid escape. With
 * `followsProtoc`, an octal escape wraps around, and a lone surrogate is encoded as if it were a
 * character.
 */
function interpret(match: RegExpExecArray, followsProtoc: boolean): number[] | string | undefined {
  const [piece, octal, byte, lead, trail, short, long, letter] = match;
  const hex = (digits: string): number => Number.parseInt(digits, 16);
  if (octal) {
    const value = Number.parseInt(octal, 8);
    return followsProtoc || value <= 0xff ? [value & 0xff] : undefined;
  }
  if (byte) return [hex(byte)];
  if (lead && trail) return String.fromCharCode(hex(lead), hex(trail));
  if (letter) return ESCAPES[letter];
  const digits = short ?? long;
  if (digits === undefined) return piece;
  const point = hex(digits);
  if (point >= 0xd800 && point <= 0xdfff)
    return followsProtoc ? [0xed, 0x80 | ((point >> 6) & 0x3f), 0x80 | (point & 0x3f)] : undefined;
  return point <= 0x10ffff ? String.fromCodePoint(point) : undefined;
}

function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
