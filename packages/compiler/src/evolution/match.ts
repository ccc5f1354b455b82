// Decides which declaration of the new version continues which of the old.

import { groupBy } from "../model/group-by.ts";
import type { Declared, Numbered } from "../model/model.ts";

export interface Matching<Item> {
  readonly kept: [before: Item, after: Item][];
  readonly removed: Item[];
  readonly added: Item[];
}

/**
 * By name first, so that a moved line is one member with a new number. What is left over is a
 * rename if it has the same number and `isAlike`.
 */
export function matchMembers<Member extends Numbered>(
  before: readonly Member[],
  after: readonly Member[],
  isAlike: (before: Member, after: Member) => boolean,
  nameOf = (member: Member): string => member.name,
): Matching<Member> {
  const named = match(before, after, nameOf, (_, [first]) => first);
  const renamed = match(
    named.removed,
    named.added,
    ({ number }) => number,
    (member, candidates) => candidates.find((candidate) => isAlike(member, candidate)),
  );
  return { ...renamed, kept: [...named.kept, ...renamed.kept] };
}

/** Files that never meet may use one name for different things, so a file's own come first. */
export function matchDeclared<Item extends Declared>(
  before: readonly Item[],
  after: readonly Item[],
  keyOf: (item: Item) => string,
): Matching<Item> {
  const inFile = (item: Item): string => `${item.schema.source.name}\0${keyOf(item)}`;
  const stayed = match(before, after, inFile, closest);
  const moved = match(stayed.removed, stayed.added, keyOf, closest);
  return { ...moved, kept: [...stayed.kept, ...moved.kept] };
}

/** Without the package. */
export function localName({ fullName, schema }: Declared): string {
  return fullName.split(".").slice(schema.package.length).join(".");
}

function match<Item>(
  before: readonly Item[],
  after: readonly Item[],
  keyOf: (item: Item) => unknown,
  choose: (item: Item, candidates: Item[]) => Item | undefined,
): Matching<Item> {
  const groups = groupBy(after, keyOf);
  const added = new Set(after);
  const kept: [Item, Item][] = [];
  const removed: Item[] = [];
  for (const item of before) {
    const candidates = groups.get(keyOf(item))?.filter((each) => added.has(each)) ?? [];
    const partner = choose(item, candidates);
    if (partner === undefined) {
      removed.push(item);
    } else {
      kept.push([item, partner]);
      added.delete(partner);
    }
  }
  return { kept, removed, added: [...added] };
}

/** The one whose path ends most like the item's. */
function closest<Item extends Declared>(item: Item, candidates: Item[]): Item | undefined {
  const { id } = item.schema.source;
  const likeness = ({ schema }: Item): number => {
    let length = 0;
    while (length < id.length && id.at(-1 - length) === schema.source.id.at(-1 - length)) length++;
    return length;
  };
  return candidates.toSorted((first, second) => likeness(second) - likeness(first))[0];
}
