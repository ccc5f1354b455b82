// Checks each option against its own `targets` and `feature_support`, which say where and in which
// editions it may be set.

import type { Reporter } from "../../diagnostics/diagnostic.ts";
import { Edition, type Option, type Schema } from "../../model/model.ts";
import {
  contentOf,
  findOption,
  type HasOptions,
  isAggregate,
  optionOf,
  optionsNamed,
  simpleValue,
} from "../../model/options.ts";
import { editionName } from "../file.ts";
import { PLACES, type Site } from "./sites.ts";
import { supportOf } from "./support.ts";

export function checkUsage(
  { place, nodes, owner }: Site,
  schema: Schema,
  reporter: Reporter,
): void {
  if (nodes.length === 0) return;
  const features = findOption(owner, "features");
  if (features && schema.edition < Edition[2023]) {
    const help = 'Features need an edition: start the file with edition = "2023";';
    reporter.report("wrong-edition", features.span, "a feature", editionName(schema.edition), help);
    return;
  }
  const { target } = PLACES[place];
  const visit = (option: Option): void => {
    const { field, value, span } = option;
    const targets = optionsNamed(field, "targets").map((each) =>
      `${simpleValue(each)}`.replace("TARGET_TYPE_", ""),
    );
    if (targets.length > 0 && !targets.includes(target)) {
      const help = `It belongs on: ${targets.map(inWords).join(", ")}.`;
      reporter.report(
        "invalid-option",
        span,
        field.name,
        `cannot be set on this ${inWords(target)}`,
        help,
      );
      return;
    }
    checkLifetime(field, option, schema, reporter);
    // The content of an `Any` is only bytes to the option.
    if (isAggregate(value) && field.type.kind !== "scalar") value.options.forEach(visit);
    else if (typeof value === "object" && "name" in value)
      checkLifetime(value, option, schema, reporter);
  };
  owner.options.forEach(visit);

  for (const { field, value, span } of contentOf(features).options) {
    if (field.extension && field.extension.schema === schema) {
      const problem = "cannot be used in the file that declares it";
      reporter.report("invalid-option", span, field.name, problem, "Declare it in an import.");
    } else if (
      !field.extension &&
      typeof value === "object" &&
      "number" in value &&
      value.number === 0
    ) {
      reporter.report(
        "invalid-option",
        span,
        field.name,
        `cannot be ${value.name}`,
        "Choose a known value.",
      );
    }
  }
}

/** `subject` is the option's field, or the enum value that it is set to. */
function checkLifetime(
  subject: HasOptions & { name: string },
  { span }: Option,
  { edition }: Schema,
  reporter: Reporter,
): void {
  const {
    introduced = 0,
    deprecated = Infinity,
    removed = Infinity,
    warning,
    error,
  } = supportOf(subject);
  const current = editionName(edition);
  if (edition < introduced) {
    const first = optionOf(contentOf(findOption(subject, "feature_support")), "edition_introduced");
    reporter.report(
      "wrong-edition",
      span,
      subject.name,
      current,
      `It comes with ${inWords(`${first}`)}.`,
    );
  } else if (edition >= removed) {
    reporter.report("wrong-edition", span, subject.name, current, error ?? "Remove it.");
  } else if (edition >= deprecated) {
    reporter.report("deprecated-option", span, subject.name, warning ?? "Remove it.");
  }
}

function inWords(constant: string): string {
  return constant.toLowerCase().replaceAll("_", " ");
}
