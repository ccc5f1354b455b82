// Compares enum values and the branches of a `data`. "Case" means either.

import type { Branch, Enum, EnumValue, Field, Union } from "../model/model.ts";
import type { PossibleReuse } from "./catalogue.ts";
import type { Comparison } from "./comparison.ts";
import { couldBeRename } from "./fields.ts";
import { type Matching, matchMembers } from "./match.ts";
import { Numbering } from "./numbering.ts";
import { ownerOf, placeOf, titleOf, titleOfType } from "./places.ts";

export function compareEnums(before: Enum, after: Enum, comparison: Comparison): void {
  const matching = matchMembers(
    before.values,
    after.values,
    (_, value) => !comparison.wasAbsentBetween(value),
  );
  const values = new Numbering(before, after, matching);
  if (before.isOpen && !after.isOpen)
    comparison.report("closed", after, titleOfType(after), "numbers");
  if (!before.isOpen && after.isOpen) comparison.report("opened", after, titleOfType(after));
  for (const [old, current] of matching.kept) {
    values.checkKept(old, current, comparison);
    if (old.protoName === current.protoName) continue;
    const fix = keepName([before, after], old, current);
    reportNewName(after, [old, current], fix, values.possibleReuse(old, current), comparison);
  }
  for (const value of matching.added) {
    comparison.added.add(value);
    if (values.checkReuse(value, comparison) || values.isNumberKept(value) || before.isOpen)
      continue;
    comparison.report("case-added", placeOf(after, value), titleOf(after, value), "enum");
  }
  for (const value of matching.removed) {
    // The new value that took this number is reported instead.
    if (values.isTakenOver(value) && !values.isNumberKept(value)) continue;
    const [place, title] = [ownerOf(after), titleOf(after, value)];
    const fix = values.reservation(value.number);
    if (values.isNumberKept(value) || (after.isOpen && values.isReserved(value)))
      reportLostName(after, value, comparison);
    else if (after.isOpen) comparison.report("not-reserved", place, title, fix);
    else comparison.report("case-removed", place, title, "enum", fix);
  }
  values.checkRanges(comparison);
}

export function matchBranches(
  before: Union,
  after: Union,
  comparison: Comparison,
): Matching<Branch> {
  const branches = new Map([...before.branches, ...after.branches].map((each) => [each.tag, each]));
  const branchOf = (tag: EnumValue): Branch => branches.get(tag) as Branch;
  const { kept, removed, added } = matchMembers(
    before.tags.values,
    after.tags.values,
    (...tags) => {
      if (comparison.wasAbsentBetween(tags[1])) return false;
      const [old, current] = tags.map((tag) => branchOf(tag).payload);
      return old && current ? couldBeRename(old, current) : old === current;
    },
  );
  return {
    kept: kept.map(([old, current]) => [branchOf(old), branchOf(current)]),
    removed: removed.map(branchOf),
    added: added.map(branchOf),
  };
}

/**
 * Returns the payload fields of added and removed branches, which the caller must not report again.
 */
export function compareBranches(
  [before, after]: [Union, Union],
  { kept, removed, added }: Matching<Branch>,
  fields: Numbering,
  comparison: Comparison,
): Set<Field | undefined> {
  const tags = new Numbering(before.tags, after.tags, {
    kept: kept.map(([old, current]) => [old.tag, current.tag]),
    removed: removed.map(({ tag }) => tag),
    added: added.map(({ tag }) => tag),
  });
  const data = ownerOf(after.tags);
  const reportedPayloads = new Set(removed.map(({ payload }) => payload));
  if (before.isOpen && !after.isOpen)
    comparison.report("closed", data, titleOfType(data), "branches");
  for (const [old, current] of kept) {
    compareNumbers(after.tags, [old, current], { tag: tags, field: fields }, comparison);
    if (old.tag.protoName === current.tag.protoName) continue;
    const fix = keepBody(old, current) ?? keepName([before.tags, after.tags], old.tag, current.tag);
    const possibleReuse = tags.possibleReuse(old.tag, current.tag);
    const whole =
      possibleReuse && current.payload
        ? {
            ...possibleReuse,
            fix: `${possibleReuse.fix}, and ${fields.fixToRenumber(current.payload)}`,
          }
        : possibleReuse;
    reportNewName(after.tags, [old.tag, current.tag], fix, whole, comparison);
  }
  for (const { tag, payload } of added) {
    const [place, title] = [placeOf(data, tag), titleOf(data, tag)];
    comparison.added.add(tag);
    reportedPayloads.add(payload);
    const isTagReused = tags.checkReuse(tag, comparison);
    if ((payload && fields.checkReuse(payload, comparison)) || isTagReused) continue;
    if (!before.isOpen) comparison.report("case-added", place, title, "data");
    // As the type of a field, the tags of an open `data` are a closed enum like any other.
    else if (comparison.before.isFieldType(before.tags))
      comparison.report("case-added", place, title, "enum");
  }
  for (const { tag, payload } of removed) {
    const fixes = [
      !tags.isTakenOver(tag) && !tags.isReserved(tag) && tags.reservation(tag.number),
      payload &&
        !fields.isTakenOver(payload) &&
        !fields.isReserved(payload) &&
        fields.reservation(payload.number),
    ].filter(Boolean);
    const title = titleOf(data, tag);
    const isRefused = !after.isOpen || comparison.after.isFieldType(after.tags);
    if (isRefused && !tags.isTakenOver(tag)) {
      const all = [tags.reservation(tag.number), payload && fields.reservation(payload.number)];
      const kind = after.isOpen ? "enum" : "data";
      comparison.report("case-removed", data, title, kind, all.filter(Boolean).join(" and "));
    } else if (fixes.length > 0) {
      comparison.report("not-reserved", data, title, fixes.join(" and "));
    } else if (!tags.isTakenOver(tag)) {
      reportLostName(after.tags, tag, comparison);
    }
  }
  tags.checkRanges(comparison);
  return reportedPayloads;
}

