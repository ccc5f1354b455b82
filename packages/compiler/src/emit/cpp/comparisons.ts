// Finds comparisons whose result follows from the operands' types. C++ compilers warn of those, so
// they are emitted as constants.

import type { Expression } from "../../model/rules.ts";
import { INT32 } from "../../model/scalars.ts";
import type { Comparison } from "../../syntax/tree.ts";

export type Range = readonly [min: bigint, max: bigint];

/** The operator that says the same once the operands have changed places. */
export const MIRRORED: Record<Comparison, Comparison> = {
  "==": "==",
  "!=": "!=",
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
};

/** The values that an integer or an enum can have. Other types have no range. */
export function rangeOf(expression: Expression): Range | undefined {
  const { type } = expression;
  if (expression.kind === "literal" && typeof expression.value === "bigint")
    return [expression.value, expression.value];
  if (type.kind === "enum") return INT32.range;
  return type.kind === "scalar" ? type.range : undefined;
}

export function isWithin([min, max]: Range, low: bigint, high: bigint): boolean {
  return min >= low && max <= high;
}

export function isFloating({ type }: Expression): boolean {
  return type.kind === "scalar" && (type.name === "float" || type.name === "double");
}

/** The result, if it is the same for all values, as that of `count >= 0` is for an unsigned count. */
export function constantResult(
  operator: Comparison,
  left: Expression,
  right: Expression,
): boolean | undefined {
  const results = possibleOrders(left, right).map((order) =>
    operator === "!=" ? order !== "=" : operator.includes(order),
  );
  return new Set(results).size === 1 ? results[0] : undefined;
}

function possibleOrders(left: Expression, right: Expression): string[] {
  if (isSameName(left, right) && !isFloating(left)) return ["="];
  const [first, second] = [rangeOf(left), rangeOf(right)];
  if (!first || !second) return ["<", "=", ">"];
  return [
    ...(first[0] < second[1] ? ["<"] : []),
    ...(first[0] <= second[1] && first[1] >= second[0] ? ["="] : []),
    ...(first[1] > second[0] ? [">"] : []),
  ];
}

function isSameName(left: Expression, right: Expression): boolean {
  if (left.kind === "variable" && right.kind === "variable")
    return left.variable === right.variable;
  return left.kind === "this" && right.kind === "this";
}
