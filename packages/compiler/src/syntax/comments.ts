import { plainComment } from "../characters.ts";
import type { Token } from "./lexer.ts";
import type { Comment, Doc } from "./tree.ts";
import { isWaiver } from "./waivers.ts";

// A comment documents at most one declaration, so the `take` functions remove it from its token.

/** The comments right above or before `token`, with no blank line between. */
export function takeLeadingComments({ comments, breaksBefore }: Token): Comment[] {
  let from = comments.length;
  for (let gap = breaksBefore; from > 0 && gap < 2; gap = comments[from]?.breaksBefore ?? 0) from--;
  return comments.splice(from);
}

/** The comments on the same line as the token before `next`. */
export function takeSameLineComments({ comments }: Token): Comment[] {
  const count = comments.findIndex((comment) => comment.breaksBefore > 0);
  return comments.splice(0, count < 0 ? comments.length : count);
}

/**
 * The comments on the same line as the token before `next`. As in protoc, if there are none, the
 * comments right below count when a blank line or the block's end follows them.
 */
export function takeTrailingComments(next: Token): Comment[] {
  const sameLine = takeSameLineComments(next);
  const { comments } = next;
  if (sameLine.length > 0 || comments[0]?.breaksBefore !== 1) return sameLine;
  const count = comments.findIndex((comment) => comment.breaksBefore > 1);
  if (count > 0) return comments.splice(0, count);
  const standsApart = next.breaksBefore > 1 || next.text === "}" || next.kind === "end";
  return standsApart ? comments.splice(0) : [];
}

export function toDoc(comments: Comment[]): Doc {
  const lines = comments
    .filter((comment) => !isWaiver(comment))
    .flatMap(({ text }) => stripMarkers(plainComment(text)))
    .map((line) => line.trimEnd());
  return lines.slice(lines.findIndex(Boolean), lines.findLastIndex(Boolean) + 1);
}

function stripMarkers(text: string): string[] {
  if (text.startsWith("//"))
    return text
      .trimEnd()
      .replace(/^\/{2,3} ?/, "")
      .split("\r");
  const lines = text.slice(2, -2).split(/\r\n?|\n/);
  return lines.map((line) => line.trimStart().replace(/^\*(?: |$)/, ""));
}
