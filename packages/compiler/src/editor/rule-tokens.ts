// Finds the tokens of a rule, which may be half typed.

import type { Span } from "../source.ts";
import type { Lexer, Token } from "../syntax/lexer.ts";

export interface RuleTokens {
  /** The tokens between the rule's parentheses. */
  readonly tokens: Token[];
  /** Its closing parenthesis, or else the first token that cannot be a part of it. */
  readonly stop: Token;
}

/** The lexer is right after the opening parenthesis. It is left after `stop`. */
export function readRule(lexer: Lexer): RuleTokens {
  const tokens: Token[] = [];
  lexer.isInRule = true;
  for (let depth = 1; ; ) {
    const token = lexer.next();
    depth += token.text === "(" ? 1 : token.text === ")" ? -1 : 0;
    const startsStatement = token.startsLine && isName(token) && endsOperand(tokens.at(-1));
    if (depth === 0 || startsStatement || token.kind === "end" || /^[;{}]$/.test(token.text)) {
      lexer.isInRule = false;
      return { tokens, stop: token };
    }
    tokens.push(token);
  }
}

/** An unclosed rule runs on into the next statement, so it is cut at the end of the cursor's line. */
export function cutAfter(
  word: Span,
  { tokens, stop }: RuleTokens,
): { tokens: Token[]; end: number } {
  if (stop.text === ")") return { tokens, end: stop.end };
  const cut = tokens.findIndex(({ start, startsLine }) => startsLine && start > word.start);
  const kept = cut < 0 ? tokens : tokens.slice(0, cut);
  return { tokens: kept, end: Math.max(word.end, kept.at(-1)?.end ?? 0) };
}

export function isName(token: Token | undefined): token is Token {
  return token?.kind === "identifier" && token.text !== "in";
}

/** Whether the token ends an operand, so that only an operator can follow it. */
export function endsOperand(token: Token | undefined): boolean {
  if (token === undefined) return false;
  return token.kind === "symbol" ? /^[)\]]$/.test(token.text) : token.text !== "in";
}
