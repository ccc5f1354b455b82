// Compiles a rule's expression to JavaScript. The code runs on a view (see views.ts), and in speed
// mode also on a well-formed value that has no converter on the rule's paths. In such a value a
// 64-bit integer may be a number, a float may be unrounded, and a string may have lone surrogates.

import type { Enum, EnumValue, Field, Union } from "../../../model/model.ts";
import { canonicalValue } from "../../../model/queries.ts";
import type { Expression, RuleType, Variable } from "../../../model/rules.ts";
import type { Comparison } from "../../../syntax/tree.ts";
import { scalarForm } from "../../forms/scalars.ts";
import { quote } from "../../script.ts";
import { type Context, isForSpeed } from "../context.ts";

/** The variable that holds `this` or a loop's element, and the statements that run once it is set. */
export interface Scope {
  readonly name: string;
  readonly statements: string[];
}

/** The field's value, or undefined if it is absent. `dot` is `?.` if the message may be absent too. */
export function accessOf(field: Field, message: string, dot: "." | "?." = "."): string {
  const { branch, oneof, property } = field;
  if (branch) return `$.ifType(${message}, ${quote(branch.name)})${branch.body ? "" : "?.value"}`;
  if (oneof) return `$.ifType(${message}${dot}${oneof.property}, ${quote(property)})?.value`;
  const union = unionTaggedBy(field);
  if (union === undefined) return `${message}${dot}${property}`;
  return union.isOpen ? `$.knownType(${message}${dot}type)` : `${message}${dot}type`;
}

/** Set if the field is a `data`'s tag. */
export function unionTaggedBy(field: Field): Union | undefined {
  const union = field.type.kind === "enum" ? field.type.parent?.union : undefined;
  return union?.tagField === field ? union : undefined;
}

/** Compiles the rules of one function, whose variables it keeps apart. */
export class ConditionCompiler {
  readonly #context: Context;
  /** The scope of each enclosing loop's variable. The key undefined has the scope of `this`. */
  readonly #scopes = new Map<Variable | undefined, Scope>();
  #innermost: Scope = { name: "", statements: [] };
  #count = 0;

  constructor(context: Context) {
    this.#context = context;
  }

  newName(stem: string): string {
    return `${stem}${this.#count++}`;
  }

  /** An expression that is true if the rule fails. It may add to the statements of `subject`. */
  failure(condition: Expression, subject: Scope): string {
    this.#scopes.set(undefined, subject);
    this.#innermost = subject;
    return `!${this.#value(condition)}`;
  }

