import type { Declared } from "../model/model.ts";
import { type Code, FINDINGS, type Finding, type Verdict, type Wording } from "./catalogue.ts";
import type { Inventory, Type } from "./inventory.ts";

export type Place = Pick<Declared, "schema" | "span">;

/** How a type differs from the one that it replaces in a field or an rpc. */
export interface Difference extends Verdict {
  readonly reason: string;
}

type Details<C extends Code> = Parameters<(typeof FINDINGS)[C]>;
type Compare = (before: Type, after: Type, comparison: Comparison) => void;

/** The pairs of types that are still to be compared, and what has been found in the others. */
export class Comparison {
  readonly before: Inventory;
  readonly after: Inventory;
  readonly findings: Finding[] = [];
  /** Each old type that lives on, and what it is now. */
  readonly successors: Map<Type, Type>;
  readonly #claimed = new Set<Type>();
  readonly #compare: Compare;
  readonly #isTrial: boolean;
  readonly #seen = new Map<Type, Set<Type>>();
  readonly #queue: [Type, Type][] = [];

  /** With `outer` it is a trial, whose findings are only summed up. */
  constructor(before: Inventory, after: Inventory, compare: Compare, outer?: Comparison) {
    this.before = before;
    this.after = after;
    this.#compare = compare;
    this.successors = outer?.successors ?? new Map();
    this.#isTrial = outer !== undefined;
  }

  report<C extends Code>(code: C, { schema, span }: Place, ...details: Details<C>): void {
    const word = FINDINGS[code] as (...details: Details<C>) => Wording;
    const place = { source: schema.source, span: { start: span.start, end: span.end } };
    this.findings.push({ code, ...place, ...word(...details) });
  }

  isClaimed(type: Type): boolean {
    return this.#claimed.has(type);
  }

  succeed(before: Type, after: Type): void {
    this.successors.set(before, after);
    this.#claimed.add(after);
    if (this.before.isReached(before) || this.after.isReached(after)) this.#enqueue(before, after);
  }

  /**
   * For a field or rpc that had one type and has another. A type that lives on, under whatever
   * name, is judged at its own lines. Any other is not at fault itself, so the caller reports.
   */
  relate(before: Type, after: Type): Difference | undefined {
    if (this.successors.get(before) === after) return undefined;
    if (this.#isTrial) {
      this.#enqueue(before, after);
      return undefined;
    }
    const isBuiltIn = before.schema.source.isBuiltIn || after.schema.source.isBuiltIn;
    if (!this.successors.has(before) && !this.isClaimed(after) && !isBuiltIn) {
      this.succeed(before, after);
      return undefined;
    }
    const trial = new Comparison(this.before, this.after, this.#compare, this);
    trial.#enqueue(before, after);
    trial.run();
    return sumUp(trial.findings);
  }

  /** A queue and not recursion, since a chain of types has no limit. */
  run(): void {
    for (const [before, after] of this.#queue) this.#compare(before, after, this);
    this.#queue.length = 0;
  }

  #enqueue(before: Type, after: Type): void {
    const seen = this.#seen.get(before) ?? new Set();
    if (seen.has(after)) return;
    this.#seen.set(before, seen.add(after));
    this.#queue.push([before, after]);
  }
}

function sumUp(findings: Finding[]): Difference | undefined {
  const worst = findings.find(({ severity }) => severity === "error") ?? findings[0];
  if (worst === undefined) return undefined;
  const all = [...new Set(findings.flatMap(({ breaks }) => breaks))].sort();
  const binary = all.filter((party) => party !== "json");
  const breaks = binary.length > 0 ? binary : all;
  return { severity: worst.severity, breaks, reason: worst.message };
}
