// Finds the rules that a message must enforce, and the fields that they read.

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

/** The fields that rules read in a message, each with the read set of its own message type. */
export type ReadSet = Map<Field, ReadSet>;

/** The rules that a field has from aliases. */
export interface FieldRules {
  readonly field: Field;
  /** The rules for a map as a whole. */
  readonly ofMap: Rule[];
  readonly ofKeys: Rule[];
  /** The rules for the field's value, each of its elements, or each of its map's values. */
  readonly ofItems: Rule[];
}

/**
 * The alias rules of a message's fields, in field number order. The containing message checks them,
 * since a field may occur several times on the wire and only the final value counts.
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

/** The fields read by the message's own rules and by its fields' alias rules. */
export const readSetOf: (message: Message) => ReadSet = memoize((message: Message) => {
  const readSet: ReadSet = new Map();
  for (const { field, ofItems } of fieldRulesOf(message)) {
    const inner = enter(readSet, field);
    for (const rule of ofItems) addReads(rule, inner);
  }
  for (const rule of message.rules) addReads(rule, readSet);
  return readSet;
});

/**
 * Adds the fields that the rule reads to `subject`, the read set of its `this`, and returns
 * `subject`.
 */
export function addReads({ condition }: Rule, subject: ReadSet): ReadSet {
  const variables = new Map<Variable, ReadSet>();
  const visit = (expression: Expression): ReadSet => {
    switch (expression.kind) {
      case "this":
        return subject;
      case "variable":
        return variables.get(expression.variable) as ReadSet;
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

function enter(readSet: ReadSet, field: Field): ReadSet {
  const inner = readSet.get(field) ?? new Map();
  readSet.set(field, inner);
  return inner;
}
