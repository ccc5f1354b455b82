import type { Reporter } from "../diagnostics/diagnostic.ts";
import type { Field, Option } from "../model/model.ts";
import { isPackable } from "../model/queries.ts";
import { UNRESOLVED } from "../model/scalars.ts";
import type { OptionNode } from "../syntax/tree.ts";
import { readOptions } from "./options.ts";

export function applyFieldOptions(field: Field, nodes: OptionNode[], reporter: Reporter): void {
  field.options = readOptions(field.branch ? "branch" : "field", nodes, reporter);
  if (field.type === UNRESOLVED) return;
  for (const option of field.options) {
    const problem = findProblem(field, option);
    if (problem)
      reporter.report("invalid-option", option.span, option.name, problem, "Remove the option.");
  }
}

function findProblem(field: Field, { name, value }: Option): string | false {
  const { type } = field;
  const script = type.kind === "scalar" && type.script;
  switch (name) {
    case "packed":
      return !isPackable(field) && "applies only to repeated numbers, bools and enums";
    case "jstype":
      return script !== "bigint" && "applies only to 64-bit integers";
    case "ctype":
      return script !== "string" && script !== "Uint8Array" && "applies only to strings and bytes";
    case "lazy":
    case "unverified_lazy":
      return type.kind !== "message" && "applies only to messages";
    case "json_name":
      return /^\[.*\]$|\0/s.test(`${value}`) && "cannot be in brackets or hold a NUL";
    default:
      return false;
  }
}
