import type { Numbered } from "../model/model.ts";
import { genericAround, protoFullName } from "../model/queries.ts";
import { compareEnums } from "./cases.ts";
import { type Finding, type Found, PARTIES } from "./catalogue.ts";
import { Comparison, type IsLate } from "./comparison.ts";
import { mergeRepeats } from "./instances.ts";
import { Inventory, type Type, type Version } from "./inventory.ts";
import { localName, matchDeclared, stemOf } from "./match.ts";
import { compareMessages } from "./messages.ts";
import { ownerOf, placeOfGone } from "./places.ts";
import { compareServices } from "./services.ts";
import { Waivers } from "./waivers.ts";

/** The step from one baseline. Versions that came `between` tell a reused number from a rename. */
export interface Step {
  readonly before: Version;
  readonly after: Version;
  readonly between: readonly Version[];
}

export interface Outcome {
  /** In the order of files and lines. */
  readonly findings: Finding[];
  /** How many more there would be without the waivers. */
  readonly waived: number;
}

/**
 * What the step from one version to the other breaks, in the order of files and lines, unless a
 * comment waives it. Versions that came `between` the two tell a reused number from a rename.
 */
export function compareVersions(
  before: Version,
  after: Version,
  between: readonly Version[] = [],
): Finding[] {
  return compareSteps([{ before, after, between }]).flatMap(({ findings }) => findings);
}

/** For steps that lead to the same schemas. The faults of the waivers go with the last one. */
export function compareSteps(steps: readonly Step[]): Outcome[] {
  const waivers = new Waivers();
  return steps.map(({ before, after, between }, index) => {
    const present = new Inventory(after);
    const found = findChanges(before, present, between);
    const kept = waivers.apply(found, present);
    const faults = index === steps.length - 1 ? waivers.faults(present) : [];
    return { findings: [...kept, ...faults].sort(byPlace), waived: found.length - kept.length };
  });
}

function findChanges(before: Version, present: Inventory, between: readonly Version[]): Found[] {
  // Only a rename asks, so most runs need none of these comparisons.
  let gains: Set<Numbered>[] | undefined;
  const comparison = compareInventories(new Inventory(before), present, (member) => {
    gains ??= between.map(
      (each) => compareInventories(new Inventory(each), present, () => false).added,
    );
    return gains.some((added) => added.has(member));
  });
  reportRenamed(comparison);
  reportRemoved(comparison);
  return mergeRepeats(comparison.findings).map(nameParties);
}

function compareInventories(before: Inventory, after: Inventory, isLate: IsLate): Comparison {
  const comparison = new Comparison(before, after, compareTypes, isLate);
  matchTypes(comparison, ({ fullName }) => fullName);
  // A changed package.
  matchTypes(comparison, (type) => `${stemOf(type)} ${localName(type)}`);
  matchTypes(comparison, localName, { isGuess: true });
  // These two find the renamed types that an rpc or a field uses.
  compareServices(comparison);
  comparison.run();
  matchTypes(comparison, outlineOf, { isGuess: true });
  comparison.run();
  // Their instances may be in another project.
  for (const pair of comparison.generics.withoutInstances()) comparison.succeed(...pair);
  comparison.run();
  return comparison;
}

function compareTypes(before: Type, after: Type, comparison: Comparison): void {
  if (before.kind === "message" && after.kind === "message") {
    compareMessages(before, after, comparison);
  } else if (before.kind === "enum" && after.kind === "enum") {
    // Tags are compared as branches, if their two types are compared at all.
    const isDone = before.isTags && comparison.successors.get(ownerOf(before)) === ownerOf(after);
    if (!isDone) compareEnums(before, after, comparison);
  }
}

function matchTypes(
  comparison: Comparison,
  keyOf: (type: Type) => string,
  { isGuess = false } = {},
): void {
  const isOwn = (type: Type): boolean => !type.schema.source.isBuiltIn;
  // The name of an instance in a field depends on the order of fields, so only its field finds it.
  const candidatesIn = (inventory: Inventory): Type[] =>
    inventory.types.filter(
      (type) => !type.isAnonymous && !(isGuess && inventory.isBystander(type)),
    );
  const { kept } = matchDeclared(
    candidatesIn(comparison.before).filter((type) => !comparison.successors.has(type)),
    candidatesIn(comparison.after).filter((type) => !comparison.isClaimed(type)),
    // A built-in type is never another one renamed.
    (type) => `${type.kind} ${isOwn(type) ? keyOf(type) : type.fullName}`,
  );
  for (const [before, after] of kept) comparison.succeed(before, after);
}

/** A renamed type that nothing uses can only be known by its members. */
function outlineOf(type: Type): string {
  // What a branch declares goes with the branch.
  if (type.kind === "enum" ? type.isTags : type.bodyOf) return type.fullName;
  const members = type.kind === "enum" ? type.values : (type.union?.branches ?? type.fields);
  const names = members.map(({ name }) => name);
  return `{${names.sort().join()}}`;
}

/** A type's name reaches the wire only in an `Any`. */
function reportRenamed(comparison: Comparison): void {
  const { before, after, successors } = comparison;
  if (!before.types.some((type) => type.fullName === "google.protobuf.Any" && before.isHeld(type)))
    return;
  const unnamed = new Set(after.types.filter((type) => type.isAnonymous).map(protoFullName));
  for (const [old, current] of successors) {
    if (genericAround(old) || (old.isAnonymous && unnamed.has(protoFullName(old)))) continue;
    const followsParent =
      old.parent &&
      successors.get(old.parent) === current.parent &&
      old.protoName === current.protoName;
    if (old.kind === "enum" || old.bodyOf || followsParent || !before.isReached(old)) continue;
    const [from, to] = [protoFullName(old), protoFullName(current)];
    if (from !== to) comparison.report("type-renamed", current, from, to);
  }
}

/** A message that was part of one that lives on may never have been stored alone. */
function reportRemoved(comparison: Comparison): void {
  const { before, successors } = comparison;
  const parts = new Set(successors.keys());
  for (const { methods } of before.services)
    for (const { input, output } of methods) parts.add(input).add(output);
  for (const type of parts) for (const part of before.typesIn(type)) parts.add(part);
  for (const type of before.types) {
    if (type.kind === "message" && !type.parent && !successors.has(type) && before.isSelected(type))
      comparison.report(
        "type-removed",
        placeOfGone(type, type.fullName),
        type.fullName,
        parts.has(type),
      );
  }
}

function nameParties(finding: Found): Found {
  const parties = finding.breaks.map((party) => PARTIES[party]).join(" and ");
  if (parties === "" || finding.code === "json-changed") return finding;
  const verb = finding.severity === "error" ? "breaks" : "can break";
  return { ...finding, message: `${finding.message}; this ${verb} ${parties}` };
}

function byPlace(first: Finding, second: Finding): number {
  const [one, other] = [first.source.name, second.source.name];
  if (one !== other) return one < other ? -1 : 1;
  return (first.span?.start ?? 0) - (second.span?.start ?? 0);
}
