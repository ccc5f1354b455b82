// Options that are well-typed, but that protoc refuses in combination with the rest of the file.

import type { Reporter } from "../../diagnostics/diagnostic.ts";
import type { ExtensionRange, Option, Schema } from "../../model/model.ts";
import { contentOf, findOption, isLite, optionOf, optionsNamed } from "../../model/options.ts";
import { messagesOf } from "../../model/queries.ts";
import { SCALARS } from "../../model/scalars.ts";

export function checkOptionConflicts(schema: Schema, reporter: Reporter): void {
  for (const name of ["cc_generic_services", "java_generic_services"]) {
    const option = findOption(schema, name);
    if (option?.value === true && isLite(schema) && schema.services.length > 0)
      reject(option, "does not go with LITE_RUNTIME", reporter);
  }
  for (const { extensions } of messagesOf(schema)) {
    const fullNames = new Set<unknown>();
    for (const range of extensions) checkDeclarations(range, fullNames, reporter);
  }
}

export function reject({ span, field }: Option, problem: string, reporter: Reporter): void {
  reporter.report("invalid-option", span, field.name, problem, "Change it, or remove it.");
}

/**
 * Checks a range's `declaration` options. `fullNames` has the extension names that the message's
 * earlier ranges declare.
 */
function checkDeclarations(
  range: ExtensionRange,
  fullNames: Set<unknown>,
  reporter: Reporter,
): void {
  const numbers = new Set<unknown>();
  for (const option of optionsNamed(range, "declaration")) {
    const read = (name: string): unknown => optionOf(contentOf(option), name);
    const [number = 0, fullName, type] = [read("number"), read("full_name"), read("type")];
    const isFullName = (name: unknown): boolean => /^(?!.*\.(?!\w))\.[\w.]+$/.test(`${name}`);
    let problem: string | undefined;
    if (optionOf(range, "verification") === "UNVERIFIED") problem = "does not go with UNVERIFIED";
    else if (Number(number) < range.from || Number(number) > range.to)
      problem = `has the number ${number}, which is outside the range`;
    else if (numbers.has(number)) problem = `repeats the number ${number}`;
    else if (fullName === undefined || type === undefined) {
      if (fullName !== type || !read("reserved")) problem = "needs both a full_name and a type";
    } else if (fullNames.has(fullName)) problem = `repeats the name ${fullName}`;
    else if (
      !isFullName(fullName) ||
      !(isFullName(type) || SCALARS.has(`${type}`) || type === "enum")
    )
      problem = 'needs full names that start with a dot, such as ".pkg.name"';
    if (problem) reject(option, problem, reporter);
    numbers.add(number);
    fullNames.add(fullName);
  }
}
