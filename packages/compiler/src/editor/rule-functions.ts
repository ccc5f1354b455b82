import type { TypeCategory } from "../analyze/rules/types.ts";

export interface RuleFunction {
  readonly kind: "function";
  readonly name: string;
  readonly form: string;
  readonly doc: string;
  /** It can be called without a receiver. */
  readonly isGlobal: boolean;
  readonly receivers: TypeCategory[];
}

export const FUNCTIONS: RuleFunction[] = (
  [
    ["has(field)", [], "Whether the field is present, or a list or a map is not empty."],
    [
      "size(value)",
      ["string", "bytes", "list", "map"],
      "The code points of a string, the bytes of bytes, or the elements of a list or a map.",
    ],
    ["text.startsWith(prefix)", ["string"], "Whether the string starts with the other."],
    ["text.endsWith(suffix)", ["string"], "Whether the string ends with the other."],
    ["text.contains(part)", ["string"], "Whether the other string is a part of it."],
    [
      "list.all(item, condition)",
      ["list", "map"],
      "Whether the condition holds for each element of a list, or each key of a map.",
    ],
    [
      "list.exists(item, condition)",
      ["list", "map"],
      "Whether the condition holds for some element of a list, or some key of a map.",
    ],
  ] satisfies [string, TypeCategory[], string][]
).map(([form, receivers, doc]) => {
  const name = form.slice(form.indexOf(".") + 1, form.indexOf("("));
  return { kind: "function", name, form, doc, receivers, isGlobal: form.startsWith(name) };
});
