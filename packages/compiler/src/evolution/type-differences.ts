// Sums up how a type differs from another that takes its place in a field or an rpc.

import type { Finding, Verdict } from "./catalogue.ts";
import type { Type } from "./inventory.ts";

export interface Difference extends Verdict {
  readonly reason: string;
}

/** Compares the members of two types, and calls `meet` for each pair of types that those hold. */
type Examine = (before: Type, after: Type, meet: (before: Type, after: Type) => void) => Finding[];

interface Trial {
  readonly before: Type;
  readonly after: Type;
  /** The pairs that hold this one, and so differ wherever it does. */
  readonly holders: Trial[];
  difference: Difference | undefined;
}

/** Each pair is examined once, however many fields lead to it. */
export class Trials {
  readonly #examine: Examine;
  readonly #trials = new Map<Type, Map<Type, Trial>>();

  constructor(examine: Examine) {
    this.#examine = examine;
  }

  differenceOf(before: Type, after: Type): Difference | undefined {
    const queue: Trial[] = [];
    const root = this.#find(before, after, queue);
    for (const trial of queue) {
      const held: Trial[] = [];
      const findings = this.#examine(trial.before, trial.after, (old, current) => {
        held.push(this.#find(old, current, queue));
      });
      for (const { severity, breaks, message } of findings)
        spread({ severity, breaks, reason: message }, trial);
      for (const { holders, difference } of held) {
        holders.push(trial);
        if (difference) spread(difference, trial);
      }
    }
    if (root.difference === undefined) return undefined;
    const binary = root.difference.breaks.filter((party) => party !== "json");
    return binary.length > 0 ? { ...root.difference, breaks: binary } : root.difference;
  }

  #find(before: Type, after: Type, queue: Trial[]): Trial {
    const row = this.#trials.get(before) ?? new Map<Type, Trial>();
    const known = row.get(after);
    if (known) return known;
    const trial: Trial = { before, after, holders: [], difference: undefined };
    this.#trials.set(before, row.set(after, trial));
    queue.push(trial);
    return trial;
  }
}

/** A pair's difference can only get worse, and only a few times, so a cycle of types ends too. */
function spread(found: Difference, start: Trial): void {
  const queue = [start];
  for (const trial of queue) {
    const known = trial.difference;
    const isWorse = !known || (found.severity === "error" && known.severity !== "error");
    if (!isWorse && found.breaks.every((party) => known.breaks.includes(party))) continue;
    const breaks = [...new Set([...(known?.breaks ?? []), ...found.breaks])].sort();
    trial.difference = { ...(isWorse ? found : known), breaks };
    for (const holder of trial.holders) queue.push(holder);
  }
}
