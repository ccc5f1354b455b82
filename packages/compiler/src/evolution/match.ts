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
 * By name first, so that a moved line is one member with a new number, and then by the name in
 * another style. What is left over is a rename if it has the same number and `isAlike`.
 */
export function matchMembers<Member extends Numbered>(
  before: readonly Member[],
  after: readonly Member[],
  isAlike: (before: Member, after: Member) => boolean,
  nameOf = (member: Member): string => member.name,
): Matching<Member> {
  const matching = unmatched(before, after);
  match(matching, nameOf);
  // Several names can be one in another style. Then those that stayed in place belong together.
  match(matching, (member) => `${member.number} ${unstyled(nameOf(member))}`);
  match(matching, (member) => unstyled(nameOf(member)));
  match(matching, ({ number }) => number, isAlike);
  return matching;
}

/** Whether nothing but the number says that these two are one member. */
export function isRenamed(before: Numbered, after: Numbered): boolean {
  return unstyled(before.name) !== unstyled(after.name);
}

/**
 * Files that never meet may use one name for different things, so a file's own come first, and
 * then those whose paths end most alike.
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

/** The name of its file, without the extension. */
export function stemOf({ schema }: Declared): string {
  return pathOf(schema).at(-1) ?? "";
}

/** Without the package. */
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

/** Pairs the removed and the added items that have one key, in their order. */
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