function compareNumbers(
  owner: Enum,
  [before, after]: [Branch, Branch],
  numberings: Record<"tag" | "field", Numbering>,
  comparison: Comparison,
): void {
  const parts = [{ what: "tag", old: before.tag, current: after.tag, numbering: numberings.tag }];
  if (before.payload && after.payload)
    parts.push({
      what: "field",
      old: before.payload,
      current: after.payload,
      numbering: numberings.field,
    });
  const changed = parts.filter(({ old, current }) => old.number !== current.number);
  if (changed.length === 0) return;
  const pin = `\`[${parts.map(({ what, old }) => `${what} = ${old.number}`).join(", ")}]\``;
  const others = changed.flatMap(({ old, current, numbering }) =>
    numbering.fixesToRestore(current, old.number),
  );
  comparison.report(
    "renumbered",
    placeOf(owner, after.tag),
    titleOf(owner, after.tag),
    changed.map(({ what, old }) => `${what} ${old.number}`).join(" and "),
    changed.map(({ what, current }) => `${what} ${current.number}`).join(" and "),
    [pin, ...others].join(", and "),
  );
}

/** Reports a removed case whose number is still readable, but whose name in JSON is not. */
function reportLostName(owner: Enum, value: EnumValue, comparison: Comparison): void {
  const [title, name] = [titleOf(owner, value), `"${value.protoName}"`];
  const fix = "keep it, with [deprecated = true]";
  comparison.report("json-changed", ownerOf(owner), title, name, "unknown", fix);
}

function reportNewName(
  owner: Enum,
  [before, after]: [EnumValue, EnumValue],
  fix: string,
  possibleReuse: PossibleReuse | undefined,
  comparison: Comparison,
): void {
  const [from, to] = [`"${before.protoName}"`, `"${after.protoName}"`];
  const [place, title] = [placeOf(owner, after), titleOf(owner, after)];
  comparison.report("json-changed", place, title, from, to, fix, possibleReuse);
}

/**
 * The fix that restores a value's JSON name. Even with the same written name, a value of an .adt
 * gains or loses a suffix when another declaration takes or frees its name.
 */
function keepName([old, current]: [Enum, Enum], before: EnumValue, after: EnumValue): string {
  if (before.name !== after.name) return `keep the name ${before.name}`;
  if (old.schema.source.isProto !== current.schema.source.isProto)
    return `keep it in ${old.schema.source.isProto ? "a .proto" : "an .adt"}`;
  return after.protoName.startsWith(`${before.protoName}_`)
    ? `rename what else is now called ${before.protoName} in its scope`
    : `keep what else was called ${after.protoName} in its scope`;
}

/**
 * The fix for a tag that was renamed because its branch gained or lost a body, whose message can
 * have the same name as the tag.
 */
function keepBody(before: Branch, after: Branch): string | undefined {
  if (before.name !== after.name) return undefined;
  if (after.body?.protoName === before.tag.protoName)
    return `put the body, which takes the name ${before.tag.protoName}, in a message of another name, and make that the payload`;
  if (before.body?.protoName === after.tag.protoName)
    return `keep the body, which had the name ${after.tag.protoName}`;
  return undefined;
}
