// Finds the context of the cursor. It works on tokens, since the statement being typed usually does
// not parse.

import { Reporter } from "../diagnostics/diagnostic.ts";
import type { Source, Span } from "../source.ts";
import type { Container } from "../syntax/classify.ts";
import { findBlockEnd } from "../syntax/cpp-block.ts";
import { Lexer, type Token } from "../syntax/lexer.ts";
import type { Comment } from "../syntax/tree.ts";
import { cutAfter, readRule } from "./rule-tokens.ts";

export interface Cursor {
  readonly container: Container;
  /** The names of the types around it, the outermost first. */
  readonly path: string[];
  /** The tokens of its statement before `qualifier`, with a space between them. */
  readonly before: string;
  /** The dotted name that leads up to `word`, such as `shop.Order.`. It may be empty. */
  readonly qualifier: string;
  /** The word at the cursor. It may be empty. */
  readonly word: Span;
  readonly statementStart: number;
  /** Set between the parentheses of a rule. */
  readonly rule?: RuleAtCursor | undefined;
}

interface RuleAtCursor {
  /** From `check` to the closing parenthesis, or as far as it has been typed. */
  readonly span: Span;
  readonly tokens: Token[];
  /** The name of the alias, if the rule belongs to one. */
  readonly alias: string | undefined;
}

interface Block {
  /** Undefined in an option's value, and in a block that makes no sense. */
  readonly container: Container | undefined;
  readonly typeName?: string | undefined;
}

/**
 * A line that starts with `CONTINUES`, or follows one that ends with `AWAITS`, is part of the same
 * statement.
 */
const CONTINUES = /^(?:[{[\]=,.>)]|returns)$/;
const AWAITS = /^(?:[[=,.<(]|returns|optional|repeated|required)$/;

/** Undefined in a comment, a string, a number, C++ or an option's value. */
export function locate(source: Source, offset: number): Cursor | undefined {
  const { text } = source;
  const word = { start: skipBack(text, offset, /\w/), end: offset };
  while (/\w/.test(text[word.end] ?? "")) word.end++;
  const nameStart = skipBack(text, word.start, /[\w.]/);
  if (/\d/.test(text[nameStart] ?? "") && nameStart < offset) return undefined;

  const lexer = new Lexer(new Reporter(source));
  const blocks: Block[] = [{ container: "file" }];
  let statement: Token[] = [];
  let end = 0;
  let rule: RuleAtCursor | undefined;
  for (let token = lexer.next(); ; token = lexer.next()) {
    if (token.comments.some((comment) => holds(comment, offset))) return undefined;
    if (token.start >= nameStart) break;
    if (token.end > nameStart || (token.kind === "invalid" && token.end === nameStart))
      return undefined;
    const isAlias = statement[0]?.text === "alias";
    const keyword = statement.at(-1);
    if (token.text === "(" && keyword?.text === "check" && (isAlias || statement.length === 1)) {
      const read = readRule(lexer);
      if ([...read.tokens, read.stop].some((each) => hides(each, offset))) return undefined;
      const isClosed = read.stop.text === ")";
      if (
        offset < read.stop.start ||
        (offset === read.stop.start && read.stop.kind !== "identifier")
      ) {
        const { tokens, end } = cutAfter(word, read);
        const alias = isAlias ? statement[1]?.text : undefined;
        rule = { span: { start: keyword.start, end }, tokens, alias };
        break;
      }
      end = isClosed ? read.stop.end : (read.tokens.at(-1) ?? token).end;
      lexer.seek(end);
      if (isClosed) statement.push(token, read.stop);
      else statement = [];
      continue;
    }
    const continues = CONTINUES.test(token.text) || (isAlias && token.text === "check");
    if (token.startsLine && !continues && mayEnd(statement)) statement = [];
    end = token.end;
    if (token.text === "{" && /^check( \w+)?$/.test(spell(statement))) {
      const close = findBlockEnd(text, token.end);
      if (close === undefined || close >= offset) return undefined;
      lexer.seek(close + 1);
    } else if (token.text === "{") blocks.push(blockAfter(spell(statement), blocks.at(-1)));
    else if (token.text === "}" && blocks.length > 1) blocks.pop();
    if (/^[{};]$/.test(token.text)) statement = [];
    else statement.push(token);
  }
  if (/[\r\n]/.test(text.slice(end, nameStart)) && mayEnd(statement)) statement = [];

  const container = blocks.at(-1)?.container;
  return (
    container && {
      container,
      path: blocks.flatMap(({ typeName }) => typeName ?? []),
      before: spell(statement),
      qualifier: text.slice(nameStart, word.start),
      word,
      statementStart: statement[0]?.start ?? nameStart,
      rule,
    }
  );
}

function skipBack(text: string, from: number, character: RegExp): number {
  let start = from;
  while (character.test(text[start - 1] ?? "")) start--;
  return start;
}

/** Whether the offset is in a string of a rule, or in a comment before the token. */
function hides({ kind, text, start, end, comments }: Token, offset: number): boolean {
  const isInString =
    /^["']/.test(text) && start < offset && offset < end + (kind === "invalid" ? 1 : 0);
  return isInString || comments.some((comment) => holds(comment, offset));
}

/**
 * Whether the offset is in the comment. Its very end counts, unless it is a closed block comment.
 */
function holds({ start, end, text }: Comment, offset: number): boolean {
  return start < offset && (offset < end || (offset === end && !/^\/\*.*\*\/$/s.test(text)));
}

/** Whether a line break is more likely a missing `;` than a wrapped statement. */
function mayEnd(statement: Token[]): boolean {
  return !AWAITS.test(statement.at(-1)?.text ?? "");
}

function spell(tokens: Token[]): string {
  return tokens.map(({ text }) => text).join(" ");
}

function blockAfter(head: string, outer: Block | undefined): Block {
  if (outer?.container === undefined || head.endsWith("=")) return { container: undefined };
  const [, keyword, name] =
    /^(?:(?:open|export|local|optional|repeated|required) )?(\w+) ?(\w*)/.exec(head) ?? [];
  switch (keyword) {
    case "data":
      return { container: keyword, typeName: name };
    case "message":
    case "branch":
    case "group":
      return { container: "message", typeName: name };
    case "enum":
    case "oneof":
    case "service":
    case "extend":
    case "rpc":
      return { container: keyword };
    default:
      return { container: undefined };
  }
}
