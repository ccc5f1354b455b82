import { boundsOf, findRange, mergeRanges } from "../analyze/ranges.ts";
import { Edition, type Range } from "../model/model.ts";
import { bySourceOrder } from "../model/queries.ts";
import type { Doubt } from "./catalogue.ts";
import type { Comparison } from "./comparison.ts";
import type { Type } from "./inventory.ts";
import { isRenamed, type Matching } from "./match.ts";
import { isTags, type Member, nameOf, ownerOf, placeOf, titleOf, titleOfType } from "./places.ts";

const NOWHERE = { start: 0, end: 0 };
const IMPLEMENTATION: Range = { from: 19000, to: 19999, span: NOWHERE };

/** One sequence of numbers in both versions: a message's fields, an enum's values or a `data`'s tags. */
export class Numbering {
  readonly #before: Type;
  readonly #after: Type;
  readonly #matching: Matching<Member>;
  readonly #added: Map<number, Member>;
  readonly #removed: Map<number, Member>;
  /** Those that a member has in both versions. With aliases, another may have had it too. */
  readonly #steady: Set<number>;
  readonly #offers = new Map<Member, number>();
  #followers: Map<Member, Member> | undefined;
  #unpinned: Map<number, Member> | undefined;
  #reserved: Range[] | undefined;
  #unusable: Range[] | undefined;
  #lastOffer = 0;

  constructor(before: Type, after: Type, matching: Matching<Member>) {
    this.#before = before;
    this.#after = after;
    this.#matching = matching;
    this.#added = new Map(matching.added.map((member) => [member.number, member]));
    this.#removed = new Map(matching.removed.map((member) => [member.number, member]));
    const steady = matching.kept.filter(([old, current]) => old.number === current.number);
    this.#steady = new Set(steady.map(([{ number }]) => number));
  }

  isSteady({ number }: Member): boolean {
    return this.#steady.has(number);
  }

  /** Whether a new member has the number of this removed one. */
  isTakenOver({ number }: Member): boolean {
    return this.#added.has(number);
  }

