import type { Numbered } from "../model/model.ts";
import { type Code, FINDINGS, type Found, type Wording } from "./catalogue.ts";
import { causeOf, Generics, type InstancePair, placeInInstance } from "./instances.ts";
import type { Inventory, Type } from "./inventory.ts";
import { type Place, siteOf } from "./places.ts";
import { type Difference, Trials } from "./type-differences.ts";

type Details<C extends Code> = Parameters<(typeof FINDINGS)[C]>;
type Compare = (before: Type, after: Type, comparison: Comparison) => void;

/** Makes a comparison one of a single pair, whose findings are only summed up. */
interface Trial {
  readonly successors: Map<Type, Type>;
  readonly meet: (before: Type, after: Type) => void;
}

/** Whether a version between the two had this member's type, but not the member. */
export type IsLate = (member: Numbered) => boolean;

/** The pairs of types that are still to be compared, and what has been found in the others. */
export class Comparison {
  readonly before: Inventory;
  readonly after: Inventory;
  readonly isLate: IsLate;
  readonly findings: Found[] = [];
  /** Each old type that lives on, and what it is now. */
  readonly successors: Map<Type, Type>;
  /** The members that such types have gained. */
  readonly added: Set<Numbered> = new Set();
  readonly #claimed = new Set<Type>();
  readonly #compare: Compare;
  readonly #queue: [before: Type, after: Type, use: Place | undefined][] = [];
  /** For each old type, the instances that it has been queued with. */
  readonly #instancesMet = new Map<Type, Set<Type>>();
  readonly #meet: Trial["meet"] | undefined;
  #trials: Trials | undefined;
  #generics: Generics | undefined;
  /** Set while an instance is being compared. */
  #instance: InstancePair | undefined;

  constructor(
    before: Inventory,
    after: Inventory,
    compare: Compare,
    isLate: IsLate,
    trial?: Trial,
  ) {
    this.before = before;
    this.after = after;
    this.isLate = isLate;
    this.#compare = compare;
    this.successors = trial?.successors ?? new Map();
    this.#meet = trial?.meet;
  }

  get generics(): Generics {
    this.#generics ??= new Generics(this.before, this.after);
    return this.#generics;
  }

  report<C extends Code>(code: C, place: Place, ...details: Details<C>): void {
    const word = FINDINGS[code] as (...details: Details<C>) => Wording;
    const found = { code, ...siteOf(place), ...word(...details), goneAs: place.goneAs };
    this.findings.push(this.#instance ? placeInInstance(found, place, this.#instance) : found);
  }

  /** Gives the findings after the one at `index` its help, since nothing less would mend them. */
  subordinate(index: number): void {
    const [cause, ...effects] = this.findings.splice(index);
    if (cause === undefined) return;
    this.findings.push(cause);
    for (const { replacement, ...effect } of effects)
      this.findings.push({ ...effect, help: cause.help });
  }

  isClaimed(type: Type): boolean {
    return this.#claimed.has(type);
  }

  succeed(before: Type, after: Type, use?: Place): void {
    this.successors.set(before, after);
    this.#claimed.add(after);
    if (this.before.isReached(before) || this.after.isReached(after))
      this.#queue.push([before, after, use]);
  }

  /**
   * For a field or rpc that had one type and has another. A type that lives on, under whatever
   * name, is judged at its own lines. Any other is not at fault itself, so the caller reports.
   */
  relate(before: Type, after: Type, place: Place): Difference | undefined {
    if (this.successors.get(before) === after) return undefined;
    if (this.#meet) {
      this.#meet(before, after);
      return undefined;
    }
    const isBuiltIn = before.schema.source.isBuiltIn || after.schema.source.isBuiltIn;
    const isUnnamed = before.isAnonymous || after.isAnonymous;
    const use = isUnnamed ? this.#useOf(after, place) : undefined;
    // Fields that had several equal types may now share one instance.
    const isFree = !this.isClaimed(after) || after.isAnonymous;
    if (!this.successors.has(before) && isFree && !isBuiltIn) {
      this.succeed(before, after, use);
      return undefined;
    }
    // Each holder has its own copy of an instance, so one old type can live on in several.
    if (isUnnamed && this.generics.link(before, after)) {
      const met = this.#instancesMet.get(before) ?? new Set();
      if (!met.has(after)) this.#queue.push([before, after, use]);
      this.#instancesMet.set(before, met.add(after));
      return undefined;
    }
    this.#trials ??= new Trials((old, current, meet) => {
      const { successors } = this;
      const trial = new Comparison(this.before, this.after, this.#compare, this.isLate, {
        successors,
        meet,
      });
      this.#compare(old, current, trial);
      return trial.findings;
    });
    return this.#trials.differenceOf(before, after);
  }

  /** A queue and not recursion, since a chain of types has no limit. */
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

  /** What an instance declares inside has the use of that instance. */
  #useOf(type: Type, field: Place): Place {
    const isInner = type.origin && !(type.kind === "message" && type.arguments);
    return (isInner && this.#instance?.use) || causeOf(field, this.#instance);
  }
}
