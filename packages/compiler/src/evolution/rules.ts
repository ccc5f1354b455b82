// Compares the rules of a message, and those that a field has from its aliases.

import { groupBy } from "../model/group-by.ts";
import type { Alias, Field, Message, TypeUse } from "../model/model.ts";
import { aliasRulesOf, type Rule } from "../model/rules.ts";
import type { Comparison } from "./comparison.ts";
import { conditionsOf } from "./conditions.ts";
import { type Place, titleOfType } from "./places.ts";

/** Gives the place of a finding about a rule, and the name of the rule's owner. */
type LocateRule = (rule: Rule, isNew: boolean) => [place: Place, title: string];

/** A rule with conditions that the other version lacks. */
interface Unmatched {
  readonly rule: Rule;
  readonly isWhole: boolean;
  /**
   * The numbers of the fields that the unmatched conditions read. A removed and an added rule with
   * the same subject are reported as one changed rule.
   */
  readonly subject: string;
}

export function compareRules(before: Message, after: Message, comparison: Comparison): void {
  if (before.rules.length === 0 && after.rules.length === 0) return;
  const inherited = new Set(
    [before, after].flatMap(({ origin }) => origin?.rules ?? []).map(({ syntax }) => syntax),
  );
  const locate: LocateRule = (rule, isNew) => {
    const { schema, span, origin } = after;
    // The alias that names an instance may have rules of its own.
    const isInGeneric = origin && (inherited.has(rule.syntax) || after.isAnonymous);
    if (!isInGeneric) return [isNew ? placeOfRule(rule) : { schema, span }, after.fullName];
    return [{ schema, span, origin: isNew ? placeOfRule(rule) : origin }, titleOfType(after)];
  };
  const [lost, gained] = [
    unmatched(before.rules, after.rules),
    unmatched(after.rules, before.rules),
  ];
  reportRules(lost, gained, locate, comparison);
}

/** `place` and `title` are the field's. An edit of an alias is reported at that alias. */
export function compareAliasRules(
  [before, after]: [Field, Field],
  place: Place,
  title: string,
  comparison: Comparison,
): void {
  const uses: [TypeUse, TypeUse, string][] = [[before, after, title]];
  if (before.type.kind === "map" && after.type.kind === "map") {
    for (const part of ["key", "value"] as const)
      uses.push([before.type[part], after.type[part], `each ${part} of ${title}`]);
  }
  for (const [old, current, subject] of uses) {
    if (!old.alias && !current.alias) continue;
    const locate: LocateRule = (rule, isNew) => {
      const alias = editedAlias(rule, aliasesOf(isNew ? current : old), [old, current]);
      if (alias === undefined) return [place, subject];
      return [alias.rules.includes(rule) ? placeOfRule(rule) : alias, alias.fullName];
    };
    const lost = unmatched(aliasRulesOf(old), allRulesOf(current));
    reportRules(lost, unmatched(aliasRulesOf(current), allRulesOf(old)), locate, comparison);
  }
}

/**
 * The alias whose edit added or removed the rule: the last in the chain to the rule that both
 * versions use. Returns its new version.
 */
function editedAlias(rule: Rule, chain: Alias[], uses: [TypeUse, TypeUse]): Alias | undefined {
  const [old, current] = uses.map(
    (use) => new Map(aliasesOf(use).map((alias) => [alias.name, alias])),
  );
  const leading = chain.slice(0, chain.findIndex(({ rules }) => rules.includes(rule)) + 1);
  const kept = leading.findLast(({ name }) => old?.has(name) && current?.has(name));
  return kept && current?.get(kept.name);
}

function aliasesOf({ alias }: TypeUse): Alias[] {
  const chain: Alias[] = [];
  for (let next = alias; next; next = next.target.alias) chain.push(next);
  return chain;
}

/**
 * The rules of the aliases and of the message together, since a rule may have moved between them.
 */
function allRulesOf(use: TypeUse): Rule[] {
  return [...aliasRulesOf(use), ...(use.type.kind === "message" ? use.type.rules : [])];
}

function placeOfRule({ source, span }: Rule): Place {
  return { schema: { source }, span };
}

function unmatched(rules: Rule[], others: Rule[]): Unmatched[] {
  const known = new Set(others.flatMap(conditionsOf).map(({ canonical }) => canonical));
  return rules.flatMap((rule) => {
    const conditions = conditionsOf(rule);
    const missing = conditions.filter(({ canonical }) => !known.has(canonical));
    const subject = [...new Set(missing.flatMap(({ fields }) => fields))].sort().join();
    const isWhole = missing.length === conditions.length;
    return missing.length === 0 ? [] : [{ rule, isWhole, subject }];
  });
}

function reportRules(
  lost: Unmatched[],
  gained: Unmatched[],
  locate: LocateRule,
  comparison: Comparison,
): void {
  const earlier = groupBy(lost.toReversed(), ({ subject }) => subject);
  for (const { rule, isWhole, subject } of gained) {
    const [place, title] = locate(rule, true);
    const old = earlier.get(subject)?.pop();
    if (old) comparison.report("rule-changed", place, title, old.rule.text, rule.text);
    else comparison.report("rule-added", place, title, rule.text, isWhole);
  }
  for (const { rule, isWhole } of [...earlier.values()].flat().reverse())
    comparison.report("rule-removed", ...locate(rule, false), rule.text, isWhole);
}