  /**
   * Compiles an expression, parenthesized enough to be the operand of any operator. An enum value
   * is represented by its name.
   */
  #value(expression: Expression): string {
    switch (expression.kind) {
      case "literal":
        return literalOf(expression.value);
      case "enumValue":
        return nameOf(expression.type, expression.value);
      case "this":
      case "variable":
        return this.#rounded(this.#scopeOf(expression).name, expression.type);
      case "field":
        return this.#read(expression.target, expression.field, expression.type);
      case "has":
        return this.#has(expression.target, expression.field);
      case "not":
        return `!${this.#value(expression.operand)}`;
      case "toDouble":
        return `Number(${this.#value(expression.operand)})`;
      case "size":
        return this.#size(expression.operand);
      case "&&":
      case "||":
        return `(${expression.operands.map((each) => this.#value(each)).join(` ${expression.kind} `)})`;
      case "compare":
        return this.#comparison(expression.operator, expression.left, [expression.right]);
      case "in":
        return this.#comparison("==", expression.operand, expression.items);
      case "all":
      case "exists":
        return this.#loop(expression);
      default:
        return this.#search(expression.kind, expression.text, expression.part);
    }
  }

  #scopeOf(path: Expression): Scope {
    if (path.kind === "field") return this.#scopeOf(path.target);
    return this.#scopes.get(path.kind === "variable" ? path.variable : undefined) as Scope;
  }

  #access(target: Expression, field: Field): string {
    return accessOf(field, this.#value(target), target.kind === "field" ? "?." : ".");
  }

  /** Reads a field, with its default if it is absent. An absent message stays undefined. */
  #read(target: Expression, field: Field, type: RuleType): string {
    const access = this.#access(target, field);
    const isAlwaysThere = field.label === "repeated" && !field.branch && target.kind !== "field";
    if (type.kind === "message" || isAlwaysThere) return access;
    return this.#rounded(`(${access} ?? ${this.#defaultOf(field, type)})`, type);
  }

  #defaultOf({ default: given }: Field, type: Exclude<RuleType, { kind: "message" }>): string {
    if (type.kind === "list") return "[]";
    if (type.kind === "map") return "new Map()";
    if (type.kind === "enum") return nameOf(type, (given ?? type.values[0]) as EnumValue);
    const { linker } = this.#context;
    const form = scalarForm(type, type.script);
    if (given === undefined) return form.zero(linker);
    return `${form.literal?.(type.name === "float" ? Math.fround(Number(given)) : given, linker)}`;
  }

  #rounded(code: string, type: RuleType): string {
    return isScalar(type, "float") && isForSpeed(this.#context) ? `$.wireFloat(${code})` : code;
  }

  #has(target: Expression, field: Field): string {
    const { label, type } = field;
    if (label === "optional" || label === "required")
      return `(${this.#access(target, field)} !== undefined)`;
    if (type.kind === "map") return `(${this.#access(target, field)}?.size > 0)`;
    if (label === "repeated" || isScalar(type, "string") || isScalar(type, "bytes"))
      return `(${this.#access(target, field)}?.length > 0)`;
    const value = this.#read(target, field, type);
    if (type.kind === "enum") return `(${this.#numberOf(value, type)} !== 0)`;
    // -0 has a bit set, and so is on the wire.
    const isFloating = isScalar(type, "float") || isScalar(type, "double");
    return isFloating ? `!Object.is(${value}, 0)` : `!!${value}`;
  }

  #size(operand: Expression): string {
    const { type } = operand;
    if (isScalar(type, "string")) return `$.countCodePoints(${this.#value(operand)})`;
    if (type.kind !== "map") return `${this.#value(operand)}.length`;
    const hasText = isScalar(type.key, "string");
    return `${hasText ? this.#guarded("$.wireKeys", operand) : this.#value(operand)}.size`;
  }

  /**
   * Wraps the operand in `guard`, a runtime call that takes linear time. If the operand belongs to
   * an outer scope, the call is hoisted out of the inner loop.
   */
  #guarded(guard: string, operand: Expression): string {
    const code = this.#value(operand);
    if (operand.kind === "literal" || !isForSpeed(this.#context)) return code;
    const scope = this.#scopeOf(operand);
    const call = `${guard}(${code})`;
    return scope === this.#innermost ? call : this.#declare(call, scope);
  }

  #declare(code: string, { statements }: Scope): string {
    const name = this.newName("operand");
    statements.push(`const ${name} = ${code};`);
    return name;
  }

  /** Whether `left` stands in that relation to any of `others`. */
  #comparison(operator: Comparison, left: Expression, others: Expression[]): string {
    const all = [left, ...others];
    const isEquality = operator === "==" || operator === "!=";
    const isText = isScalar(left.type, "string");
    const byName = all.every(
      ({ type }) => type.kind === "enum" && !type.isOpen && !type.allowsAlias,
    );
    const needsGuard = isText && !(isEquality && [[left], others].some(areSurrogateSafeLiterals));
    const [first, ...rest] = all.map((each) => {
      if (needsGuard) return this.#guarded("$.wireText", each);
      if (each.type.kind !== "enum" || (isEquality && byName)) return this.#value(each);
      return each.kind === "enumValue"
        ? `${each.value.number}`
        : this.#numberOf(this.#value(each), each.type);
    }) as [string, ...string[]];
    const operand =
      rest.length > 1 && !/^\w+$/.test(first) ? this.#declare(first, this.#innermost) : first;
    // Only the loose operators compare a bigint with a number, which they do exactly.
    const symbol = isEquality && !all.some(mayBeBigint) ? `${operator}=` : operator;
    const tests = rest.map((other) => {
      if (isScalar(left.type, "bytes")) return `$.compareBytes(${operand}, ${other}) ${symbol} 0`;
      if (isText && !isEquality) return `$.compareText(${operand}, ${other}) ${symbol} 0`;
      return `${operand} ${symbol} ${other}`;
    });
    return `(${tests.join(" || ")})`;
  }

  #numberOf(name: string, type: Enum): string {
    const numbers = this.#context.linker.refer(type, "$numbers");
    return type.isOpen ? `$.openNumber(${numbers}, ${name})` : `${numbers}[${name}]`;
  }

  #search(
    kind: "startsWith" | "endsWith" | "contains",
    text: Expression,
    part: Expression,
  ): string {
    const [whole, sought] = [text, part].map((each) =>
      areSurrogateSafeLiterals([part]) ? this.#value(each) : this.#guarded("$.wireText", each),
    );
    if (kind !== "contains") return `${whole}.${kind}(${sought})`;
    return part.kind === "literal"
      ? `${whole}.includes(${sought})`
      : `$.contains(${whole}, ${sought})`;
  }

  #loop({ kind, range, variable, condition }: Expression & { kind: "all" | "exists" }): string {
    const list =
      range.type.kind === "map" ? `[...${this.#value(range)}.keys()]` : this.#value(range);
    const outer = this.#innermost;
    const scope: Scope = { name: this.newName("item"), statements: [] };
    this.#scopes.set(variable, scope);
    this.#innermost = scope;
    const test = this.#value(condition);
    this.#innermost = outer;
    const body =
      scope.statements.length > 0 ? `{ ${scope.statements.join(" ")} return ${test}; }` : test;
    return `${list}.${kind === "all" ? "every" : "some"}((${scope.name}) => ${body})`;
  }
}

function isScalar(type: RuleType | Field["type"], name: string): boolean {
  return type.kind === "scalar" && type.name === name;
}

/**
 * Whether all are literals without U+FFFD. Encoding turns a lone surrogate into U+FFFD, so such a
 * literal matches a string the same way before and after encoding.
 */
function areSurrogateSafeLiterals(expressions: Expression[]): boolean {
  return expressions.every(
    (each) => each.kind === "literal" && !`${each.value}`.includes("\ufffd"),
  );
}

function mayBeBigint(expression: Expression): boolean {
  const { kind, type } = expression;
  if (kind === "literal") return isLarge(expression.value);
  return kind !== "size" && type.kind === "scalar" && type.script === "bigint";
}

function isLarge(value: unknown): boolean {
  return typeof value === "bigint" && !Number.isSafeInteger(Number(value));
}

function literalOf(value: boolean | bigint | number | string | Uint8Array): string {
  if (typeof value === "string") return quote(value);
  if (value instanceof Uint8Array) return `[${value.join(", ")}]`;
  return isLarge(value) ? `${value}n` : `${value}`;
}

function nameOf(type: Enum, value: EnumValue): string {
  return quote(canonicalValue(type, value).name);
}
