// Prints the rule checks in speed mode's generated code, which calls `giveUp` if a rule fails.

import type { Message } from "../../../model/model.ts";
import { itemOf } from "../../../model/queries.ts";
import { unknownKey } from "../../script.ts";
import { type Context, GIVE_UP } from "../context.ts";
import { accessOf } from "./conditions.ts";
import { hasRules, type ReadSet, readSetOf } from "./read-sets.ts";

/** The function that the check ends: a parser, a serializer, a JSON reader or a JSON writer. */
type Stage = "parsed" | "written" | "fromJson" | "toJson";

export function printRuleCheck(message: Message, stage: Stage, { printer, linker }: Context): void {
  if (!hasRules(message)) return;
  const table = linker.refer(message, "$table");
  const isGiven = stage === "written" || stage === "toJson";
  const needsViewTests = [
    `$.needsView(${table})`,
    ...(isGiven ? unknownFieldTests(message, readSetOf(message), "value", ".") : []),
  ];
  // JSON has no bytes to read a view from.
  const byView = {
    parsed: `$.judgeBytes(${table}, bytes, $start, end)`,
    written: `$.judgeOutput(${table}, position, end)`,
    fromJson: GIVE_UP,
    toJson: GIVE_UP,
  };
  printer.line(
    `if (${needsViewTests.join(" || ")}) ${byView[stage]};`,
    `else ${linker.refer(message, "$rules")}(${isGiven ? "value" : "$value"}, $.giveUp);`,
  );
}

/** Ends a parser. `print` prints a statement that gives the finished value to `head`. */
export function printReturn(
  message: Message,
  context: Context,
  print: (head: string) => void,
): void {
  if (!hasRules(message)) {
    print("return");
    return;
  }
  print("const $value =");
  printRuleCheck(message, "parsed", context);
  context.printer.line("return $value;");
}

/**
 * Conditions that are true if a message which the rules read has unknown fields. A value decoded by
 * an older schema may have a now-known field among them, which the rules must see.
 */
function unknownFieldTests(
  message: Message,
  readSet: ReadSet,
  value: string,
  dot: "." | "?.",
): string[] {
  if (readSet.size === 0) return [];
  const nested = [...readSet].flatMap(([field, inner]) => {
    const { type } = itemOf(field);
    if (type.kind !== "message" || inner.size === 0) return [];
    const access = accessOf(field, value, dot);
    if (field.label !== "repeated") return unknownFieldTests(type, inner, access, "?.");
    const items = field.type.kind === "map" ? `[...${access}?.values() ?? []]` : `${access}?`;
    return `${items}.some((item) => ${unknownFieldTests(type, inner, "item", ".").join(" || ")})`;
  });
  return [`${value}${dot}${unknownKey(message)} !== undefined`, ...nested];
}
