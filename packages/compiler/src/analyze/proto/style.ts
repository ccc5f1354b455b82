// The naming style that edition 2024 enforces, and the stricter one that it may ask for.

import type { Reporter } from "../../diagnostics/diagnostic.ts";
import { memoize } from "../../model/memoize.ts";
import { Edition, type Message, type Named, type Schema } from "../../model/model.ts";
import type { HasOptions } from "../../model/options.ts";
import type { FeaturesOf } from "../features.ts";

/**
 * An underscore must be followed by a letter, so that names stay distinct when converted to camel
 * case.
 */
const STYLES = {
  TitleCase: /^[A-Z][A-Za-z\d]*$/,
  lower_snake_case: /^(?!.*_(?![a-z]))[a-z][a-z\d._]*$/,
  UPPER_SNAKE_CASE: /^(?!.*_(?![A-Z]))[A-Z][A-Z\d_]*$/,
};

const HELP = "Rename it, or set option features.enforce_naming_style = STYLE_LEGACY.";

export function checkNamingStyle(schema: Schema, featuresOf: FeaturesOf, reporter: Reporter): void {
  if (schema.edition < Edition[2024]) return;
  const check = (
    style: keyof typeof STYLES,
    named: Pick<Named, "name" | "span">,
    owner: HasOptions,
  ): void => {
    const isEnforced = featuresOf(owner).enforce_naming_style !== "STYLE_LEGACY";
    if (isEnforced && !STYLES[style].test(named.name))
      reporter.report("invalid-name", named.span, named.name, `is not in ${style}`, HELP);
  };
  const checkAll = (style: keyof typeof STYLES, members: (Named & HasOptions)[]): void => {
    for (const member of members) check(style, member, member);
  };
  const checkMembers = (members: (Named & HasOptions)[], message: Message): void => {
    checkAll("lower_snake_case", members);
    for (const member of members)
      if (featuresOf(member).enforce_naming_style === "STYLE2026")
        checkAccessors(member, message, reporter);
  };

  const span = schema.packageSpan;
  if (span) check("lower_snake_case", { name: schema.package.join("."), span }, schema);
  for (const type of schema.declarations.values()) {
    if (type.kind === "alias") continue;
    checkAll("TitleCase", [type]);
    if (type.kind === "enum") checkAll("UPPER_SNAKE_CASE", type.values);
    else checkMembers([...type.fields, ...type.oneofs], type);
  }
  for (const { field, extendee } of schema.extensions.values()) checkMembers([field], extendee);
  for (const service of schema.services) checkAll("TitleCase", [service, ...service.methods]);
}

const memberNames = memoize(
  ({ fields, oneofs }: Message) => new Set([...fields, ...oneofs].map(({ name }) => name)),
);

/**
 * Rejects a name that generated code may need for an accessor, such as `has_x` beside a field `x`,
 * or `descriptor`.
 */
function checkAccessors({ name, span }: Named, message: Message, reporter: Reporter): void {
  const other = [name.replace(/^(?:has|get|set|clear)_/, ""), name.replace(/_value$/, "")].find(
    (stem) => stem !== name && memberNames(message).has(stem),
  );
  if (other === undefined && name !== "descriptor") return;
  const rule = `is also the name of an accessor of ${other ?? message.name}`;
  reporter.report("invalid-name", span, name, rule, HELP.replace("STYLE_LEGACY", "STYLE2024"));
}
