import type { Reporter } from "../diagnostics/diagnostic.ts";
import { scopeName } from "../model/create.ts";
import {
  type Enum,
  MAX_ENUM_NUMBER,
  MAX_FIELD_NUMBER,
  type Message,
  type Option,
  type Range,
} from "../model/model.ts";
import type { Span } from "../source.ts";
import type { Body, Identifier, RangeNode, StringLiteral } from "../syntax/tree.ts";
import type { Context } from "./context.ts";

/**
 * A MessageSet stores extension numbers in an int32 field rather than in wire tags, so they can be
 * larger.
 */
const MAX_ITEM_NUMBER = 2 ** 31 - 2;

export interface Bounds {
  /** What such a number is called. */
  readonly what: string;
  readonly min: number;
  readonly max: number;
}

export function boundsOf(type: Message | Enum): Bounds {
  if (type.kind === "message") {
    return {
      what: "field number",
      min: type.union ? 2 : 1,
      max: type.isMessageSet ? MAX_ITEM_NUMBER : MAX_FIELD_NUMBER,
    };
  }
  return { what: type.isTags ? "tag" : "value", min: -MAX_ENUM_NUMBER - 1, max: MAX_ENUM_NUMBER };
}

export function checkBounds(
  value: bigint,
  span: Span,
  bounds: Bounds,
  reporter: Reporter,
): boolean {
  const { what, min, max } = bounds;
  if (value >= min && value <= max) return true;
  const reason = min === 2 ? ", as field 1 of a data is its tag" : "";
  reporter.report("number-out-of-range", span, what, `${value}`, `from ${min} to ${max}${reason}`);
  return false;
}

/** Reads `reserved`, `reserved tag` and `extensions`, and leaves each list of ranges sorted. */
export function addRanges(type: Message | Enum, body: Body, { reporter, sites }: Context): void {
  const message = type.kind === "message" ? type : undefined;
  const tags = message?.union?.tags;
  const read = (owner: Message | Enum, nodes: RangeNode[], limit?: number): Range[] =>
    nodes.flatMap((node) => readRange(node, boundsOf(owner), limit, reporter));
  for (const node of body.statements) {
    if (node.kind === "reserved") {
      // protoc lets a message reserve numbers that no field could have.
      const limit = message && reporter.source.isProto ? MAX_ITEM_NUMBER : undefined;
      for (const range of read(type, node.ranges, limit)) type.reserved.push(range);
      for (const name of node.names) reserveName(type, name, reporter);
    } else if (node.kind === "reservedTags" && tags) {
      for (const range of read(tags, node.ranges)) tags.reserved.push(range);
    } else if (node.kind === "extensions" && message) {
      const options: Option[] = [];
      for (const range of read(message, node.ranges))
        message.extensions.push({ ...range, options });
      const scope = scopeName(type.schema, type.parent);
      sites.push({ place: "extensions", nodes: node.options, scope, owner: { options } });
    }
  }
  for (const lists of [[type.reserved, message?.extensions ?? []], [tags?.reserved ?? []]]) {
    for (const list of lists) list.sort(byStart);
    checkDisjoint(lists.flat().sort(byStart), reporter);
  }
}

/** Finds the range that contains the number. `ranges` must be sorted and disjoint. */
export function findRange<Item extends Range>(
  ranges: readonly Item[],
  number: number,
): Item | undefined {
  for (let low = 0, high = ranges.length; low < high; ) {
    const middle = (low + high) >>> 1;
    const range = ranges[middle] as Item;
    if (number < range.from) high = middle;
    else if (number > range.to) low = middle + 1;
    else return range;
  }
  return undefined;
}

/** Sorts the ranges and joins those that touch, so that the number after each one is in none. */
export function mergeRanges(ranges: Range[]): Range[] {
  const merged: Range[] = [];
  for (const range of ranges.toSorted(byStart)) {
    const last = merged.at(-1);
    if (last && range.from <= last.to + 1)
      merged[merged.length - 1] = { ...last, to: Math.max(last.to, range.to) };
    else merged.push(range);
  }
  return merged;
}

function byStart(first: Range, second: Range): number {
  return first.from - second.from;
}

function readRange(
  node: RangeNode,
  usual: Bounds,
  limit: number | undefined,
  reporter: Reporter,
): Range[] {
  const bounds = { ...usual, max: limit ?? usual.max };
  const from = node.from.value;
  const to = node.to === "max" ? BigInt(usual.max) : node.to.value;
  if (!checkBounds(from, node, bounds, reporter) || !checkBounds(to, node, bounds, reporter))
    return [];
  if (from <= to) return [{ from: Number(from), to: Number(to), span: node }];
  reporter.report(
    "invalid-reservation",
    node,
    "this range ends before it starts",
    `Write ${to} to ${from}.`,
  );
  return [];
}

function reserveName(
  type: Message | Enum,
  name: StringLiteral | Identifier,
  reporter: Reporter,
): void {
  const { text } = name;
  if (text === undefined) {
    reporter.report("invalid-reservation", name, "this name is not UTF-8", "Remove it.");
  } else if (!reporter.source.isProto && !/^[A-Za-z_]\w*$/.test(text)) {
    const help = 'Give each name its own quotes: reserved "a", "b";';
    reporter.report("invalid-reservation", name, `${JSON.stringify(text)} is not a name`, help);
  } else if (type.reservedNames.has(text)) {
    reporter.report(
      "invalid-reservation",
      name,
      `"${text}" is reserved twice`,
      "Remove one of the two.",
    );
  } else {
    type.reservedNames.set(text, name);
  }
}

function checkDisjoint(sorted: Range[], reporter: Reporter): void {
  let furthest: Range | undefined;
  for (const range of sorted) {
    if (furthest && range.from <= furthest.to) {
      const problem = `this range overlaps the one on line ${reporter.lineOf(furthest.span)}`;
      reporter.report("invalid-reservation", range.span, problem, "List each number once.");
    }
    if (furthest === undefined || range.to > furthest.to) furthest = range;
  }
}
