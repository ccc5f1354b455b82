// When a field or rpc switches to an unrelated type, neither type has changed itself. This compares
// the two in depth, and sums the result up as one difference to report at the field or rpc.

import type { Finding, Impact } from "./catalogue.ts";
import type { Type } from "./inventory.ts";

export interface Difference extends Impact {
  readonly reason: string;
}

/**
 * Compares the members of two types, and calls `onNestedPair` with the types of each matching pair
 * of fields.
 */
type CompareMembers = (
  before: Type,
  after: Type,
  onNestedPair: (before: Type, after: Type) => void,
) => Finding[];

interface TypePair {
  readonly before: Type;
  readonly after: Type;
  /** The pairs with a field of this pair's types. They inherit its difference. */
  readonly parents: TypePair[];
  difference: Difference | undefined;
}

/** Compares each pair of types once, however many fields lead to it. */
export class TypeDifferences {
  readonly #compareMembers: CompareMembers;
  readonly #pairs = new Map<Type, Map<Type, TypePair>>();

  constructor(compareMembers: CompareMembers) {
    this.#compareMembers = compareMembers;
  }

  differenceOf(before: Type, after: Type): Difference | undefined {
    const queue: TypePair[] = [];
    const root = this.#find(before, after, queue);
    for (const pair of queue) {
      const children: TypePair[] = [];
      const findings = this.#compareMembers(pair.before, pair.after, (old, current) => {
        children.push(this.#find(old, current, queue));
      });
      for (const { severity, breaks, message } of findings)
        propagate({ severity, breaks, reason: message }, pair);
      for (const { parents, difference } of children) {
        parents.push(pair);
        if (difference) propagate(difference, pair);
      }
    }
    if (root.difference === undefined) return undefined;
    const binary = root.difference.breaks.filter((party) => party !== "json");
    return binary.length > 0 ? { ...root.difference, breaks: binary } : root.difference;
  }

  #find(before: Type, after: Type, queue: TypePair[]): TypePair {
    const row = this.#pairs.get(before) ?? new Map<Type, TypePair>();
    const known = row.get(after);
    if (known) return known;
    const pair: TypePair = { before, after, parents: [], difference: undefined };
    this.#pairs.set(before, row.set(after, pair));
    queue.push(pair);
    return pair;
  }
}

/**
 * Merges a difference into a pair and all its ancestors. A pair is revisited only if its difference
 * gets worse, which can happen only a few times, so this ends on recursive types too.
 */
function propagate(found: Difference, start: TypePair): void {
  const queue = [start];
  for (const pair of queue) {
    const known = pair.difference;
    const isWorse = !known || (found.severity === "error" && known.severity !== "error");
    if (!isWorse && found.breaks.every((party) => known.breaks.includes(party))) continue;
    const breaks = [...new Set([...(known?.breaks ?? []), ...found.breaks])].sort();
    pair.difference = { ...(isWorse ? found : known), breaks };
    for (const parent of pair.parents) queue.push(parent);
  }
}
