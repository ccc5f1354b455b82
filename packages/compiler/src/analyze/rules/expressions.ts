// Resolves the names in a rule and checks its types.

import type { Reporter } from "../../diagnostics/diagnostic.ts";
import { nearest } from "../../diagnostics/suggest.ts";
import { memoize } from "../../model/memoize.ts";
import type { Enum, Field, Message } from "../../model/model.ts";
import type { Expression, RuleType, Variable } from "../../model/rules.ts";
import { UNRESOLVED } from "../../model/scalars.ts";
import type { Span } from "../../source.ts";
import type { ExpressionNode, Name } from "../../syntax/tree.ts";
import { areComparable, inWords, isOneOf, ruleTypeOf, scalar, type TypeCategory } from "./types.ts";

type NodeOf<Kind> = ExpressionNode & { readonly kind: Kind };

/** How each function is called. */
const FUNCTIONS = new Map([
  ["has", "has(field)"],
  ["size", "size(value)"],
  ["startsWith", 'text.startsWith("prefix")'],
  ["endsWith", 'text.endsWith("suffix")'],
  ["contains", 'text.contains("part")'],
  ["all", "list.all(item, condition)"],
  ["exists", "list.exists(item, condition)"],
]);

const BOOL = scalar("bool");

/** `subject` is the type of `this`. */
export function typeCondition(
  node: ExpressionNode,
  subject: RuleType,
  reporter: Reporter,
): Expression {
  return new Typer(subject, reporter).condition(node);
}

class Typer {
  readonly #subject: RuleType;
  readonly #reporter: Reporter;
  /** The variables of the enclosing loops, the innermost last. */
  readonly #variables: { variable: Variable; type: RuleType }[] = [];

  constructor(subject: RuleType, reporter: Reporter) {
    this.#subject = subject;
    this.#reporter = reporter;
  }

  condition(node: ExpressionNode): Expression {
    return this.#expect(node, ["bool"], "a condition", "Compare it with something, or ask has().");
  }

