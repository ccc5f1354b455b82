// How the generated code of speed mode keeps a message's rules. It gives up if one fails.

import type { Message } from "../../../model/model.ts";
import { itemOf } from "../../../model/queries.ts";
import { unknownKey } from "../../script.ts";
import { type Context, GIVE_UP } from "../context.ts";
import { accessOf } from "./conditions.ts";
import { hasRules, type Reach, reachOf } from "./reach.ts";

/** Where the code stands: after the last field of a parser, a serializer, or their likes for JSON. */
type Stage = "parsed" | "written" | "fromJson" | "toJson";

export function printJudgement(message: Message, stage: Stage, { printer, linker }: Context): void {
  if (!hasRules(message)) return;
  const table = linker.refer(message, "$table");
  const isGiven = stage === "written" || stage === "toJson";
  const doubts = [
    `$.needsView(${table})`,
    ...(isGiven ? unknownFieldTests(message, reachOf(message), "value", ".") : []),
  ];
  // JSON has no bytes to read a view from.
  const byView = {
    parsed: `$.judgeBytes(${table}, bytes, $start, end)`,
    written: `$.judgeOutput(${table}, position, end)`,
    fromJson: GIVE_UP,
    toJson: GIVE_UP,
  };
  printer.line(
    `if (${doubts.join(" || ")}) ${byView[stage]};`,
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
  printJudgement(message, "parsed", context);
  context.printer.line("return $value;");
}

/**
 * Conditions under which a message that the rules read has unknown fields. A value that an older schema
 * has decoded may hold a known field among them, and on the wire that one counts.
 */
function unknownFieldTests(
  message: Message,
  reach: Reach,
  value: string,
  dot: "." | "?.",
): string[] {
  if (reach.size === 0) return [];
  const nested = [...reach].flatMap(([field, inner]) => {
    const { type } = itemOf(field);
    if (type.kind !== "message" || inner.size === 0) return [];
    const access = accessOf(field, value, dot);
    if (field.label !== "repeated") return unknownFieldTests(type, inner, access, "?.");
    const items = field.type.kind === "map" ? `[...${access}?.values() ?? []]` : `${access}?`;
    return `${items}.some((item) => ${unknownFieldTests(type, inner, "item", ".").join(" || ")})`;
  });
  return [`${value}${dot}${unknownKey(message)} !== undefined`, ...nested];
}
