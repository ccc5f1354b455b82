// A rule with its names resolved and its types checked. It refers to the message as protobuf has
// it: a `data` is its tag and its payload fields, and no converter has run.

import type { Source, Span } from "../source.ts";
import type { Comparison, RuleNode } from "../syntax/tree.ts";
import type { Alias, Doc, Enum, EnumValue, Field, TypeUse, ValueType } from "./model.ts";
import type { Scalar } from "./scalars.ts";

export interface Rule {
  readonly condition: Expression;
  /** The expression on one line, without its comments. */
  readonly text: string;
  /** The message when the rule fails: the string after the rule, or else `text`. */
  readonly message: string;
  /** The file that the rule's spans are in. For an instance, that is the generic type's file. */
  readonly source: Source;
  readonly span: Span;
  readonly doc: Doc;
  /**
   * Kept so that each instance of a generic type can type-check the rule with its own arguments.
   */
  readonly syntax: RuleNode;
}

export type RuleType =
  | ValueType
  | { readonly kind: "list"; readonly item: ValueType }
  | { readonly kind: "map"; readonly key: Scalar; readonly value: ValueType };

/** What `all` or `exists` binds to each element of a list, or each key of a map. */
export interface Variable {
  readonly name: string;
  readonly span: Span;
}

/**
 * Numbers of any two types compare by their exact values, an enum by its number, strings by code
 * points, and bytes as unsigned. An absent field reads as its default, and an absent message as one
 * with no field present. `has` of a list, a map or a field without presence asks whether it is on the
 * wire, as -0 is.
 */
export type Expression = { readonly type: RuleType; readonly span: Span } & (
  | { readonly kind: "literal"; readonly value: boolean | bigint | number | string | Uint8Array }
  | { readonly kind: "enumValue"; readonly type: Enum; readonly value: EnumValue }
  | { readonly kind: "this" }
  | { readonly kind: "variable"; readonly variable: Variable }
  | { readonly kind: "field" | "has"; readonly target: Expression; readonly field: Field }
  | { readonly kind: "not" | "size" | "toDouble"; readonly operand: Expression }
  | { readonly kind: "&&" | "||"; readonly operands: Expression[] }
  | {
      readonly kind: "compare";
      readonly operator: Comparison;
      readonly left: Expression;
      readonly right: Expression;
    }
  | { readonly kind: "in"; readonly operand: Expression; readonly items: Expression[] }
  | {
      readonly kind: "startsWith" | "endsWith" | "contains";
      readonly text: Expression;
      readonly part: Expression;
    }
  | {
      readonly kind: "all" | "exists";
      readonly range: Expression;
      readonly variable: Variable;
      readonly condition: Expression;
    }
);

/** The rules of every alias in a chain of aliases, the innermost alias first. */
export function aliasRulesOf({ alias }: TypeUse): Rule[] {
  const chain: Alias[] = [];
  for (let next = alias; next; next = next.target.alias) chain.push(next);
  return chain.reverse().flatMap(({ rules }) => rules);
}

export function operandsOf(expression: Expression): readonly Expression[] {
  if ("operands" in expression) return expression.operands;
  if ("items" in expression) return [expression.operand, ...expression.items];
  if ("operand" in expression) return [expression.operand];
  if ("target" in expression) return [expression.target];
  if ("left" in expression) return [expression.left, expression.right];
  if ("part" in expression) return [expression.text, expression.part];
  return "range" in expression ? [expression.range, expression.condition] : [];
}
