// A rule runs on untrusted input, so its time must be linear in the size of the message. Inside a
// loop, each operation must therefore be bounded by a literal or by the current element.

import type { Reporter } from "../../diagnostics/diagnostic.ts";
import { type Expression, operandsOf, type Variable } from "../../model/rules.ts";
import { categoryOf } from "./types.ts";

/** `loop` is the variable of the innermost loop around the expression. */
export function checkCost(
  expression: Expression,
  loop: Variable | undefined,
  reporter: Reporter,
): void {
  const problem = loop && findUnbounded(expression, loop);
  if (problem) reporter.report("costly-rule", expression.span, problem, loop.name);
  if (expression.kind === "all" || expression.kind === "exists")
    checkCost(expression.condition, expression.variable, reporter);
  else for (const operand of operandsOf(expression)) checkCost(operand, loop, reporter);
}

function findUnbounded(expression: Expression, loop: Variable): string | false {
  const isOuter = (each: Expression): boolean => {
    if (each.kind === "field") return isOuter(each.target);
    return each.kind === "this" || (each.kind === "variable" && each.variable !== loop);
  };
  const isOuterText = (each: Expression): boolean =>
    isOuter(each) && ["string", "bytes"].includes(categoryOf(each.type));
  switch (expression.kind) {
    case "all":
    case "exists":
      return isOuter(expression.range) && "this loop";
    case "size":
      return (
        categoryOf(expression.operand.type) === "string" &&
        isOuter(expression.operand) &&
        "counting this string"
      );
    case "contains":
      return isOuterText(expression.text) && "this search";
    // These stop at the end of the shorter operand, so one bounded operand is enough.
    case "compare":
    case "startsWith":
    case "endsWith":
      return operandsOf(expression).every(isOuterText) && "this comparison";
    case "in":
      return (
        isOuterText(expression.operand) && expression.items.some(isOuterText) && "this comparison"
      );
    default:
      return false;
  }
}
