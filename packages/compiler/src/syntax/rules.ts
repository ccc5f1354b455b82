// A rule's expression, with the grammar and the precedence of CEL.

import { parseString } from "./literals.ts";
import { ABANDON, type Tokens } from "./tokens.ts";
import type { Comparison, ExpressionNode, RuleNode } from "./tree.ts";

const RELATIONS = ["==", "!=", "<", "<=", ">", ">=", "in"];
const ARITHMETIC = ["+", "-", "*", "/", "%"];
/** What people write in the place of an operator. */
const MISTAKEN_OPERATORS = new Map([
  ["=", "=="],
  ["&", "&&"],
  ["|", "||"],
  ["and", "&&"],
  ["or", "||"],
]);

/** `start` is that of the keyword `check`, which has been taken. */
export function parseRule(tokens: Tokens, start: number): RuleNode {
  tokens.expect("(");
  tokens.beginRule();
  const expression = parseExpression(tokens, 0);
  if (!tokens.at(")")) tokens.fail('an operator or ")"');
  const text = tokens.endRule();
  tokens.take();
  const message = tokens.peek().kind === "string" ? parseString(tokens) : undefined;
  return { expression, text, message, start, end: tokens.end };
}

function parseExpression(tokens: Tokens, depth: number): ExpressionNode {
  return parseChain(tokens, "||", () =>
    parseChain(tokens, "&&", () => parseRelation(tokens, depth)),
  );
}

/** One node for all operands, so that a long chain does not nest. */
function parseChain(
  tokens: Tokens,
  kind: "&&" | "||",
  parseOperand: () => ExpressionNode,
): ExpressionNode {
  const { start } = tokens.peek();
  const operands = [parseOperand()];
  while (tokens.accept(kind)) operands.push(parseOperand());
  return operands.length > 1
    ? { kind, operands, start, end: tokens.end }
    : (operands[0] as ExpressionNode);
}

function parseRelation(tokens: Tokens, depth: number): ExpressionNode {
  const { start } = tokens.peek();
  let left = parseUnary(tokens, depth);
  while (RELATIONS.includes(tokens.peek().text)) {
    tokens.checkNesting(++depth);
    const operator = tokens.take().text as Comparison | "in";
    left = {
      kind: "relation",
      operator,
      left,
      right: parseUnary(tokens, depth),
      start,
      end: tokens.end,
    };
  }
  return left;
}

function parseUnary(tokens: Tokens, depth: number): ExpressionNode {
  tokens.checkNesting(depth);
  const { start } = tokens.peek();
  if (tokens.accept("!"))
    return { kind: "not", operand: parseUnary(tokens, depth + 1), start, end: tokens.end };
  let target = parsePrimary(tokens, depth);
  while (tokens.accept(".")) {
    tokens.checkNesting(++depth);
    const name = tokens.identifier("a field's name");
    target = tokens.accept("(")
      ? {
          kind: "call",
          target,
          name,
          arguments: parseList(tokens, ")", depth),
          start,
          end: tokens.end,
        }
      : { kind: "member", target, name, start, end: name.end };
  }
  checkNextOperator(tokens);
  return target;
}

/** Says what is wrong with an operator that rules do not have. */
function checkNextOperator(tokens: Tokens): void {
  const next = tokens.peek();
  const meant = MISTAKEN_OPERATORS.get(next.text);
  if (meant) {
    tokens.reporter.report("unknown-operator", next, next.text, meant);
    tokens.correct(meant);
  } else if (ARITHMETIC.includes(next.text)) {
    refuse(
      tokens,
      "arithmetic",
      "JavaScript and C++ would disagree on it. Compare fields and literals.",
    );
  } else if (next.text === "?") {
    refuse(tokens, "a conditional", "Write (a && b) || (!a && c).");
  } else if (next.text === "[") {
    refuse(tokens, "an index", "Use all or exists.");
  }
}

function refuse(tokens: Tokens, what: string, help: string): never {
  tokens.reporter.report("unsupported", tokens.peek(), `${what} in a rule`, help);
  throw ABANDON;
}

function parsePrimary(tokens: Tokens, depth: number): ExpressionNode {
  const { kind, text, start } = tokens.peek();
  if (tokens.accept("(")) {
    const inner = parseExpression(tokens, depth + 1);
    tokens.expect(")");
    return inner;
  }
  if (tokens.accept("["))
    return { kind: "list", items: parseList(tokens, "]", depth), start, end: tokens.end };
  if (kind === "string") return { kind, literal: parseString(tokens), start, end: tokens.end };
  if (kind !== "identifier") return parseNumber(tokens);
  const name = tokens.identifier("");
  if (/^[bB]$/.test(text) && tokens.peek().kind === "string" && tokens.peek().start === name.end)
    return { kind: "bytes", literal: parseString(tokens), start, end: tokens.end };
  if (!tokens.accept("(")) return { kind: "name", ...name };
  return {
    kind: "call",
    target: undefined,
    name,
    arguments: parseList(tokens, ")", depth),
    start,
    end: tokens.end,
  };
}

function parseNumber(tokens: Tokens): ExpressionNode {
  const { start } = tokens.peek();
  const isNegative = tokens.accept("-");
  const { kind, text, end } = tokens.peek();
  if (kind !== "integer" && kind !== "float")
    tokens.fail(isNegative ? "a number" : "a field or a value");
  if (/^0\d/.test(text))
    refuse(tokens, "a leading zero", "It is octal in protobuf and decimal in CEL. Remove it.");
  tokens.take();
  if (kind === "float")
    return { kind, value: isNegative ? -Number(text) : Number(text), start, end };
  const magnitude = BigInt(text.replace(/u$/i, ""));
  return {
    kind,
    value: isNegative ? -magnitude : magnitude,
    isUnsigned: /u$/i.test(text),
    start,
    end,
  };
}

/** The opening mark has been taken. */
function parseList(tokens: Tokens, closer: string, depth: number): ExpressionNode[] {
  const items: ExpressionNode[] = [];
  while (!tokens.at(closer)) {
    items.push(parseExpression(tokens, depth + 1));
    if (!tokens.accept(",")) break;
  }
  tokens.expect(closer);
  return items;
}
