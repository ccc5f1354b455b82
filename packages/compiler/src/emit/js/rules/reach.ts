// Which rules a message has to keep, and which fields those read.

import { memoize } from "../../../model/memoize.ts";
import type { Field, Message } from "../../../model/model.ts";
import { itemOf } from "../../../model/queries.ts";
import {
  aliasRulesOf,
  type Expression,
  operandsOf,
  type Rule,
  type Variable,
} from "../../../model/rules.ts";

/** The fields that are read of a message, each with what is read of the messages that it holds. */
export type Reach = Map<Field, Reach>;

/** The rules that a field has from aliases. */
export interface FieldRules {
  readonly field: Field;
  /** For a map as a whole. */
  readonly ofMap: Rule[];
  readonly ofKeys: Rule[];
  /** For its value, each of its elements, or each of its map's values. */
  readonly ofItems: Rule[];
}

/**
 * In the order of the fields' numbers. The message that has the field judges them, since only it knows
 * which of the values that came is the one that counts.
 */
export const fieldRulesOf: (message: Message) => FieldRules[] = memoize(({ fields }: Message) =>
  fields
    .map((field) => ({
      field,
      ofMap: field.type.kind === "map" ? aliasRulesOf(field) : [],
      ofKeys: field.type.kind === "map" ? aliasRulesOf(field.type.key) : [],
      ofItems: aliasRulesOf(itemOf(field)),
    }))
    .filter(({ ofMap, ofKeys, ofItems }) => ofMap.length + ofKeys.length + ofItems.length > 0)
    .sort((first, second) => first.field.number - second.field.number),
);

export function hasRules(message: Message): boolean {
  return message.rules.length > 0 || fieldRulesOf(message).length > 0;
}

/** Of all the rules that the message judges. */
export const reachOf: (message: Message) => Reach = memoize((message: Message) => {
  const reach: Reach = new Map();
  for (const { field, ofItems } of fieldRulesOf(message)) {
    const inner = enter(reach, field);
    for (const rule of ofItems) addReach(rule, inner);
  }
  for (const rule of message.rules) addReach(rule, reach);
  return reach;
});

/** Adds what the rule reads to `subject`, which is the reach of its `this`, and returns that. */
export function addReach({ condition }: Rule, subject: Reach): Reach {
  const variables = new Map<Variable, Reach>();
  const visit = (expression: Expression): Reach => {
    switch (expression.kind) {
      case "this":
        return subject;
      case "variable":
        return variables.get(expression.variable) as Reach;
      case "field":
      case "has":
        return enter(visit(expression.target), expression.field);
      case "all":
      case "exists":
        variables.set(expression.variable, visit(expression.range));
        return visit(expression.condition);
      default:
        for (const operand of operandsOf(expression)) visit(operand);
        return new Map();
    }
  };
  visit(condition);
  return subject;
}

function enter(reach: Reach, field: Field): Reach {
  const inner = reach.get(field) ?? new Map();
  reach.set(field, inner);
  return inner;
}
