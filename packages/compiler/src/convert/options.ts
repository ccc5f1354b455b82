// An option stays as it is written, unless an .adt has no such option.

import { findProblem } from "../analyze/fields.ts";
import { PLACES } from "../analyze/options/sites.ts";
import type { Field } from "../model/model.ts";
import type { Span } from "../source.ts";
import type { OptionNode } from "../syntax/tree.ts";
import type { Context } from "./context.ts";
import type { Part } from "./draft.ts";

export type Place = keyof typeof PLACES;

export interface OptionList {
  /** What stays in the brackets. Options that stood together are one item, with their comments. */
  readonly items: Span[];
  /** The lines for the options that have become comments. */
  readonly comments: string;
  readonly isChanged: boolean;
}

export function translateOptions(
  nodes: readonly OptionNode[],
  place: Place,
  context: Context,
  field?: Field,
): OptionList {
  const items: Span[] = [];
  let comments = "";
  let isChanged = false;
  let followsItem = false;
  for (const node of nodes) {
    const span = { start: node.name.start, end: node.value.end };
    const stays = existsInAdt(node, place, field);
    if (stays) items.push({ ...span, start: (followsItem ? (items.pop() as Span) : span).start });
    else if (!isCoreFeature(node)) comments += commentOut(node, span, context);
    followsItem = stays;
    isChanged ||= !stays;
  }
  return { items, comments, isChanged };
}

export function bracketed(items: readonly Part[]): Part[] {
  if (items.length === 0) return [];
  return [...items.flatMap((item, at) => [at === 0 ? " [" : ", ", item]), "]"];
}

function existsInAdt({ name, parts }: OptionNode, place: Place, field: Field | undefined): boolean {
  if (parts[0]?.isExtension) return true;
  if (!PLACES[place].inAdt.includes(name.text)) return false;
  const option = field?.options.find(({ span }) => span.start === name.start);
  return !(field && option && findProblem(field, option, false));
}

/**
 * Whether the option sets a built-in feature. Its effect is in the model, and comes out as a label,
 * as `packed`, or as a warning.
 */
function isCoreFeature({ parts, value }: OptionNode): boolean {
  return (
    parts[0]?.text === "features" &&
    !parts.some(({ isExtension }) => isExtension) &&
    !(value.kind === "aggregate" && value.entries.some(({ isBracketed }) => isBracketed))
  );
}

function commentOut({ name }: OptionNode, span: Span, { schema, reporter }: Context): string {
  reporter.report("option-as-comment", name, name.text);
  const lines = schema.source.text.slice(span.start, span.end).split(/\r\n?|\n/);
  return lines.map((line, at) => `// ${at === 0 ? "option " : ""}${line.trim()}\n`).join("");
}
