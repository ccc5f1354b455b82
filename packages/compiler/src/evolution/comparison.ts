import type { Declared, Numbered } from "../model/model.ts";
import { type Code, FINDINGS, type Finding, type Wording } from "./catalogue.ts";
import type { Inventory, Type } from "./inventory.ts";
import { type Difference, Trials } from "./trials.ts";

export type Place = Pick<Declared, "schema" | "span">;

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
  readonly findings: Finding[] = [];
  /** Each old type that lives on, and what it is now. */
  readonly successors: Map<Type, Type>;
  /** The members that such types have gained. */
  readonly added: Set<Numbered> = new Set();
  readonly #claimed = new Set<Type>();
  readonly #compare: Compare;
  readonly #queue: [Type, Type][] = [];
  readonly #meet: Trial["meet"] | undefined;
  #trials: Trials | undefined;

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

  report<C extends Code>(code: C, { schema, span }: Place, ...details: Details<C>): void {
    const word = FINDINGS[code] as (...details: Details<C>) => Wording;
    const place = { source: schema.source, span: { start: span.start, end: span.end } };
    this.findings.push({ code, ...place, ...word(...details) });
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

  succeed(before: Type, after: Type): void {
    this.successors.set(before, after);
    this.#claimed.add(after);
    if (this.before.isReached(before) || this.after.isReached(after))
      this.#queue.push([before, after]);
  }

  /**
   * For a field or rpc that had one type and has another. A type that lives on, under whatever
   * name, is judged at its own lines. Any other is not at fault itself, so the caller reports.
   */
  relate(before: Type, after: Type): Difference | undefined {
    if (this.successors.get(before) === after) return undefined;
    if (this.#meet) {
      this.#meet(before, after);
      return undefined;
    }
    const isBuiltIn = before.schema.source.isBuiltIn || after.schema.source.isBuiltIn;
    if (!this.successors.has(before) && !this.isClaimed(after) && !isBuiltIn) {
      this.succeed(before, after);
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
    for (const [before, after] of this.#queue) this.#compare(before, after, this);
    this.#queue.length = 0;
  }
}
