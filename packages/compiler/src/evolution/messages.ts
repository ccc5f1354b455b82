import { findRange } from "../analyze/ranges.ts";
import { groupBy } from "../model/group-by.ts";
import type { Branch, Field, Message } from "../model/model.ts";
import { isDerived } from "../model/queries.ts";
import { compareBranches, matchBranches } from "./cases.ts";
import type { Impact } from "./catalogue.ts";
import type { Comparison } from "./comparison.ts";
import { compareField, compareReplacement, couldBeRename, isRetyped } from "./fields.ts";
import type { Inventory } from "./inventory.ts";
import { type Matching, matchMembers } from "./match.ts";
import { Numbering } from "./numbering.ts";
import { placeOf, placeOfRemoved, titleOf, titleOfType } from "./places.ts";
import { compareRules } from "./rules.ts";

export function compareMessages(before: Message, after: Message, comparison: Comparison): void {
  const first = comparison.findings.length;
  compareKinds(before, after, comparison);
  compareMembers(before, after, comparison);
  // When a message becomes a `data`, the usual fixes do not apply: its tag cannot be moved, renamed
  // or made optional.
  if (after.union && !before.union) comparison.shareHelpFrom(first);
  compareRules(before, after, comparison);
}

function compareMembers(before: Message, after: Message, comparison: Comparison): void {
  const branches =
    before.union && after.union && matchBranches(before.union, after.union, comparison);
  const fieldsOf = (message: Message, inventory: Inventory): Field[] =>
    branches
      ? inventory.fieldsOf(message).filter((field) => !isDerived(message, field))
      : inventory.fieldsOf(message).map(lowered);
  const named = matchMembers(
    fieldsOf(before, comparison.before),
    fieldsOf(after, comparison.after),
    (old, current) => couldBeRename(old, current) && !comparison.wasAbsentBetween(current),
    ({ extension, name }) => (extension ? `[${extension.fullName}]` : name),
  );
  const isReplaced = ([old, current]: [Field, Field]): boolean =>
    findRange(after.reserved, old.number) !== undefined && isRetyped(old, current);
  const replaced = named.kept.filter(isReplaced);
  const matching = {
    kept: named.kept.filter((pair) => !isReplaced(pair)),
    removed: [...named.removed, ...replaced.map(([old]) => old)],
    added: [...named.added, ...replaced.map(([, current]) => current)],
  };
  if (branches) addPayloads(matching, branches);
  const fields = new Numbering(before, after, matching);
  const reportedPayloads =
    before.union && after.union && branches
      ? compareBranches([before.union, after.union], branches, fields, comparison)
      : new Set();

  for (const [old, current] of matching.kept) {
    if (!current.branch) fields.checkKept(old, current, comparison);
    compareField(after, [old, current], fields, comparison);
  }
  for (const pair of replaced) compareReplacement(after, pair, comparison);
  for (const field of matching.added) {
    comparison.added.add(field);
    if (reportedPayloads.has(field) || fields.checkReuse(field, comparison)) continue;
    if (field.label === "required")
      comparison.report(
        "required-added",
        placeOf(after, field),
        titleOf(after, field),
        bodyOf(field),
      );
  }
  for (const field of matching.removed) {
    if (!reportedPayloads.has(field) && !fields.isTakenOver(field))
      checkRemoved(after, field, fields, comparison);
  }
  compareOneofs(after, matching.kept, comparison);
  fields.checkRanges(comparison);
}

/** A payload as the .proto declares it, for comparing a `data` with a plain message. */
function lowered(field: Field): Field {
  if (!field.branch) return field;
  return {
    ...field,
    branch: undefined,
    label: field.label === "repeated" ? "repeated" : "optional",
  };
}

function compareKinds(before: Message, after: Message, comparison: Comparison): void {
  const kindOf = ({ union, isMessageSet }: Message): string =>
    union ? "a data" : isMessageSet ? "a MessageSet" : "a message";
  const [from, to] = [kindOf(before), kindOf(after)];
  if (from === to) return;
  // A `data` refuses some of what the same fields allow in a message, such as two payloads.
  const impact: Impact =
    before.isMessageSet || after.isMessageSet
      ? { severity: "error", breaks: ["new-readers", "old-readers"] }
      : after.union
        ? { severity: "error", breaks: ["new-readers"] }
        : { severity: "warning", breaks: ["old-readers"] };
  comparison.report("kind-changed", after, impact, titleOfType(after), from, to);
}

/** Payloads are numbered among the shared fields, but go with their branches. */
function addPayloads(fields: Matching<Field>, { kept, removed, added }: Matching<Branch>): void {
  const add = (before: Field | undefined, after: Field | undefined): void => {
    if (before && after) fields.kept.push([before, after]);
    else if (before) fields.removed.push(before);
    else if (after) fields.added.push(after);
  };
  for (const [before, after] of kept) add(before.payload, after.payload);
  for (const { payload } of removed) add(payload, undefined);
  for (const { payload } of added) add(undefined, payload);
}

/** The name of the branch, if the field is its body. */
function bodyOf({ branch }: Field): string | undefined {
  return branch?.body && branch.name;
}

function checkRemoved(
  owner: Message,
  field: Field,
  fields: Numbering,
  comparison: Comparison,
): void {
  const title = titleOf(owner, field);
  const fix = fields.reservation(field.number);
  if (field.label === "required")
    comparison.report("required-removed", owner, title, fix, bodyOf(field));
  else if (fields.isReserved(field)) return;
  else if (!field.extension) comparison.report("not-reserved", owner, title, fix);
  // An extension from a file that is not selected may still exist, and just not be imported any
  // more.
  else if (comparison.before.isSelected(field.extension))
    comparison.report(
      "extension-removed",
      placeOfRemoved(field.extension, title),
      title,
      field.number,
    );
}

/** A oneof is not on the wire, so this compares only which fields exclude each other. */
function compareOneofs(owner: Message, kept: [Field, Field][], comparison: Comparison): void {
  const sides = [
    { code: "oneof-joined", together: 1, apart: 0 },
    { code: "oneof-left", together: 0, apart: 1 },
  ] as const;
  for (const { code, together, apart } of sides) {
    for (const [oneof, pairs] of groupBy(kept, (pair) => pair[together].oneof)) {
      const anchor = pairs.find((pair) => pair[apart].oneof?.name === oneof?.name) ?? pairs[0];
      if (oneof === undefined || anchor === undefined) continue;
      const home = anchor[apart].oneof;
      for (const pair of pairs) {
        if (pair === anchor || (home && pair[apart].oneof === home)) continue;
        comparison.report(code, placeOf(owner, pair[1]), titleOf(owner, pair[1]), anchor[1].name);
      }
    }
  }
}
