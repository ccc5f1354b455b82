// Decides which declaration of the new version continues which of the old.

import { groupBy } from "../model/group-by.ts";
import { memoize } from "../model/memoize.ts";
import type { Declared, Numbered, Schema } from "../model/model.ts";

export interface Matching<Item> {
  readonly kept: [before: Item, after: Item][];
  removed: Item[];
  added: Item[];
}

/**
 * Matches by name first, so that a moved line is one member with a new number, and then by name
 * without case and underscores. Of the rest, two members with the same number are a rename if
 * `couldBeRename` agrees.
 */
export function matchMembers<Member extends Numbered>(
  before: readonly Member[],
  after: readonly Member[],
  couldBeRename: (before: Member, after: Member) => boolean,
  nameOf = (member: Member): string => member.name,
): Matching<Member> {
  const matching = unmatched(before, after);
  match(matching, nameOf);
  // Several names can be equal without case and underscores, so prefer a pair that kept its number.
  match(matching, (member) => `${member.number} ${unstyled(nameOf(member))}`);
  match(matching, (member) => unstyled(nameOf(member)));
  match(matching, ({ number }) => number, couldBeRename);
  return matching;
}

/** Whether two matched members differ in more than the case and underscores of their names. */
export function isRenamed(before: Numbered, after: Numbered): boolean {
  return unstyled(before.name) !== unstyled(after.name);
}

/**
 * Matches declarations by key. Unrelated files may use one name for different things, so it prefers
 * a match in the same file, and then in the file with the longest common path suffix.
 */
export function matchDeclared<Item extends Declared>(
  before: readonly Item[],
  after: readonly Item[],
  keyOf: (item: Item) => string,
): Matching<Item> {
  const matching = unmatched(before, after);
  const key = memoize(keyOf);
  match(matching, (item) => `${item.schema.source.name}\0${key(item)}`);
  const deepest = matching.removed.reduce(
    (most, { schema }) => Math.max(most, pathOf(schema).length),
    0,
  );
  for (let depth = deepest; depth > 0; depth--)
    match(matching, (item) => `${pathOf(item.schema).slice(-depth).join("/")}\0${key(item)}`);
  match(matching, key);
  return matching;
}

/** The base name of the declaration's file, without the extension. */
export function stemOf({ schema }: Declared): string {
  return pathOf(schema).at(-1) ?? "";
}

/** The declaration's full name without the package. */
export function localName({ fullName, schema }: Declared): string {
  return fullName.split(".").slice(schema.package.length).join(".");
}

const pathOf = memoize(({ source }: Schema): string[] =>
  source.id.replace(/\.\w+$/, "").split(/[/\\]/),
);

function unstyled(name: string): string {
  return name.replaceAll("_", "").toLowerCase();
}

function unmatched<Item>(before: readonly Item[], after: readonly Item[]): Matching<Item> {
  return { kept: [], removed: [...before], added: [...after] };
}

/** Pairs removed and added items that have the same key, in order, and moves them to `kept`. */
function match<Item>(
  matching: Matching<Item>,
  keyOf: (item: Item) => unknown,
  fits: (before: Item, after: Item) => boolean = () => true,
): void {
  if (matching.removed.length === 0 || matching.added.length === 0) return;
  // Reversed, since taking from the end of a long group costs nothing.
  const groups = groupBy(matching.added.toReversed(), keyOf);
  const paired = new Set<Item>();
  const removed: Item[] = [];
  for (const item of matching.removed) {
    const group = groups.get(keyOf(item)) ?? [];
    const index = group.findLastIndex((candidate) => fits(item, candidate));
    const [partner] = index < 0 ? [] : group.splice(index, 1);
    if (partner === undefined) {
      removed.push(item);
    } else {
      matching.kept.push([item, partner]);
      paired.add(partner);
    }
  }
  matching.removed = removed;
  matching.added = matching.added.filter((item) => !paired.has(item));
}
