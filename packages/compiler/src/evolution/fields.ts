// Compares the two versions of one field, apart from its number.

import { spell } from "../analyze/generics/instantiate.ts";
import { protoDefault } from "../emit/proto/literals.ts";
import type { Default, Field, Message, ValueType } from "../model/model.ts";
import { isMap, itemOf } from "../model/queries.ts";
import { jsonName } from "../model/spelling.ts";
import type { Comparison } from "./comparison.ts";
import { differOnlyByArguments, isPending } from "./instances.ts";
import type { Numbering } from "./numbering.ts";
import { type Place, placeOf, titleOf, titleOfType } from "./places.ts";
import { compareAliasRules } from "./rules.ts";
import type { Difference } from "./type-differences.ts";
import {
  Compatibility,
  impactOf,
  labelCompatibility,
  typeCompatibility,
  wireTypePairs,
} from "./wire-compatibility.ts";

interface Change {
  readonly before: Field;
  readonly after: Field;
  readonly place: Place;
  readonly title: string;
}

/** The well-known types that have a JSON form of their own. */
const SPECIAL_JSON =
  /^google\.protobuf\.(Any|Timestamp|Duration|FieldMask|Struct|(|List|Null|Bool|Bytes|String|Float|Double|U?Int\d\d)Value)$/;

/**
 * Whether the types are compatible enough for a field with the old number and a new name to count
 * as a rename.
 */
export function couldBeRename(before: Field, after: Field): boolean {
  return impactOf(typeCompatibility, before, after)?.severity !== "error";
}

/**
 * Whether the field changed its type, or between singular and repeated. Either is a reason to give
 * it a new number on purpose.
 */
export function isRetyped(before: Field, after: Field): boolean {
  const formOf = (field: Field): string => {
    const key = field.type.kind === "map" ? field.type.key.type.name : "";
    return [field.label === "repeated", key, itemOf(field).type.name].join();
  };
  return formOf(before) !== formOf(after);
}

/**
 * Compares a field whose number is now reserved with the new field of the same name. Only JSON
 * confuses the two.
 */
export function compareReplacement(
  owner: Message,
  [before, after]: [Field, Field],
  comparison: Comparison,
): void {
  const [place, title] = [placeOf(owner, after), titleOf(owner, after)];
  comparison.report("field-replaced", place, title, before.number, after.number);
  const [from, to] = [jsonFormOf(before), jsonFormOf(after)];
  if (from !== to && jsonKeyOf(before) === jsonKeyOf(after))
    comparison.report("json-changed", place, title, from, to, "give it a new name");
}

export function compareField(
  owner: Message,
  [before, after]: [Field, Field],
  numbering: Numbering,
  comparison: Comparison,
): void {
  const change = { before, after, place: placeOf(owner, after), title: titleOf(owner, after) };
  // In a generic type itself, a field that depends on the arguments has no type to compare.
  if (isPending(before) || isPending(after)) compareLabels(change, comparison);
  else compareValues(change, comparison);
  // A branch's new name is reported once, for its tag.
  if (
    before.branch?.tag.protoName === after.branch?.tag.protoName ||
    !before.branch ||
    !after.branch
  )
    compareJsonNames(change, numbering, comparison);
}

function compareValues(change: Change, comparison: Comparison): void {
  const { before, after, title } = change;
  const place = { ...change.place, blamesArgument: differOnlyByArguments(before, after) };
  const count = comparison.findings.length;
  compareTypes({ ...change, place }, comparison);
  compareLabels(change, comparison);
  const isReadable = couldBeRename(before, after);
  if (isReadable) compareDefaults({ ...change, place }, comparison);
  const [from, to] = [jsonFormOf(before), jsonFormOf(after)];
  if (comparison.findings.length === count && from !== to)
    comparison.report("json-changed", place, title, from, to, "keep the type");
  if (isReadable) compareAliasRules([before, after], place, title, comparison);
}