  #expect(
    node: ExpressionNode,
    categories: TypeCategory[],
    wanted: string,
    help: string,
  ): Expression {
    const typed = this.#type(node);
    return isOneOf(typed.type, ...categories)
      ? typed
      : this.#fail(node, `expected ${wanted}, found ${inWords(typed.type)}`, help);
  }

  #fail(span: Span, problem: string, help: string): Expression {
    this.#reporter.report("invalid-rule", span, problem, help);
    return unknown(span);
  }

  /** `other` is the type that the node is compared with. A bare enum value is looked up in it. */
  #type(node: ExpressionNode, other?: RuleType): Expression {
    const span = spanOf(node);
    switch (node.kind) {
      case "name":
      case "member":
        return this.#isUnboundName(node) ? this.#enumValue(node, other) : this.#path(node);
      case "not":
        return { kind: "not", operand: this.condition(node.operand), type: BOOL, span };
      case "&&":
      case "||":
        return {
          kind: node.kind,
          operands: node.operands.map((each) => this.condition(each)),
          type: BOOL,
          span,
        };
      case "relation":
        return node.operator === "in"
          ? this.#membership(node)
          : this.#comparison(node, node.operator);
      case "call":
        return this.#call(node);
      case "list":
        return this.#fail(
          node,
          'a list can only follow "in"',
          "To ask whether a list is empty, compare its size().",
        );
      default:
        return this.#literal(node);
    }
  }

  #literal(node: NodeOf<"integer" | "float" | "string" | "bytes">): Expression {
    const literal = { kind: "literal", span: spanOf(node) } as const;
    if (node.kind === "float") {
      if (!Number.isFinite(node.value))
        return this.#fail(node, "this number is too large for a double", "Make it smaller.");
      return { ...literal, value: node.value, type: scalar("double") };
    }
    if (node.kind === "integer") {
      const type = scalar(node.isUnsigned || node.value >= 2n ** 63n ? "uint64" : "int64");
      const [min, max] = type.range ?? [0n, 0n];
      if (node.value >= min && node.value <= max) return { ...literal, value: node.value, type };
      return this.#fail(
        node,
        `this number does not fit ${type.name}`,
        "For a double, add a decimal point.",
      );
    }
    const value = node.kind === "bytes" ? node.literal.bytes : node.literal.text;
    if (value === undefined)
      return this.#fail(node, "this string is not UTF-8", 'For bytes, write b"...".');
    return { ...literal, value, type: scalar(node.kind) };
  }

  /**
   * Whether the node is a dotted name that starts with no field, variable or keyword, and so can
   * only be an enum value.
   */
  #isUnboundName(node: ExpressionNode): boolean {
    const [first] = dottedName(node) ?? [];
    if (first === undefined || ["this", "true", "false"].includes(first)) return false;
    if (this.#variables.some(({ variable }) => variable.name === first)) return false;
    return !(this.#subject.kind === "message" && fieldsOf(this.#subject).has(first));
  }

  /** Resolves an enum value, written as `LARGE` or `Size.LARGE`. */
  #enumValue(node: ExpressionNode, other: RuleType | undefined): Expression {
    const parts = dottedName(node) ?? [];
    if (other === UNRESOLVED || this.#subject === UNRESOLVED) return unknown(node);
    const values =
      other?.kind === "enum" && isQualifierOf(parts.slice(0, -1), other)
        ? valuesOf(other)
        : undefined;
    const value = values?.get(`${parts.at(-1)}`);
    if (value && other?.kind === "enum")
      return { kind: "enumValue", type: other, value, span: spanOf(node) };

    const text = `${values ? parts.at(-1) : parts[0]}`;
    const start = values ? node.end - text.length : node.start;
    const known = [
      ...(values?.keys() ?? []),
      ...this.#variables.map(({ variable }) => variable.name),
      ...(this.#subject.kind === "message" ? fieldsOf(this.#subject).keys() : ["this"]),
    ];
    return this.#unknownName(
      { text, start, end: start + text.length },
      values ? "value" : "field",
      known,
    );
  }

  #unknownName(name: Name, what: string, known: string[]): Expression {
    const isSame = (each: string): boolean => plain(each) === plain(name.text);
    const meant = this.#reporter.isFull
      ? undefined
      : (known.find(isSame) ?? nearest(name.text, known));
    this.#reporter.report("unknown-in-rule", name, what, name.text, meant, known.slice(0, 20));
    return unknown(name);
  }

  #path(node: NodeOf<"name" | "member">): Expression {
    const span = spanOf(node);
    const self: Expression = { kind: "this", type: this.#subject, span };
    if (node.kind === "member") return this.#field(this.#type(node.target), node.name, span);
    if (node.text === "this") return self;
    if (node.text === "true" || node.text === "false")
      return { kind: "literal", value: node.text === "true", type: BOOL, span };
    const bound = this.#variables.findLast(({ variable }) => variable.name === node.text);
    return bound ? { kind: "variable", ...bound, span } : this.#field(self, node, span);
  }

  #field(target: Expression, name: Name, span: Span): Expression {
    const { type } = target;
    if (type === UNRESOLVED) return unknown(span);
    if (type.kind !== "message") {
      const help =
        type.kind === "list" || type.kind === "map"
          ? "Use all or exists."
          : "Compare the value itself.";
      return this.#fail(name, `${inWords(type)} has no fields`, help);
    }
    const field = fieldsOf(type).get(name.text);
    if (field === undefined) return this.#unknownName(name, "field", [...fieldsOf(type).keys()]);
    return { kind: "field", target, field, type: ruleTypeOf(field), span };
  }

  #comparison(
    node: NodeOf<"relation">,
    operator: Extract<Expression, { kind: "compare" }>["operator"],
  ): Expression {
    const isSwapped = this.#isUnboundName(node.left) && !this.#isUnboundName(node.right);
    const first = this.#type(isSwapped ? node.right : node.left);
    const second = this.#compared(isSwapped ? node.left : node.right, first, node);
    let [left, right] = isSwapped ? [second, first] : [first, second];
    if (operator !== "==" && operator !== "!=")
      [left, right] = [ordered(left, right), ordered(right, left)];
    return { kind: "compare", operator, left, right, type: BOOL, span: spanOf(node) };
  }

  #membership(node: NodeOf<"relation">): Expression {
    const operand = this.#type(node.left);
    if (node.right.kind !== "list")
      return this.#fail(
        node.right,
        'expected a list in brackets after "in"',
        "For a field, write list.exists(item, item == value).",
      );
    const items = node.right.items.map((each) => this.#compared(each, operand, each));
    if (items.length === 0)
      return this.#fail(
        node.right,
        "nothing is in an empty list",
        "List the values that are allowed.",
      );
    return { kind: "in", operand, items, type: BOOL, span: spanOf(node) };
  }

  #compared(node: ExpressionNode, { type }: Expression, whole: Span): Expression {
    const typed = this.#type(node, type);
    if (areComparable(type, typed.type)) return typed;
    const kinds = [type.kind, typed.type.kind];
    const help = kinds.includes("message")
      ? "Compare its fields, or ask has()."
      : kinds.includes("list") || kinds.includes("map")
        ? "Compare its size(), or use all or exists."
        : kinds.includes("enum")
          ? "Name one of its values, without quotes."
          : 'Compare numbers with numbers, strings with strings, and bytes with b"...".';
    return this.#fail(whole, `cannot compare ${inWords(type)} with ${inWords(typed.type)}`, help);
  }

  #call(node: NodeOf<"call">): Expression {
    const { name, target } = node;
    const span = spanOf(node);
    const form = FUNCTIONS.get(name.text);
    if (name.text === "matches")
      return this.#fail(
        name,
        "a rule has no regular expressions",
        "JavaScript and C++ would disagree on them. Use startsWith, endsWith or contains.",
      );
    if (form === undefined) return this.#unknownName(name, "function", [...FUNCTIONS.keys()]);
    const operands = target ? [target, ...node.arguments] : node.arguments;
    const [first, second, third] = operands;
    const count = name.text === "has" || name.text === "size" ? 1 : form.includes(",") ? 3 : 2;
    const isRightForm = name.text === "size" || form.startsWith(name.text) === !target;
    if (!first || operands.length !== count || !isRightForm)
      return this.#fail(node, `wrong arguments for ${name.text}`, `The form is: ${form}`);

    if (second && third) return this.#loop(name.text as "all", first, second, third, span);
    if (second) {
      const [text, part] = [first, second].map((each) =>
        this.#expect(each, ["string"], "a string", `The form is: ${form}`),
      ) as [Expression, Expression];
      return { kind: name.text as "contains", text, part, type: BOOL, span };
    }
    if (name.text === "size") {
      const operand = this.#expect(
        first,
        ["string", "bytes", "list", "map"],
        "a string, bytes, a list or a map",
        "Compare the value itself.",
      );
      return { kind: "size", operand, type: scalar("int64"), span };
    }
    const field = this.#type(first);
    if (field.kind === "field") return { ...field, kind: "has", type: BOOL, span };
    return field.type === UNRESOLVED
      ? unknown(span)
      : this.#fail(first, "expected a field", `The form is: ${form}`);
  }

  #loop(
    kind: "all" | "exists",
    rangeNode: ExpressionNode,
    name: ExpressionNode,
    body: ExpressionNode,
    span: Span,
  ): Expression {
    const help = `The form is: ${FUNCTIONS.get(kind)}`;
    const range = this.#expect(rangeNode, ["list", "map"], "a list or a map", help);
    if (name.kind !== "name" || ["this", "true", "false"].includes(name.text))
      return this.#fail(name, "expected a name for each element", help);
    const variable = { name: name.text, span: spanOf(name) };
    const type =
      range.type.kind === "list"
        ? range.type.item
        : range.type.kind === "map"
          ? range.type.key
          : UNRESOLVED;
    this.#variables.push({ variable, type });
    const condition = this.condition(body);
    this.#variables.pop();
    return { kind, range, variable, condition, type: BOOL, span };
  }
}

