// A rule as the wire sees it: fields and enum values by number, and nothing of its layout or names.

import { memoize } from "../model/memoize.ts";
import { type Expression, operandsOf, type Rule, type Variable } from "../model/rules.ts";

export interface Condition {
  /** Two conditions of one form accept the same bytes. */
  readonly form: string;
  /** The numbers of the fields that it reads. */
  readonly fields: number[];
}

/** What the rule joins with `&&`. So splitting a rule, or joining two, changes no condition. */
export const conditionsOf = memoize(({ condition }: Rule): Condition[] =>
  flatten("&&", condition).map((each) => ({ form: formOf(each, []), fields: fieldsIn(each) })),
);

function flatten(kind: "&&" | "||", expression: Expression): Expression[] {
  if (expression.kind !== kind) return [expression];
  return operandsOf(expression).flatMap((operand) => flatten(kind, operand));
}

function fieldsIn(expression: Expression): number[] {
  const inner = operandsOf(expression).flatMap(fieldsIn);
  return "field" in expression ? [...inner, expression.field.number] : inner;
}

function formOf(expression: Expression, variables: readonly Variable[]): string {
  const form = (operand: Expression): string => formOf(operand, variables);
  const unordered = (operands: Expression[]): string =>
    [...new Set(operands.map(form))].sort().join();
  switch (expression.kind) {
    case "literal":
      return formOfLiteral(expression.value);
    case "enumValue":
      return `${expression.value.number}`;
    case "variable":
      return `$${variables.indexOf(expression.variable)}`;
    case "field":
    case "has":
      return `${expression.kind}(${form(expression.target)},${expression.field.number})`;
    case "&&":
    case "||":
      return `${expression.kind}(${unordered(flatten(expression.kind, expression))})`;
    case "in":
      return `in(${form(expression.operand)},${unordered(expression.items)})`;
    case "all":
    case "exists": {
      const { kind, range, variable, condition } = expression;
      return `${kind}(${form(range)},${formOf(condition, [...variables, variable])})`;
    }
    case "compare": {
      const { operator, left, right } = expression;
      if (operator === "==" || operator === "!=") return `${operator}(${unordered([left, right])})`;
      const ascending = operator.startsWith("<") ? [left, right] : [right, left];
      return `${operator.replace(">", "<")}(${ascending.map(form)})`;
    }
    default:
      return `${expression.kind}(${operandsOf(expression).map(form)})`;
  }
}

/** Numbers compare by their exact values, so `1`, `1u` and `1.0` are one. */
function formOfLiteral(value: boolean | bigint | number | string | Uint8Array): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (value instanceof Uint8Array) return `[${value}]`;
  return `${Number.isInteger(value) ? BigInt(value) : value}`;
}
