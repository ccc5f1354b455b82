// An instance of a generic type is compared like any plain message. This file decides whether a
// finding in it points at the generic type, or at the alias or field that names the instance.

import { spell } from "../analyze/generics/instantiate.ts";
import { groupBy } from "../model/group-by.ts";
import type { Field, Message, TypeUse } from "../model/model.ts";
import { genericAround } from "../model/queries.ts";
import type { RawFinding } from "./catalogue.ts";
import type { Inventory, Type } from "./inventory.ts";
import { localName, matchDeclared } from "./match.ts";
import { type Place, siteOf } from "./places.ts";

/** Two types under comparison, of which the new one is an instance or is declared inside one. */
export interface InstancePair {
  readonly after: Type;
  /** The alias or the field that names the instance. */
  readonly use: Place;
  readonly isSameGeneric: boolean;
}

/** These findings quote type arguments, so one edit gives a different message in each instance. */
const CODES_QUOTING_ARGUMENTS = new Set(["type-changed", "label-changed", "default-changed"]);

/** Matches the generic types of the old version with those of the new. */
export class Generics {
  readonly #successors: Map<Message, Message>;
  readonly #matched: Set<Message>;
  readonly #instantiated = new Set<Message>();

  constructor(before: Inventory, after: Inventory) {
    const named = matchDeclared(before.generics, after.generics, ({ fullName }) => fullName);
    const moved = matchDeclared(named.removed, named.added, localName);
    this.#successors = new Map([...named.kept, ...moved.kept]);
    this.#matched = new Set(this.#successors.values());
  }

  /**
   * Whether two instances come from the same generic type. A renamed generic type is matched here,
   * by its first pair of instances.
   */
  link(before: Type, after: Type): boolean {
    const [old, current] = [genericAround(before.origin), genericAround(after.origin)];
    if (old === undefined || current === undefined) return false;
    if (!this.#successors.has(old) && !this.#matched.has(current)) {
      this.#successors.set(old, current);
      this.#matched.add(current);
    }
    if (this.#successors.get(old) !== current) return false;
    this.#instantiated.add(old);
    return true;
  }

  /** The matched generic types of which no instances have been compared. */
  withoutInstances(): [Message, Message][] {
    return [...this.#successors].filter(([old]) => !this.#instantiated.has(old));
  }
}

/**
 * Whether both fields come from a generic field whose written type is unchanged and depends on the
 * arguments.
 */
export function differOnlyByArguments(before: Field, after: Field): boolean {
  if (!before.origin || !after.origin || !isPending(after.origin)) return false;
  return writtenForm(before.origin) === writtenForm(after.origin);
}

export function isPending({ type, pending }: TypeUse): boolean {
  return type.kind === "map" ? isPending(type.key) || isPending(type.value) : pending !== undefined;
}

function writtenForm({ type, alias, pending }: TypeUse): string {
  if (pending?.kind === "parameter") return `${pending.index}`;
  if (pending) return `${pending.generic.name}<${pending.arguments.map(writtenForm)}>`;
  if (type.kind === "map") return `map<${[type.key, type.value].map(writtenForm)}>`;
  return (alias ?? type).name;
}

/**
 * The place whose edit caused a finding at `place`: in the generic type, or where the instance is
 * named.
 */
export function causeOf(place: Place, pair: InstancePair | undefined): Place {
  if (pair === undefined || place.origin === undefined) return place;
  return pair.isSameGeneric && !place.blamesArgument ? place.origin : pair.use;
}

/**
 * Moves a finding to its cause, which is the generic type or the use. The other of the two becomes
 * `related`.
 */
export function placeInInstance(found: RawFinding, place: Place, pair: InstancePair): RawFinding {
  if (place.origin === undefined) return found;
  const name = spellInstance(pair.after);
  if (causeOf(place, pair) === place.origin) {
    const related = { ...siteOf(pair.use), message: `found through ${name}` };
    return { ...found, ...siteOf(place.origin), related, isInGeneric: true };
  }
  // The replacement is text for the generic type, and would garble the use.
  const { replacement, message, ...rest } = found;
  const related = { ...siteOf(place.origin), message };
  return { ...rest, ...siteOf(pair.use), message: `in ${name}: ${message}`, related };
}

/** The instance that is or contains `type`, written as in `Page<User>`. */
function spellInstance(type: Type): string {
  const isInstance = type.kind === "message" && type.arguments;
  return isInstance || !type.parent ? spell({ type }) : spellInstance(type.parent);
}

/**
 * Merges the findings that one edit of a generic type or alias causes at each use, and keeps the
 * worst severity.
 */
export function mergeRepeats(findings: RawFinding[]): RawFinding[] {
  const groups = groupBy(findings, ({ source, span, code, message, isInGeneric }) =>
    [
      source.id,
      span?.start,
      code,
      isInGeneric && CODES_QUOTING_ARGUMENTS.has(code) ? "" : message,
    ].join(),
  );
  return [...groups.values()].map((group) => {
    const worst = group.find(({ severity }) => severity === "error") ?? (group[0] as RawFinding);
    if (group.length === 1) return worst;
    const parties = [...new Set(group.flatMap(({ breaks }) => breaks))].sort();
    const binary = parties.filter((party) => party !== "json");
    const uses = new Set(
      group.map(({ related }) => `${related?.source.id} ${related?.span.start}`),
    );
    const merged = { ...worst, breaks: binary.length > 0 ? binary : parties };
    if (!worst.related || uses.size === 1) return merged;
    const more = uses.size === 2 ? "1 more use" : `${uses.size - 1} more uses`;
    return {
      ...merged,
      related: { ...worst.related, message: `${worst.related.message}, and ${more}` },
    };
  });
}
