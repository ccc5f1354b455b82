// `feature_support` says in which editions an option, or one of its values, may be used.

import type { Reporter } from "../../diagnostics/diagnostic.ts";
import { memoize } from "../../model/memoize.ts";
import type { Enum, EnumValue, Field, Option } from "../../model/model.ts";
import { contentOf, findOption, type HasOptions } from "../../model/options.ts";

/** An unset part has no key at all, so that spreading one `Support` over another inherits it. */
interface Support {
  introduced?: number;
  deprecated?: number;
  removed?: number;
  warning?: string;
  error?: string;
}

export function supportOf(owner: HasOptions): Support {
  const written = contentOf(findOption(owner, "feature_support"));
  const support: Support = {};
  for (const event of ["introduced", "deprecated", "removed"] as const) {
    const value = findOption(written, `edition_${event}`)?.value;
    if (typeof value === "object" && "number" in value) support[event] = value.number;
  }
  const warning = findOption(written, "deprecation_warning");
  const error = findOption(written, "removal_error");
  if (warning) support.warning = `${warning.value}`;
  if (error) support.error = `${error.value}`;
  return support;
}

export function checkSupport(owner: Field | EnumValue, reporter: Reporter): void {
  const option = findOption(owner, "feature_support");
  if (option === undefined) return;
  const support = supportOf(owner);
  const type = "type" in owner && owner.type.kind === "enum" ? owner.type : undefined;
  const problem = findContradiction(support) ?? (type && findStrayValue(type, support));
  if (problem) reject(option, problem, reporter);
}

function reject({ span, field }: Option, problem: string, reporter: Reporter): void {
  const help =
    "An option is introduced, then deprecated with a warning, then removed with an error.";
  reporter.report("invalid-option", span, field.name, problem, help);
}

function findContradiction(support: Support): string | undefined {
  const { introduced, deprecated, removed, warning, error } = support;
  if (isBefore(deprecated, introduced)) return "is deprecated before it is introduced";
  if (isBefore(removed, introduced)) return "is removed before it is introduced";
  if (deprecated !== undefined && removed !== undefined && removed <= deprecated)
    return "is not deprecated before it is removed";
  if ((deprecated === undefined) !== (warning === undefined))
    return "needs both edition_deprecated and deprecation_warning, or neither";
  // An option removed in the edition that introduces it was never usable, so it needs no
  // removal_error.
  if (removed === undefined ? error !== undefined : error === undefined && removed !== introduced)
    return "needs both edition_removed and removal_error, or neither";
  return undefined;
}

/**
 * An enum value inherits the support of its field for whatever it does not set, and may not be
 * supported outside the field's editions.
 */
function findStrayValue(type: Enum, field: Support): string | undefined {
  for (const value of valuesWithSupport(type)) {
    const support = { ...field, ...supportOf(value) };
    const problem = findContradiction(support);
    if (problem) return `means that the value ${value.name} ${problem}`;
    if (isBefore(support.introduced, field.introduced))
      return `begins after that of the value ${value.name}`;
    if (isBefore(field.deprecated, support.deprecated) || isBefore(field.removed, support.removed))
      return `ends before that of the value ${value.name}`;
  }
  return undefined;
}

const valuesWithSupport = memoize(({ values }: Enum) =>
  values.filter((value) => findOption(value, "feature_support")),
);

function isBefore(first: number | undefined, second: number | undefined): boolean {
  return first !== undefined && second !== undefined && first < second;
}
