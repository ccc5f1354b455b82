// Reduces a rule to canonical text, with fields and enum values by number, so that renaming or
// reformatting is not a change.

import { memoize } from "../model/memoize.ts";
import { type Expression, operandsOf, type Rule, type Variable } from "../model/rules.ts";

export interface Condition {
  /** Two conditions with the same canonical text accept the same bytes. */
  readonly canonical: string;
  /** The numbers of the fields that it reads. */
  readonly fields: number[];
}

/**
 * The operands of a rule's top-level `&&`. Splitting a rule or joining two therefore changes no
 * condition.
 */
export const conditionsOf = memoize(({ condition }: Rule): Condition[] =>
  flatten("&&", condition).map((each) => ({
    canonical: canonicalOf(each, []),
    fields: fieldsIn(each),
  })),
);

function flatten(kind: "&&" | "||", expression: Expression): Expression[] {
  if (expression.kind !== kind) return [expression];
  return operandsOf(expression).flatMap((operand) => flatten(kind, operand));
}

function fieldsIn(expression: Expression): number[] {
  const inner = operandsOf(expression).flatMap(fieldsIn);
  return "field" in expression ? [...inner, expression.field.number] : inner;
}

function canonicalOf(expression: Expression, variables: readonly Variable[]): string {
  const canonical = (operand: Expression): string => canonicalOf(operand, variables);
  const unordered = (operands: Expression[]): string =>
    [...new Set(operands.map(canonical))].sort().join();
  switch (expression.kind) {
    case "literal":
      return canonicalLiteral(expression.value);
    case "enumValue":
      return `${expression.value.number}`;
    case "variable":
      return `$${variables.indexOf(expression.variable)}`;
    case "field":
    case "has":
      return `${expression.kind}(${canonical(expression.target)},${expression.field.number})`;
    case "&&":
    case "||":
      return `${expression.kind}(${unordered(flatten(expression.kind, expression))})`;
    case "in":
      return `in(${canonical(expression.operand)},${unordered(expression.items)})`;
    case "all":
    case "exists": {
      const { kind, range, variable, condition } = expression;
      return `${kind}(${canonical(range)},${canonicalOf(condition, [...variables, variable])})`;
    }
    case "compare": {
      const { operator, left, right } = expression;
      if (operator === "==" || operator === "!=") return `${operator}(${unordered([left, right])})`;
      const ascending = operator.startsWith("<") ? [left, right] : [right, left];
      return `${operator.replace(">", "<")}(${ascending.map(canonical)})`;
    }
    default:
      return `${expression.kind}(${operandsOf(expression).map(canonical)})`;
  }
}

/** Numbers compare by their exact values, so `1`, `1u` and `1.0` get the same text. */
function canonicalLiteral(value: boolean | bigint | number | string | Uint8Array): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (value instanceof Uint8Array) return `[${value}]`;
  return `${Number.isInteger(value) ? BigInt(value) : value}`;
}
