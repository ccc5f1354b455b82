import type { Numbered } from "../model/model.ts";
import { genericAround, protoFullName } from "../model/queries.ts";
import { compareEnums } from "./cases.ts";
import { type Finding, PARTIES, type RawFinding } from "./catalogue.ts";
import { Comparison, type WasAbsentBetween } from "./comparison.ts";
import { mergeRepeats } from "./instances.ts";
import { Inventory, type Type, type Version } from "./inventory.ts";
import { localName, matchDeclared, stemOf } from "./match.ts";
import { compareMessages } from "./messages.ts";
import { ownerOf, placeOfRemoved } from "./places.ts";
import { compareServices } from "./services.ts";
import { Waivers } from "./waivers.ts";

/**
 * A comparison with one baseline. The versions `between` the two help to tell a reused number from
 * a rename.
 */
export interface Step {
  readonly before: Version;
  readonly after: Version;
  readonly between: readonly Version[];
}

export interface Outcome {
  /** Sorted by file and position. */
  readonly findings: Finding[];
  /** The number of findings that waivers suppressed. */
  readonly waived: number;
}

/**
 * Lists what the change from `before` to `after` breaks, sorted by file and position, without the
 * findings that a comment waives. The versions `between` the two help to tell a reused number from
 * a rename.
 */
export function compareVersions(
  before: Version,
  after: Version,
  between: readonly Version[] = [],
): Finding[] {
  return compareSteps([{ before, after, between }]).flatMap(({ findings }) => findings);
}

/**
 * Compares several baselines with the same new version. Invalid and unused waivers are reported
 * with the last step, when it is known that no baseline needs them.
 */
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

function findChanges(
  before: Version,
  present: Inventory,
  between: readonly Version[],
): RawFinding[] {
  // The versions in between are compared lazily, since only a suspected rename needs them.
  let gains: Set<Numbered>[] | undefined;
  const comparison = compareInventories(new Inventory(before), present, (member) => {
    gains ??= between.map(
      (each) => compareInventories(new Inventory(each), present, () => false).added,
    );
    return gains.some((added) => added.has(member));
  });
  reportRenamed(comparison);
  reportRemoved(comparison);
  return mergeRepeats(comparison.findings).map(appendWhatBreaks);
}

function compareInventories(
  before: Inventory,
  after: Inventory,
  wasAbsentBetween: WasAbsentBetween,
): Comparison {
  const comparison = new Comparison(before, after, compareTypes, wasAbsentBetween);
  matchTypes(comparison, ({ fullName }) => fullName);
  // Then by file name and local name, which finds the types whose package changed.
  matchTypes(comparison, (type) => `${stemOf(type)} ${localName(type)}`);
  matchTypes(comparison, localName, { isGuess: true });
  // Following rpcs and fields finds the renamed types that they use.
  compareServices(comparison);
  comparison.run();
  matchTypes(comparison, outlineOf, { isGuess: true });
  comparison.run();
  // Compare a generic type directly if it has no instance here, since other projects may have some.
  for (const pair of comparison.generics.withoutInstances()) comparison.addSuccessor(...pair);
  comparison.run();
  return comparison;
}

function compareTypes(before: Type, after: Type, comparison: Comparison): void {
  if (before.kind === "message" && after.kind === "message") {
    compareMessages(before, after, comparison);
  } else if (before.kind === "enum" && after.kind === "enum") {
    // The tags of two matched `data` types are already compared as their branches.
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
  // An anonymous instance's name depends on the order of fields, so it is matched only through its
  // field.
  const candidatesIn = (inventory: Inventory): Type[] =>
    inventory.types.filter(
      (type) => !type.isAnonymous && !(isGuess && inventory.isUnrelatedProto(type)),
    );
  const { kept } = matchDeclared(
    candidatesIn(comparison.before).filter((type) => !comparison.successors.has(type)),
    candidatesIn(comparison.after).filter((type) => !comparison.isSuccessor(type)),
    // A built-in type is never another one renamed.
    (type) => `${type.kind} ${isOwn(type) ? keyOf(type) : type.fullName}`,
  );
  for (const [before, after] of kept) comparison.addSuccessor(before, after);
}

/**
 * A key made of the members' names, which is the only way to match a renamed type that nothing
 * uses.
 */
function outlineOf(type: Type): string {
  // Tags and branch bodies are matched through their `data`, never by their members.
  if (type.kind === "enum" ? type.isTags : type.bodyOf) return type.fullName;
  const members = type.kind === "enum" ? type.values : (type.union?.branches ?? type.fields);
  const names = members.map(({ name }) => name);
  return `{${names.sort().join()}}`;
}

/**
 * Reports renamed messages if the old version uses `Any`, the only place where a type's name is on
 * the wire.
 */
function reportRenamed(comparison: Comparison): void {
  const { before, after, successors } = comparison;
  if (
    !before.types.some(
      (type) => type.fullName === "google.protobuf.Any" && before.isFieldType(type),
    )
  )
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

/**
 * Reports removed messages. One that a surviving type or an rpc used may never have been stored by
 * itself, so its removal is only a warning.
 */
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
        placeOfRemoved(type, type.fullName),
        type.fullName,
        parts.has(type),
      );
  }
}

function appendWhatBreaks(finding: RawFinding): RawFinding {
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
