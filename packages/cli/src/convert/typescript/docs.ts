// Reads doc comments from the text. TypeScript itself attaches none to a member of a union, nor to
// a property that shares its line with the one before, and a tag there must not go unseen.

import type ts from "typescript";

export interface Doc {
  readonly lines: readonly string[];
  readonly isDeprecated: boolean;
  /** What follows `@adt`. */
  readonly tag?: string | undefined;
}

export const NO_DOC: Doc = { lines: [], isDeprecated: false };

const COMMENT = /\/\/.*|\/\*[\s\S]*?\*\//g;
const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;
const ADT_TAG = /(?<=^|\s)@adt(?!\S)[ \t]*(\S*)[ \t]*/;
/** `@format int32` is OpenAPI's, which other tools already read in TypeScript. */
const FORMAT_TAG = /(?<=^|\s)@(?:format[ \t]+)?(u?int32|u?int64|float|double)(?!\S)[ \t]*/;

/** The doc comment of the symbol's first declaration that has one. */
export function docOf(symbol: ts.Symbol | undefined): Doc {
  const docs = symbol?.declarations?.map((node) => docBetween(node.pos, node));
  return docs?.find(Boolean) ?? NO_DOC;
}

/** The doc comment of a union's member, which may stand on either side of its `|`. */
export function docOfMember(node: ts.TypeNode | undefined): Doc | undefined {
  const { types, pos = 0 } = (node?.parent ?? {}) as Partial<ts.UnionTypeNode>;
  return node && types && docBetween(types[types.indexOf(node) - 1]?.end ?? pos, node);
}

function docBetween(start: number, node: ts.Node): Doc | undefined {
  const gap = node.getSourceFile().text.slice(start, node.getStart());
  const comment = [...gap.matchAll(COMMENT)].findLast(([text]) => /^\/\*\*./s.test(text));
  if (comment === undefined) return undefined;
  const startsLine = start === 0 || LINE_BREAK.test(gap.slice(0, comment.index));
  const endsLine = LINE_BREAK.test(gap.slice(comment.index + comment[0].length));
  const followsMember = /[^{=]/.test(node.getSourceFile().text.charAt(start - 1));
  // A comment at the end of the previous member's line belongs to that member.
  return !startsLine && endsLine && followsMember ? undefined : parse(comment[0]);
}

function parse(comment: string): Doc {
  const text = comment
    .slice(3, -2)
    .split(LINE_BREAK)
    .map((line) => line.replace(/^\s*(\* ?)?/, "").trimEnd())
    .join("\n");
  const pattern = ADT_TAG.test(text) ? ADT_TAG : FORMAT_TAG;
  const rest = text
    .replace(pattern, "")
    .replace(/^@deprecated$/m, "")
    .trim();
  return {
    lines: rest === "" ? [] : rest.split("\n"),
    isDeprecated: /(^|\s)@deprecated\b/.test(text),
    tag: pattern.exec(text)?.[1],
  };
}