  isReserved({ number }: Member): boolean {
    return findRange(this.#after.reserved, number) !== undefined;
  }

  /** The statement that retires these numbers. */
  reservation(numbers: number | string): string {
    return `\`reserved ${isTags(this.#after) ? "tag " : ""}${numbers};\``;
  }

  /** What others must write, so that `member` can have `number` back and nothing else moves. */
  makeRoom(member: Member, number: number): string[] {
    const newcomer = this.#added.get(number);
    if (newcomer === undefined)
      return [...new Set([...this.#holdNext(member), ...this.#release(number)])];
    const eviction = `${this.#pin(newcomer, this.#offer(newcomer))} for the new ${nameOf(newcomer)}`;
    return [eviction, ...this.#holdNext(newcomer), ...this.#holdNext(member)];
  }

  /** Reports a member that has another number than before. Branches have two, and their own report. */
  checkKept(before: Member, after: Member, comparison: Comparison): void {
    if (before.number === after.number) return;
    const others = this.makeRoom(after, before.number);
    const { explicitNumber } = after;
    const replacement = explicitNumber ? `${before.number}` : `${after.name} = ${before.number}`;
    comparison.report(
      "renumbered",
      placeOf(this.#after, after, (member) => member.explicitNumber ?? member.span),
      titleOf(this.#after, after),
      this.#describe(before),
      this.#describe(after),
      [this.#pin(after, before.number), ...others].join(", and "),
      others.length === 0 ? replacement : undefined,
    );
  }

  /** Reports a new member whose number has meant something else, and says whether it did. */
  checkReuse(member: Member, comparison: Comparison): boolean {
    if (!this.#isReuse(member)) return false;
    const owner = this.#removed.get(member.number);
    comparison.report(
      "number-reused",
      placeOf(this.#after, member),
      titleOf(this.#after, member),
      this.#describe(member),
      owner ? `that of ${nameOf(owner)}` : "reserved",
      this.moveAway(member),
    );
    return true;
  }

  /** Undefined unless the two are one member only by their number. */
  doubt(before: Member, after: Member): Doubt | undefined {
    // An alias may go on using the number, which then cannot be reserved.
    if (!isRenamed(before, after) || (this.#after.kind === "enum" && this.#after.allowsAlias))
      return undefined;
    return { owner: nameOf(before), number: this.#describe(after), fix: this.moveAway(after) };
  }

  /** What gives the member a fresh number, and retires the one that it has. */
  moveAway(member: Member): string {
    return [
      `${this.#pin(member, this.#offer(member))} and ${this.reservation(member.number)}`,
      ...this.#holdNext(member),
    ].join(", and ");
  }

  /** Reports what was reserved or left to extensions, and is not any more. */
  checkRanges(comparison: Comparison): void {
    const [before, after] = [this.#before, this.#after];
    const [owner, title] = [ownerOf(after), titleOfType(after)];
    // A reserved number that a new member took has its own report.
    const covered = [...after.reserved, ...this.#matching.added.map(rangeOf)];
    for (const numbers of subtract(before.reserved, covered))
      comparison.report("reservation-dropped", owner, title, numbers, this.reservation(numbers));
    for (const numbers of subtract(extensionsOf(before), [
      ...extensionsOf(after),
      ...after.reserved,
    ]))
      comparison.report("extension-range-dropped", owner, title, numbers);
    for (const name of before.reservedNames.keys()) {
      if (after.reservedNames.has(name)) continue;
      const spelling = after.schema.edition > Edition.proto3 ? name : `"${name}"`;
      comparison.report(
        "name-reservation-dropped",
        owner,
        title,
        name,
        `\`reserved ${spelling};\``,
      );
    }
  }

  /** What frees a number that is now reserved, or left to extensions. */
  #release(number: number): string[] {
    if (
      findRange(extensionsOf(this.#after), number) &&
      !findRange(extensionsOf(this.#before), number)
    )
      return [`take ${number} out of \`extensions\``];
    this.#reserved ??= mergeRanges(this.#after.reserved);
    const range = findRange(this.#reserved, number);
    if (range === undefined) return [];
    // A member that skipped the range would fall into the gap.
    const skipper = this.#findUnpinned().get(range.to + 1);
    return [
      ...this.#hold(skipper),
      `take ${number} out of \`reserved${isTags(this.#after) ? " tag" : ""}\``,
    ];
  }

  /** A member without a written number would move with the one above it. */
  #holdNext(member: Member): string[] {
    this.#followers ??= this.#findFollowers();
    return this.#hold(this.#followers.get(member));
  }

  #hold(member: Member | undefined): string[] {
    return member ? [`${this.#pin(member, member.number)} to keep ${nameOf(member)} in place`] : [];
  }

  /** By number, the members that have an implicit one and are right where they are. */
  #findUnpinned(): Map<number, Member> {
    if (this.#unpinned) return this.#unpinned;
    const { kept, added } = this.#matching;
    const wanted = new Set(kept.map(([{ number }]) => number));
    const members = [
      ...kept.filter(([old, current]) => old.number === current.number).map(([, each]) => each),
      ...added.filter((member) => !wanted.has(member.number) && !this.#isReuse(member)),
    ].filter(({ explicitNumber }) => !explicitNumber);
    this.#unpinned = new Map(members.map((member) => [member.number, member]));
    return this.#unpinned;
  }

  /** For each member, the next one, if that is unpinned. */
  #findFollowers(): Map<Member, Member> {
    const { kept, added } = this.#matching;
    const members = [...kept.map(([, current]) => current), ...added]
      .filter((member) => !("extension" in member && member.extension))
      .sort(bySourceOrder);
    const followers = new Map<Member, Member>();
    for (const [index, member] of members.entries()) {
      const next = members[index + 1];
      if (next && this.#findUnpinned().get(next.number) === next) followers.set(member, next);
    }
    return followers;
  }

  #isReuse(member: Member): boolean {
    const { number } = member;
    const wasTaken = this.#removed.has(number) || findRange(this.#before.reserved, number);
    return Boolean(wasTaken) && !this.isSteady(member);
  }

  #describe({ number }: Member): string {
    return `${this.#after.kind === "message" ? "field" : boundsOf(this.#after).what} ${number}`;
  }

  #pin(member: Member, number: number): string {
    if (isTags(this.#after)) return `\`[tag = ${number}]\``;
    if ("branch" in member && member.branch) return `\`[field = ${number}]\``;
    return `\`${member.name} = ${number}\``;
  }

  /** A number that neither version has a use for. Each member is offered its own. */
  #offer(member: Member): number {
    const known = this.#offers.get(member);
    if (known !== undefined) return known;
    const { kept, removed, added } = this.#matching;
    const type = this.#after;
    this.#unusable ??= mergeRanges([
      ...[...kept.map(([old]) => old), ...removed, ...added].map(rangeOf),
      ...[this.#before, type].flatMap((each) => each.reserved),
      // An extension needs a number in just those ranges.
      ...("extension" in member && member.extension ? outsideExtensions(type) : extensionsOf(type)),
      ...(type.kind === "message" ? [IMPLEMENTATION] : []),
    ]);
    const next = Math.max(this.#lastOffer + 1, boundsOf(type).min);
    this.#lastOffer = (findRange(this.#unusable, next)?.to ?? next - 1) + 1;
    this.#offers.set(member, this.#lastOffer);
    return this.#lastOffer;
  }
}

function extensionsOf(type: Type): Range[] {
  return type.kind === "message" ? type.extensions : [];
}

function outsideExtensions(type: Type): Range[] {
  return [{ from: 0, to: (extensionsOf(type)[0]?.from ?? 1) - 1, span: NOWHERE }];
}

function rangeOf({ number }: Member): Range {
  return { from: number, to: number, span: NOWHERE };
}

/** The parts of `ranges` that are outside `covered`, each as a schema would write it. */
function subtract(ranges: Range[], covered: Range[]): string[] {
  const holes = ranges.length === 0 ? [] : mergeRanges(covered);
  const parts: string[] = [];
  let index = 0;
  for (const range of mergeRanges(ranges)) {
    for (let from = range.from; from <= range.to; ) {
      while ((holes[index]?.to ?? Infinity) < from) index++;
      const hole = holes[index];
      const to = Math.min(range.to, (hole?.from ?? Infinity) - 1);
      if (from <= to) parts.push(from === to ? `${from}` : `${from} to ${to}`);
      from = (hole?.to ?? Infinity) + 1;
    }
  }
  return parts;
}
