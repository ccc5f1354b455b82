import type { Numbered } from "../model/model.ts";
import { protoFullName } from "../model/queries.ts";
import { compareEnums } from "./cases.ts";
import { type Finding, PARTIES } from "./catalogue.ts";
import { Comparison, type IsLate } from "./comparison.ts";
import { Inventory, type Type, type Version } from "./inventory.ts";
import { localName, matchDeclared, stemOf } from "./match.ts";
import { compareMessages } from "./messages.ts";
import { ownerOf } from "./numbering.ts";
import { compareServices } from "./services.ts";

/**
 * What the step from one version to the other breaks, in the order of files and lines. Versions
 * that came `between` the two tell a reused number from a rename.
 */
export function compareVersions(
  before: Version,
  after: Version,
  between: readonly Version[] = [],
): Finding[] {
  const present = new Inventory(after);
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
  return comparison.findings.map(nameParties).sort(byPlace);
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
  const candidatesIn = (inventory: Inventory): Type[] =>
    inventory.types.filter((type) => !(isGuess && inventory.isBystander(type)));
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
  const { before, successors } = comparison;
  if (!before.types.some((type) => type.fullName === "google.protobuf.Any" && before.isHeld(type)))
    return;
  for (const [old, current] of successors) {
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
      comparison.report("type-removed", type, type.fullName, parts.has(type));
  }
}

function nameParties(finding: Finding): Finding {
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