/** To order a 64-bit integer and a floating-point number, CEL rounds the integer to a double. */
function ordered(operand: Expression, other: Expression): Expression {
  const isLong = operand.type.kind === "scalar" && operand.type.script === "bigint";
  const isFloating =
    other.type.kind === "scalar" && other.type.script === "number" && !other.type.range;
  if (!isLong || !isFloating) return operand;
  const double = { type: scalar("double"), span: operand.span };
  return operand.kind === "literal"
    ? { kind: "literal", value: Number(operand.value), ...double }
    : { kind: "toDouble", operand, ...double };
}

/**
 * The placeholder for an expression that has an error or depends on a type parameter. It never
 * reaches an emitter.
 */
function unknown(span: Span): Expression {
  return { kind: "literal", value: false, type: UNRESOLVED, span: spanOf(span) };
}

function spanOf({ start, end }: Span): Span {
  return { start, end };
}

function plain(name: string): string {
  return name.replaceAll("_", "").toLowerCase();
}

function dottedName(node: ExpressionNode): string[] | undefined {
  if (node.kind === "name") return [node.text];
  const head = node.kind === "member" ? dottedName(node.target) : undefined;
  return node.kind === "member" && head ? [...head, node.name.text] : undefined;
}

/**
 * Whether `parts` may precede a value of the enum. A branch may also be qualified by its `data`, as
 * in `Payment.Card`.
 */
function isQualifierOf(parts: string[], type: Enum): boolean {
  const owners = [type, type.origin].flatMap((each) =>
    each?.isTags ? [each, each.parent] : [each],
  );
  return (
    parts.length === 0 ||
    owners.some((owner) => `.${owner?.fullName}`.endsWith(`.${parts.join(".")}`))
  );
}

/** A message's fields by name. A written field hides a `data`'s tag or payload of the same name. */
const fieldsOf = memoize(({ fields }: Message) => {
  const isWritten = (field: Field): boolean => field.owner !== undefined && !field.branch;
  const ranked = [
    ...fields.filter((field) => !isWritten(field)).reverse(),
    ...fields.filter(isWritten),
  ];
  return new Map(ranked.map((field) => [field.name, field]));
});

const valuesOf = memoize(({ values }: Enum) => new Map(values.map((value) => [value.name, value])));
