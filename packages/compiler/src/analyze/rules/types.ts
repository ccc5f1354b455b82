// The type system of rules. `UNRESOLVED` is compatible with every type, since it stands for a
// reported error or a type parameter.

import type { Field, TypeUse } from "../../model/model.ts";
import type { RuleType } from "../../model/rules.ts";
import { SCALARS, type Scalar, UNRESOLVED } from "../../model/scalars.ts";

export function scalar(name: "bool" | "int64" | "uint64" | "double" | "string" | "bytes"): Scalar {
  return SCALARS.get(name) as Scalar;
}

export function ruleTypeOf({ type, label }: TypeUse & Partial<Pick<Field, "label">>): RuleType {
  if (type.kind === "map") return { kind: "map", key: type.key.type, value: type.value.type };
  return label === "repeated" ? { kind: "list", item: type } : type;
}

export type TypeCategory =
  "unknown" | "number" | "bool" | "string" | "bytes" | "enum" | "message" | "list" | "map";

export function categoryOf(type: RuleType): TypeCategory {
  if (type === UNRESOLVED) return "unknown";
  if (type.kind !== "scalar") return type.kind;
  return type.name === "bool" || type.name === "string" || type.name === "bytes"
    ? type.name
    : "number";
}

export function isOneOf(type: RuleType, ...categories: TypeCategory[]): boolean {
  return type === UNRESOLVED || categories.includes(categoryOf(type));
}

export function areComparable(first: RuleType, second: RuleType): boolean {
  const isSingle = (type: RuleType): boolean =>
    isOneOf(type, "number", "bool", "string", "bytes", "enum");
  if (!isSingle(first) || !isSingle(second)) return false;
  if (first === UNRESOLVED || second === UNRESOLVED || first === second) return true;
  if (first.kind === "scalar" && second.kind === "scalar")
    return categoryOf(first) === categoryOf(second);
  // An enum compares with an integer, but not with another enum.
  return [first, second].some((type) => type.kind === "scalar" && type.range !== undefined);
}

/** A type as a diagnostic names it, such as "a string". */
export function inWords(type: RuleType): string {
  if (type.kind === "enum")
    return type.isTags ? `the type of ${type.parent?.name}` : `the enum ${type.name}`;
  if (type.kind === "message") return `the ${type.union ? "data" : "message"} ${type.name}`;
  const category = categoryOf(type);
  return category === "bytes" ? category : `a ${category === "unknown" ? "value" : category}`;
}
