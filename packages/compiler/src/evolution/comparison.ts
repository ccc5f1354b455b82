import type { Numbered } from "../model/model.ts";
import { type Code, FINDINGS, type RawFinding, type Wording } from "./catalogue.ts";
import { causeOf, Generics, type InstancePair, placeInInstance } from "./instances.ts";
import type { Inventory, Type } from "./inventory.ts";
import { type Place, siteOf } from "./places.ts";
import { type Difference, TypeDifferences } from "./type-differences.ts";

type Details<C extends Code> = Parameters<(typeof FINDINGS)[C]>;
type Compare = (before: Type, after: Type, comparison: Comparison) => void;

/**
 * Limits a `Comparison` to one pair of types, for `TypeDifferences`. Nested pairs go to
 * `onNestedPair` instead of the queue.
 */
interface PairMode {
  readonly successors: Map<Type, Type>;
  readonly onNestedPair: (before: Type, after: Type) => void;
}

/**
 * Whether some version between the two had this member's type but not the member. If so the member
 * is new, and not an old one renamed.
 */
export type WasAbsentBetween = (member: Numbered) => boolean;

/**
 * The state of comparing two versions: the matched types, the pairs still to compare, and the
 * findings so far.
 */
export class Comparison {
  readonly before: Inventory;
  readonly after: Inventory;
  readonly wasAbsentBetween: WasAbsentBetween;
  readonly findings: RawFinding[] = [];
  /**
   * Maps each old type that still exists to its successor: the same type in the new version, under
   * any name.
   */
  readonly successors: Map<Type, Type>;
  /** The members that the successors have gained. */
  readonly added: Set<Numbered> = new Set();
  readonly #matched = new Set<Type>();
  readonly #compare: Compare;
  readonly #queue: [before: Type, after: Type, use: Place | undefined][] = [];
  /** For each old type, the instances that it has been queued with. */
  readonly #queuedInstances = new Map<Type, Set<Type>>();
  readonly #onNestedPair: PairMode["onNestedPair"] | undefined;
  #differences: TypeDifferences | undefined;
  #generics: Generics | undefined;
  /** Set while an instance is being compared. */
  #instance: InstancePair | undefined;

  constructor(
    before: Inventory,
    after: Inventory,
    compare: Compare,
    wasAbsentBetween: WasAbsentBetween,
    pairMode?: PairMode,
  ) {
    this.before = before;
    this.after = after;
    this.wasAbsentBetween = wasAbsentBetween;
    this.#compare = compare;
    this.successors = pairMode?.successors ?? new Map();
    this.#onNestedPair = pairMode?.onNestedPair;
  }

  get generics(): Generics {
    this.#generics ??= new Generics(this.before, this.after);
    return this.#generics;
  }

  report<C extends Code>(code: C, place: Place, ...details: Details<C>): void {
    const word = FINDINGS[code] as (...details: Details<C>) => Wording;
    const found = { code, ...siteOf(place), ...word(...details), removedNames: place.removedNames };
    this.findings.push(this.#instance ? placeInInstance(found, place, this.#instance) : found);
  }

  /**
   * Copies the help of the finding at `index` to all later findings. They are its consequences, and
   * their own fixes would not work.
   */
  shareHelpFrom(index: number): void {
    const [cause, ...effects] = this.findings.splice(index);
    if (cause === undefined) return;
    this.findings.push(cause);
    for (const { replacement, ...effect } of effects)
      this.findings.push({ ...effect, help: cause.help });
  }

  isSuccessor(type: Type): boolean {
    return this.#matched.has(type);
  }

  /**
   * Records that `after` continues `before`, and queues the pair if either is in a selected file or
   * its imports.
   */
  addSuccessor(before: Type, after: Type, use?: Place): void {
    this.successors.set(before, after);
    this.#matched.add(after);
    if (this.before.isReached(before) || this.after.isReached(after))
      this.#queue.push([before, after, use]);
  }

  /**
   * Compares the old and new type of a field or rpc. If the new type is, or can become, the old
   * one's successor, the findings are reported at the type itself and this returns undefined.
   * Otherwise the field has switched to another type, and this returns the difference for the
   * caller to report.
   */
  compareReferencedTypes(before: Type, after: Type, place: Place): Difference | undefined {
    if (this.successors.get(before) === after) return undefined;
    if (this.#onNestedPair) {
      this.#onNestedPair(before, after);
      return undefined;
    }
    const isBuiltIn = before.schema.source.isBuiltIn || after.schema.source.isBuiltIn;
    const isUnnamed = before.isAnonymous || after.isAnonymous;
    const use = isUnnamed ? this.#useOf(after, place) : undefined;
    // Fields that had several equal types may now share one instance.
    const isFree = !this.isSuccessor(after) || after.isAnonymous;
    if (!this.successors.has(before) && isFree && !isBuiltIn) {
      this.addSuccessor(before, after, use);
      return undefined;
    }
    // Each message has its own copy of an anonymous instance, so one old type can have several
    // successors.
    if (isUnnamed && this.generics.link(before, after)) {
      const queued = this.#queuedInstances.get(before) ?? new Set();
      if (!queued.has(after)) this.#queue.push([before, after, use]);
      this.#queuedInstances.set(before, queued.add(after));
      return undefined;
    }
    this.#differences ??= new TypeDifferences((old, current, onNestedPair) => {
      const { successors } = this;
      const single = new Comparison(this.before, this.after, this.#compare, this.wasAbsentBetween, {
        successors,
        onNestedPair,
      });
      this.#compare(old, current, single);
      return single.findings;
    });
    return this.#differences.differenceOf(before, after);
  }

  /**
   * Compares the queued pairs, which may queue more. Recursion would overflow the stack on a long
   * chain of types.
   */
  run(): void {
    for (const [before, after, use = after] of this.#queue) {
      this.#instance = after.origin && {
        after,
        use,
        isSameGeneric: this.generics.link(before, after),
      };
      this.#compare(before, after, this);
    }
    this.#instance = undefined;
    this.#queue.length = 0;
  }

  /**
   * The place that names an instance. A type nested in an instance shares that instance's place.
   */
  #useOf(type: Type, field: Place): Place {
    const isInner = type.origin && !(type.kind === "message" && type.arguments);
    return (isInner && this.#instance?.use) || causeOf(field, this.#instance);
  }
}
