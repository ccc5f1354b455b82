// Places and words the rules for the .proto and the C++. Neither has aliases, so an alias's rules
// go with each field that uses it.

import type { Field, TypeUse } from "../../model/model.ts";
import { aliasRulesOf, type Rule } from "../../model/rules.ts";
import { unicodeEscape } from "../header.ts";
import { quoteC } from "./literals.ts";

export interface PlacedRule {
  readonly rule: Rule;
  /** The part of a list or a map that the rule checks. Undefined for the field's whole value. */
  readonly part: "element" | "key" | "value" | undefined;
}

/** The rules that a field has from aliases. */
export function aliasRulesAt(field: Field): PlacedRule[] {
  const place = (use: TypeUse, part?: PlacedRule["part"]): PlacedRule[] =>
    aliasRulesOf(use).map((rule) => ({ rule, part }));
  const { type, label } = field;
  if (type.kind !== "map") return place(field, label === "repeated" ? "element" : undefined);
  return [...place(type.key, "key"), ...place(type.value, "value"), ...place(field)];
}

/**
 * The rule as the schema writes it. Bidirectional control characters are escaped, since g++ warns
 * of them.
 */
export function ruleComment({ text, message }: Rule): string {
  const comment = `check (${text})${message === text ? "" : ` ${quoteC(message)}`}`;
  return comment.replace(/\p{Bidi_Control}/gu, unicodeEscape);
}
