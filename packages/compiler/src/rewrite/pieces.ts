// The text of a schema as the formatter sees it: its tokens and comments, and how each is spaced.

import { Reporter } from "../diagnostics/diagnostic.ts";
import type { Source, Span } from "../source.ts";
import { Lexer } from "../syntax/lexer.ts";
import { gluesInRule } from "../syntax/rule-spacing.ts";
import type { Constant, Entry, FileNode, Statement } from "../syntax/tree.ts";
import { statementsIn } from "../syntax/walk.ts";
import { rulesOf } from "./parts.ts";

export interface Piece extends Span {
  readonly text: string;
  readonly isComment: boolean;
  /** Line breaks before it in the source. */
  readonly breaksBefore: number;
  /** No space goes between it and the token before. */
  readonly isGlued: boolean;
  /** It starts a list item, and so starts a line if the enclosing brackets are split over lines. */
  readonly startsItem: boolean;
  /** 1 if it opens brackets that may take several lines, and -1 if it closes them. */
  readonly nesting: number;
}

/**
 * The positions that the formatter needs from the syntax tree, since tokens alone do not show them.
 */
interface Landmarks {
  /** Where a type's name starts, so that a dot there is not a part of the word before. */
  readonly types: Set<number>;
  readonly items: Set<number>;
  /** Where the braces of a value or the brackets of a list open and close. */
  readonly nesting: Map<number, number>;
  /** The C++ of each check, by its start. */
  readonly code: Map<number, Span>;
  /** The end of each rule, by its start. */
  readonly rules: Map<number, number>;
}

/** A check's braces and all between them are one piece. */
export function piecesOf(source: Source, tree: FileNode): Piece[] {
  const landmarks = findLandmarks(tree);
  const lexer = new Lexer(new Reporter(source));
  const pieces: Piece[] = [];
  let previous: Piece | undefined;
  let rule: Span | undefined;
  for (;;) {
    const token = lexer.next();
    for (const comment of token.comments)
      pieces.push({ ...comment, isComment: true, isGlued: false, startsItem: false, nesting: 0 });
    if (token.kind === "end") return pieces;
    const { start, breaksBefore } = token;
    const code = token.text === "{" ? landmarks.code.get(token.end) : undefined;
    const end = code ? code.end + 1 : token.end;
    lexer.seek(end);
    const text = source.text.slice(start, end);
    const nesting = landmarks.nesting.get(start) ?? nestingOf(text, rule !== undefined);
    const isGlued =
      previous !== undefined &&
      (rule
        ? previous.start > rule.start && gluesInRule(previous.text, text)
        : glues(previous, text, nesting, landmarks.types.has(start)));
    const ruleEnd = landmarks.rules.get(start);
    if (ruleEnd !== undefined) rule = { start, end: ruleEnd };
    else if (end === rule?.end) rule = undefined;
    lexer.isInRule = rule !== undefined;
    previous = {
      text,
      start,
      end,
      isComment: false,
      breaksBefore,
      isGlued,
      startsItem: landmarks.items.has(start),
      nesting,
    };
    pieces.push(previous);
  }
}

function nestingOf(text: string, isInRule: boolean): number {
  if (text === "[" || (isInRule && text === "(")) return 1;
  return text === "]" || (isInRule && text === ")") ? -1 : 0;
}

function glues(previous: Piece, text: string, nesting: number, startsType: boolean): boolean {
  if (/^[-([./]$/.test(previous.text) || /^[;,:)\]/]$/.test(text)) return true;
  // Angle brackets belong to a type, unless they hold a value.
  if ((previous.text === "<" && previous.nesting === 0) || (/^[<>]$/.test(text) && nesting === 0))
    return true;
  if (previous.nesting > 0 && nesting < 0) return true;
  if (text === ".") return !startsType && /[\w)]$/.test(previous.text);
  return text === "(" && startsType;
}

function findLandmarks({ statements }: FileNode): Landmarks {
  const landmarks: Landmarks = {
    types: new Set(),
    items: new Set(),
    nesting: new Map(),
    code: new Map(),
    rules: new Map(),
  };
  const { types, items, nesting, code, rules } = landmarks;
  const markValue = (value: Constant | Entry["value"]): void => {
    if (value.kind === "list") {
      for (const item of value.items) items.add(item.start);
      value.items.forEach(markValue);
    } else if (value.kind === "aggregate") {
      nesting.set(value.start, 1).set(value.end - 1, -1);
      for (const entry of value.entries) {
        items.add(entry.start);
        markValue(entry.value);
      }
    }
  };
  for (const node of statementsIn(statements)) {
    if ("type" in node && node.type) types.add(node.type.start);
    if (node.kind === "extend") types.add(node.name.start);
    if (node.kind === "check") code.set(node.code.start, node.code);
    for (const { start, end } of rulesOf(node)) rules.set(start, end);
    if (node.kind === "option") markValue(node.option.value);
    if (node.kind === "branch")
      for (const { name } of node.branches.slice(1)) items.add(name.start);
    if (node.kind === "rpc") {
      for (const start of [node.input.start, node.input.name.start, node.output.name.start])
        types.add(start);
    }
    for (const { name, value } of optionListOf(node)) {
      items.add(name.start);
      markValue(value);
    }
  }
  return landmarks;
}

function optionListOf(node: Statement): { name: Span; value: Constant }[] {
  if (node.kind === "branch") return node.branches.flatMap(({ options }) => options);
  return "options" in node ? node.options : [];
}
