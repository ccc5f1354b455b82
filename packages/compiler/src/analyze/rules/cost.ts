// A rule runs on input that anyone may send, so its time has to be linear in the message. Inside a loop
// that holds while all work is bounded by a literal, or by the element in hand.

import type { Reporter } from "../../diagnostics/diagnostic.ts";
import { type Expression, operandsOf, type Variable } from "../../model/rules.ts";
import { familyOf } from "./types.ts";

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
    isOuter(each) && ["string", "bytes"].includes(familyOf(each.type));
  switch (expression.kind) {
    case "all":
    case "exists":
      return isOuter(expression.range) && "this loop";
    case "size":
      return (
        familyOf(expression.operand.type) === "string" &&
        isOuter(expression.operand) &&
        "counting this string"
      );
    case "contains":
      return isOuterText(expression.text) && "this search";
    // These stop at the end of the shorter text.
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