function compareTypes({ before, after, place, title }: Change, comparison: Comparison): void {
  const impact = impactOf(typeCompatibility, before, after);
  const isBroken =
    Math.min(typeCompatibility(before, after), typeCompatibility(after, before)) ===
    Compatibility.none;
  const reason = isBroken ? "the two are written differently" : "not every value fits both";
  const differences: Difference[] = impact ? [{ ...impact, reason }] : [];
  for (const [old, current] of isBroken ? [] : (wireTypePairs(before, after) ?? [])) {
    if (old.kind === "scalar" || current.kind === "scalar" || old.kind !== current.kind) continue;
    const difference = comparison.compareReferencedTypes(old, current, place);
    if (difference) differences.push(difference);
  }
  for (const { reason, ...found } of differences)
    comparison.report("type-changed", place, found, title, typeOf(before), typeOf(after), reason);
}

function compareLabels({ before, after, place, title }: Change, comparison: Comparison): void {
  const impact = impactOf(labelCompatibility, before, after);
  const labels = [before.label, after.label];
  if (impact) {
    const effect = labels.includes("repeated")
      ? before.isPacked || after.isPacked
        ? "a packed list is not read as one value"
        : "only a list of one is read as it was written"
      : "a value without it is refused";
    comparison.report(
      "label-changed",
      place,
      impact,
      title,
      labelOf(before),
      labelOf(after),
      effect,
    );
  } else if (labels.includes("implicit") && labels.includes("optional")) {
    comparison.report("presence-changed", place, title, after.label === "optional");
  }
}

function compareDefaults({ before, after, place, title }: Change, comparison: Comparison): void {
  const [from, to] = [defaultOf(before), defaultOf(after)];
  if (from === undefined || to === undefined || wireValueOf(from) === wireValueOf(to)) return;
  const [old, current] = [protoDefault(from), protoDefault(to)];
  // An enum value that kept its name and changed its number has its own report.
  if (old !== current) comparison.report("default-changed", place, title, old, current);
}

/**
 * The value that an absent field reads as. Undefined if the field cannot be absent, or has no such
 * value.
 */
function defaultOf({ label, oneof, type, default: declared }: Field): Default | undefined {
  if (label === "required" || label === "repeated" || oneof) return undefined;
  if (type.kind === "enum") return declared ?? type.values[0];
  if (type.kind !== "scalar") return undefined;
  if (type.script === "boolean") return declared ?? false;
  return declared ?? (type.script === "string" || type.script === "Uint8Array" ? "" : 0);
}

/** A key that is equal for two defaults with the same encoding. */
function wireValueOf(value: Default): string {
  if (typeof value === "string") return new TextEncoder().encode(value).join();
  if (value instanceof Uint8Array) return value.join();
  if (typeof value === "object") return `${value.number}`;
  return typeof value === "boolean" ? `${Number(value)}` : protoDefault(value);
}

function compareJsonNames(
  { before, after, place, title }: Change,
  numbering: Numbering,
  comparison: Comparison,
): void {
  const [from, to] = [jsonKeyOf(before), jsonKeyOf(after)];
  if (from === to) return;
  const fix =
    before.extension || after.extension ? "keep the name" : `write \`[json_name = ${from}]\``;
  const possibleReuse = after.branch ? undefined : numbering.possibleReuse(before, after);
  comparison.report("json-changed", place, title, from, to, fix, possibleReuse);
}

function jsonKeyOf({ extension, jsonName: declared, protoName }: Field): string {
  return JSON.stringify(
    extension ? `[${extension.fullName}]` : (declared?.text ?? jsonName(protoName)),
  );
}

function jsonFormOf(field: Field): string {
  const item = jsonItemOf(itemOf(field).type);
  if (isMap(field)) return `a map with ${item} for each key`;
  return field.label === "repeated" ? `a list, with ${item} for each item` : item;
}

function jsonItemOf(type: ValueType): string {
  if (type.kind === "scalar") return type.range ? "an integer" : `a ${type.name} value`;
  if (SPECIAL_JSON.test(type.fullName)) return `the form of ${type.fullName}`;
  return type.kind === "enum" ? "a name" : "an object";
}

function typeOf({ type, isDelimited }: Field): string {
  const name = (item: ValueType): string => {
    if (item.kind === "scalar") return item.name;
    if (!item.isAnonymous) return item.fullName;
    return item.kind === "message" && item.arguments ? spell({ type: item }) : titleOfType(item);
  };
  if (type.kind === "map") return `map<${name(type.key.type)}, ${name(type.value.type)}>`;
  return isDelimited ? `the group ${name(type)}` : name(type);
}

function labelOf({ label }: Field): string {
  return label === "implicit" ? "singular without presence" : label;
}
