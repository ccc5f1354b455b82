import type { Reporter } from "../../diagnostics/diagnostic.ts";
import type { Alias, Doc, Message } from "../../model/model.ts";
import { itemOf } from "../../model/queries.ts";
import type { RuleType } from "../../model/rules.ts";
import type { RuleNode } from "../../syntax/tree.ts";
import type { Skeleton } from "../declare.ts";
import { type Instance, inInstance } from "../generics/instantiate.ts";
import { checkCost } from "./cost.ts";
import { typeCondition } from "./expressions.ts";
import { ruleTypeOf } from "./types.ts";

/** Type-checks the rules, and adds the valid ones to their messages and aliases. */
export function buildRules(
  { bodies, aliasRules }: Skeleton,
  instances: Instance[],
  reporter: Reporter,
): void {
  for (const [type, { statements }] of bodies) {
    for (const node of statements)
      if (node.kind === "rule" && type.kind === "message")
        addRule(type, type, node.rule, node.doc, reporter);
  }
  for (const instance of instances) {
    inInstance(instance, reporter, (inner) => {
      for (const copy of instance.copies.values()) {
        if (copy.kind !== "message") continue;
        for (const { syntax, doc } of copy.origin?.rules ?? [])
          addRule(copy, copy, syntax, doc, inner);
      }
    });
  }
  for (const [owner, { rules, name }] of aliasRules) {
    if (owner.kind === "alias" && itemOf(owner.target).pending) {
      const help = "Give the instance an alias of its own, and use that in the map.";
      reporter.report("unsupported", name, "a rule on an alias of a map of instances", help);
    } else if (owner.kind === "alias" || owner.origin) {
      const subject = owner.kind === "alias" ? ruleTypeOf(owner.target) : owner;
      for (const node of rules) addRule(owner, subject, node, [], reporter);
    }
  }
}

function addRule(
  owner: Message | Alias,
  subject: RuleType,
  syntax: RuleNode,
  doc: Doc,
  reporter: Reporter,
): void {
  const { expression, text, message, start, end } = syntax;
  const { errors, source } = reporter;
  if (message && !message.text)
    reporter.report(
      "invalid-rule",
      message,
      "a rule's message must be text",
      "Write some UTF-8 in the quotes, or leave them out.",
    );
  const condition = typeCondition(expression, subject, reporter);
  if (reporter.errors === errors) checkCost(condition, undefined, reporter);
  if (reporter.errors > errors) return;
  owner.rules.push({
    condition,
    text,
    message: message?.text ?? text,
    source,
    span: { start, end },
    doc,
    syntax,
  });
}
