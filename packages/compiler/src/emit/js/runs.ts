// The order in which generated code writes a message's fields, be it as bytes or as JSON.

import type { Field, Message, Oneof, Union } from "../../model/model.ts";
import { quote } from "../script.ts";
import { isRequiredByOption, isWellKnownType } from "../value-options.ts";
import type { Context } from "./context.ts";

/** Consecutive fields that belong to the same oneof or `data`, which is `choice`, or to none. */
export interface Run {
  readonly choice: Oneof | Union | undefined;
  readonly fields: Field[];
  /** Whether it is the first run of its `choice`. That run's `switch` also validates `type`. */
  readonly isFirst: boolean;
}

/**
 * Groups the fields into runs, in number order. Other fields may split a oneof or a `data`'s
 * payloads into several runs.
 */
export function runsOf({ fields, union }: Message, order: "ascending" | "descending"): Run[] {
  const sign = order === "ascending" ? 1 : -1;
  const runs: Run[] = [];
  const seen = new Set<Run["choice"]>();
  for (const field of fields.toSorted((first, second) => sign * (first.number - second.number))) {
    if (field === union?.tagField) continue;
    const choice = field.branch ? union : field.oneof;
    const last = runs.at(-1);
    if (last && last.choice === choice) last.fields.push(field);
    else runs.push({ choice, fields: [field], isFirst: !seen.has(choice) });
    seen.add(choice);
  }
  return runs;
}

/** `statementFor` writes a member, whose value is `item.value`. */
export function printOneofRun(
  oneof: Oneof,
  { fields, isFirst }: Run,
  statementFor: (field: Field) => string,
  { printer, options }: Context,
): void {
  const here = new Set(fields);
  if (isFirst && isRequiredByOption(oneof, options))
    printer.line(`if (value.${oneof.property} === undefined) $.giveUp();`);
  if (isFirst && isWellKnownType(oneof.owner, "Value"))
    printer.line(`if (!(${quote(oneof.property)} in value)) $.giveUp();`);
  printer.block(`if ((item = value.${oneof.property}) !== undefined) switch (item.type) {`, () => {
    for (const field of isFirst ? oneof.fields : fields)
      printer.line(
        `case ${quote(field.property)}: ${here.has(field) ? `${statementFor(field)}; ` : ""}break;`,
      );
    if (isFirst) printer.line("default: $.giveUp();");
  });
}
