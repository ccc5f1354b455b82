import { boundsOf, findRange, mergeRanges } from "../analyze/ranges.ts";
import { Edition, type Range } from "../model/model.ts";
import { bySourceOrder } from "../model/queries.ts";
import type { PossibleReuse } from "./catalogue.ts";
import type { Comparison } from "./comparison.ts";
import type { Type } from "./inventory.ts";
import { isRenamed, type Matching } from "./match.ts";
import { isTags, type Member, nameOf, ownerOf, placeOf, titleOf, titleOfType } from "./places.ts";

const NOWHERE = { start: 0, end: 0 };
const IMPLEMENTATION: Range = { from: 19000, to: 19999, span: NOWHERE };

/**
 * Compares one sequence of numbers across the two versions, and words the fixes. The sequence is a
 * message's fields, an enum's values or a `data`'s tags.
 */
export class Numbering {
  readonly #before: Type;
  readonly #after: Type;
  readonly #matching: Matching<Member>;
  readonly #added: Map<number, Member>;
  readonly #removed: Map<number, Member>;
  /**
   * The numbers that some member has in both versions. With `allow_alias`, an added or removed
   * value may share one.
   */
  readonly #keptNumbers: Set<number>;
  readonly #freshNumbers = new Map<Member, number>();
  #followers: Map<Member, Member> | undefined;
  #unpinned: Map<number, Member> | undefined;
  #reserved: Range[] | undefined;
  #unusable: Range[] | undefined;
  #lastFreshNumber = 0;

  constructor(before: Type, after: Type, matching: Matching<Member>) {
    this.#before = before;
    this.#after = after;
    this.#matching = matching;
    this.#added = new Map(matching.added.map((member) => [member.number, member]));
    this.#removed = new Map(matching.removed.map((member) => [member.number, member]));
    const unmoved = matching.kept.filter(([old, current]) => old.number === current.number);
    this.#keptNumbers = new Set(unmoved.map(([{ number }]) => number));
  }

  isNumberKept({ number }: Member): boolean {
    return this.#keptNumbers.has(number);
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

  /**
   * The other edits needed so that `member` can have `number` back without moving any other member.
   */
  fixesToRestore(member: Member, number: number): string[] {
    const newcomer = this.#added.get(number);
    if (newcomer === undefined)
      return [...new Set([...this.#pinFollower(member), ...this.#fixesToFree(number)])];
    const eviction = `${this.#pin(newcomer, this.#freshNumberFor(newcomer))} for the new ${nameOf(newcomer)}`;
    return [eviction, ...this.#pinFollower(newcomer), ...this.#pinFollower(member)];
  }

  /**
   * Reports a member whose number changed. Branches have two numbers, and are reported in cases.ts.
   */
  checkKept(before: Member, after: Member, comparison: Comparison): void {
    if (before.number === after.number) return;
    const others = this.fixesToRestore(after, before.number);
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

  /** Reports a new member whose number was used or reserved before. Returns whether it reported. */
  checkReuse(member: Member, comparison: Comparison): boolean {
    if (!this.#isReuse(member)) return false;
    const owner = this.#removed.get(member.number);
    comparison.report(
      "number-reused",
      placeOf(this.#after, member),
      titleOf(this.#after, member),
      this.#describe(member),
      owner ? `that of ${nameOf(owner)}` : "reserved",
      this.fixToRenumber(member),
    );
    return true;
  }

  /**
   * Describes the reuse that an apparent rename may be. Undefined unless the two were matched by
   * number alone.
   */
  possibleReuse(before: Member, after: Member): PossibleReuse | undefined {
    // An alias may go on using the number, which then cannot be reserved.
    if (!isRenamed(before, after) || (this.#after.kind === "enum" && this.#after.allowsAlias))
      return undefined;
    return { owner: nameOf(before), number: this.#describe(after), fix: this.fixToRenumber(after) };
  }

  /** The edits that give the member an unused number, and reserve its current one. */
  fixToRenumber(member: Member): string {
    return [
      `${this.#pin(member, this.#freshNumberFor(member))} and ${this.reservation(member.number)}`,
      ...this.#pinFollower(member),
    ].join(", and ");
  }

  /** Reports the reserved numbers, reserved names and extension ranges that were dropped. */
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

  /** The edits that free a number which is now reserved, or in an extension range. */
  #fixesToFree(number: number): string[] {
    if (
      findRange(extensionsOf(this.#after), number) &&
      !findRange(extensionsOf(this.#before), number)
    )
      return [`take ${number} out of \`extensions\``];
    this.#reserved ??= mergeRanges(this.#after.reserved);
    const range = findRange(this.#reserved, number);
    if (range === undefined) return [];
    // An automatically numbered member right after the range would move into the freed number.
    const skipper = this.#findUnpinned().get(range.to + 1);
    return [
      ...this.#pinInPlace(skipper),
      `take ${number} out of \`reserved${isTags(this.#after) ? " tag" : ""}\``,
    ];
  }

  /**
   * The edit that pins the next member, whose automatic number would otherwise change with this
   * member's.
   */
  #pinFollower(member: Member): string[] {
    this.#followers ??= this.#findFollowers();
    return this.#pinInPlace(this.#followers.get(member));
  }

  #pinInPlace(member: Member | undefined): string[] {
    return member ? [`${this.#pin(member, member.number)} to keep ${nameOf(member)} in place`] : [];
  }

  /** The members whose automatic number is correct and must not change, by number. */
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

  /** Maps each member to the next one in the source, if the next one is in `#findUnpinned`. */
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
    return Boolean(wasTaken) && !this.isNumberKept(member);
  }

  #describe({ number }: Member): string {
    return `${this.#after.kind === "message" ? "field" : boundsOf(this.#after).what} ${number}`;
  }

  #pin(member: Member, number: number): string {
    if (isTags(this.#after)) return `\`[tag = ${number}]\``;
    if ("branch" in member && member.branch) return `\`[field = ${number}]\``;
    return `\`${member.name} = ${number}\``;
  }

  /** A number that neither version uses or reserves. Each member gets a different one. */
  #freshNumberFor(member: Member): number {
    const known = this.#freshNumbers.get(member);
    if (known !== undefined) return known;
    const { kept, removed, added } = this.#matching;
    const type = this.#after;
    this.#unusable ??= mergeRanges([
      ...[...kept.map(([old]) => old), ...removed, ...added].map(rangeOf),
      ...[this.#before, type].flatMap((each) => each.reserved),
      // An extension needs a number inside the extension ranges, and any other field one outside
      // them.
      ...("extension" in member && member.extension ? outsideExtensions(type) : extensionsOf(type)),
      ...(type.kind === "message" ? [IMPLEMENTATION] : []),
    ]);
    const next = Math.max(this.#lastFreshNumber + 1, boundsOf(type).min);
    this.#lastFreshNumber = (findRange(this.#unusable, next)?.to ?? next - 1) + 1;
    this.#freshNumbers.set(member, this.#lastFreshNumber);
    return this.#lastFreshNumber;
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
