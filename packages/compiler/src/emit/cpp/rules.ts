// Turns a rule into one C++ expression, in which each part has the C++ type of its type in the rule.

import type { Enum, EnumValue, Field } from "../../model/model.ts";
import type { Expression, Rule, Variable } from "../../model/rules.ts";
import { cppFieldName, cppValueName } from "../../naming/cpp-spelling.ts";
import { HELPER_NAMESPACE } from "../../naming/symbol-table.ts";
import type { Comparison } from "../../syntax/tree.ts";
import { quoteC } from "../proto/literals.ts";
import {
  constantResult,
  isFloating,
  isWithin,
  MIRRORED,
  type Range,
  rangeOf,
} from "./comparisons.ts";
import type { RuleHelper } from "./rule-helpers.ts";

export interface Translation {
  /** True where the rule is broken. It can stand beside `&&` without parentheses. */
  readonly fault: string;
  readonly helpers: ReadonlySet<RuleHelper>;
  /** Whether the rule reads `this`. If not, the caller must silence the unused-variable warning. */
  readonly readsSubject: boolean;
}

interface Code {
  readonly text: string;
  /** Its outermost operator, unless that binds as tightly as a call. */
  readonly operator?: Comparison | "&&" | "||" | "!";
}

type Of<Kind> = Expression & { readonly kind: Kind };

const SEARCHES = {
  startsWith: "starts_with",
  endsWith: "ends_with",
  contains: "contains",
} as const;

const INT64_MAX = 2n ** 63n - 1n;
/** A double holds every integer up to this one. */
const EXACT_IN_DOUBLE = 2n ** 53n;

/** `subject` is the C++ for `this`. */
export function translateRule({ condition }: Rule, subject: string): Translation {
  const translator = new Translator(subject);
  const fault = not(translator.translate(condition)).text;
  return { fault, helpers: translator.helpers, readsSubject: translator.readsSubject };
}

export function enumerator(type: Enum, { protoName }: EnumValue): string {
  return ["", ...type.schema.protoPackage, cppValueName(type, protoName)].join("::");
}

class Translator {
  readonly helpers = new Set<RuleHelper>();
  readsSubject = false;
  readonly #subject: string;
  /**
   * The C++ names of loop variables. They are numbered by depth, since a name from the schema could
   * be a keyword or a macro.
   */
  readonly #variables = new Map<Variable, string>();
  readonly #read = new Set<Variable>();

  constructor(subject: string) {
    this.#subject = subject;
  }

  translate(expression: Expression): Code {
    switch (expression.kind) {
      case "literal":
        return { text: literal(expression.value) };
      case "enumValue":
        return { text: enumerator(expression.type, expression.value) };
      case "this":
        this.readsSubject = true;
        return { text: this.#subject };
      case "variable":
        this.#read.add(expression.variable);
        return { text: `${this.#variables.get(expression.variable)}` };
      case "field":
        return { text: `${this.#text(expression.target)}.${accessor(expression.field)}` };
      case "has":
        return this.#has(this.#text(expression.target), expression.field);
      case "not":
        return not(this.translate(expression.operand));
      case "toDouble":
        return { text: `static_cast<double>(${this.#text(expression.operand)})` };
      case "size": {
        const helper = isScalar(expression.operand, "string") ? "count_code_points" : "count";
        return this.#call(helper, this.#object(expression.operand));
      }
      case "&&":
      case "||":
        return join(
          expression.kind,
          expression.operands.map((each) => this.translate(each)),
        );
      case "compare":
        return this.#compare(expression.operator, expression.left, expression.right);
      case "in":
        return this.#membership(expression);
      case "startsWith":
      case "endsWith":
      case "contains":
        return this.#search(expression);
      case "all":
      case "exists": {
        const { kind, range, variable, condition } = expression;
        const test = this.#lambda(variable, range.type.kind === "map" ? ".first" : "", condition);
        return this.#call(kind, this.#text(range), test);
      }
    }
  }

  #text(expression: Expression): string {
    return this.translate(expression).text;
  }

  /**
   * As `#text`, but a string literal becomes a `std::string`, for uses where a `const char*` would
   * not work.
   */
  #object(expression: Expression): string {
    const value = expression.kind === "literal" && expression.value;
    return isText(value) ? stringObject(bytesOf(value)) : this.#text(expression);
  }

  #call(helper: RuleHelper, ...operands: string[]): Code {
    this.helpers.add(helper);
    return { text: `::${HELPER_NAMESPACE}::${helper}(${operands.join(", ")})` };
  }

  /**
   * `member` is appended to the lambda's parameter to get the variable: ".first" for a map's key.
   */
  #lambda(variable: Variable, member: string, body: Expression): string {
    const name = `item${this.#variables.size + 1}`;
    this.#variables.set(variable, name + member);
    const result = this.#text(body);
    this.#variables.delete(variable);
    return `[&](const auto&${this.#read.has(variable) ? ` ${name}` : ""}) { return ${result}; }`;
  }

  #has(target: string, field: Field): Code {
    const { label, type } = field;
    if (label === "required" || label === "optional")
      return { text: `${target}.has_${accessor(field)}` };
    const text = `${target}.${accessor(field)}`;
    const name = type.kind === "scalar" ? type.name : type.kind;
    if (label === "repeated" || name === "string" || name === "bytes")
      return not({ text: `${text}.empty()` });
    if (name === "float" || name === "double") return this.#call("has_bits", text);
    return name === "bool" ? { text } : relate({ text }, "!=", { text: "0" });
  }

  #membership({ operand, items, type, span }: Of<"in">): Code {
    const oneOf = (left: Expression): Expression => ({
      kind: "||",
      operands: items.map((right) => ({
        kind: "compare",
        operator: "==",
        left,
        right,
        type,
        span,
      })),
      type,
      span,
    });
    if (["literal", "this", "variable", "field"].includes(operand.kind))
      return this.translate(oneOf(operand));
    // Repeating any other operand would repeat its work, and double the code with each nested `in`.
    const variable = { name: "", span };
    const test = this.#lambda(
      variable,
      "",
      oneOf({ kind: "variable", variable, type: operand.type, span }),
    );
    return { text: `${test}(${this.#text(operand)})` };
  }

  #search({ kind, text, part }: Of<"startsWith" | "endsWith" | "contains">): Code {
    const [whole, wanted] = [this.#object(text), this.#text(part)];
    if (kind === "contains" && part.kind === "literal")
      return relate({ text: `${whole}.find(${wanted})` }, "!=", { text: "::std::string::npos" });
    return this.#call(SEARCHES[kind], whole, wanted);
  }

  #compare(operator: Comparison, left: Expression, right: Expression): Code {
    const result = constantResult(operator, left, right);
    if (result !== undefined) return { text: `${result}` };
    if (isScalar(left, "bool"))
      return compareBooleans(this.translate(left), operator, this.translate(right));
    const [first, second] = [rangeOf(left), rangeOf(right)];
    if (first && second) return this.#compareIntegers(operator, left, right);
    if (first || second) return this.#compareWithFloating(operator, left, right);
    // `std::string` compares unsigned bytes, and the order of UTF-8 is that of its code points.
    const text = right.kind === "literal" ? this.#object(left) : this.#text(left);
    return relate({ text }, operator, this.translate(right));
  }

  /**
   * Mixed signed and unsigned operands need care, since C++ would convert the signed one to
   * unsigned.
   */
  #compareIntegers(operator: Comparison, left: Expression, right: Expression): Code {
    const isMixed =
      left.kind !== "literal" && right.kind !== "literal" && isSigned(left) !== isSigned(right);
    if (!isMixed) return relate(this.translate(left), operator, this.translate(right));
    if (!isSigned(left)) return this.#compareIntegers(MIRRORED[operator], right, left);
    const [signed, unsigned] = [this.#text(left), this.#text(right)];
    return isWithin(rangeOf(right) as Range, 0n, INT64_MAX)
      ? relate({ text: signed }, operator, { text: `static_cast<::int64_t>(${unsigned})` })
      : relate(this.#call("compare_with_unsigned", signed, unsigned), operator, { text: "0" });
  }

  /**
   * Compares an integer and a floating-point number exactly. C++ would round the integer, to only
   * 24 bits beside a `float`.
   */
  #compareWithFloating(operator: Comparison, left: Expression, right: Expression): Code {
    if (isFloating(left)) {
      if (right.kind !== "literal" || !fitsDouble(right))
        return this.#compareWithFloating(MIRRORED[operator], right, left);
      return relate(this.translate(left), operator, { text: literal(Number(right.value)) });
    }
    const [integer, floating] = [this.#text(left), this.#text(right)];
    return fitsDouble(left)
      ? relate({ text: `static_cast<double>(${integer})` }, operator, { text: floating })
      : relate(this.#call("compare_with_double", integer, floating), operator, { text: "0" });
  }
}

function accessor({ protoName }: Field): string {
  return `${cppFieldName(protoName)}()`;
}

function isScalar({ type }: Expression, name: string): boolean {
  return type.kind === "scalar" && type.name === name;
}

function isSigned(integer: Expression): boolean {
  return (rangeOf(integer) as Range)[0] < 0n;
}

function fitsDouble(integer: Expression): boolean {
  return isWithin(rangeOf(integer) as Range, -EXACT_IN_DOUBLE, EXACT_IN_DOUBLE);
}

/** `<` and its kin are written with `&&`, `||` and `!`, since g++ warns of `flag <= true`. */
function compareBooleans(left: Code, operator: Comparison, right: Code): Code {
  if (operator === "==" || operator === "!=") return relate(left, operator, right);
  const operands = operator.startsWith("<") ? [not(left), right] : [left, not(right)];
  return join(operator.endsWith("=") ? "||" : "&&", operands);
}

function relate(left: Code, operator: Comparison, right: Code): Code {
  return { text: `${enclose(left)} ${operator} ${enclose(right)}`, operator };
}

function join(operator: "&&" | "||", operands: Code[]): Code {
  if (operands.length === 1) return operands[0] as Code;
  const texts = operands.map((each) =>
    each.operator === "&&" || each.operator === "||" ? enclose(each) : each.text,
  );
  return { text: texts.join(` ${operator} `), operator };
}

function not(operand: Code): Code {
  return { text: `!${enclose(operand)}`, operator: "!" };
}

function enclose({ text, operator }: Code): string {
  return operator ? `(${text})` : text;
}

function literal(value: Of<"literal">["value"]): string {
  if (isText(value)) {
    const bytes = bytesOf(value);
    return bytes.includes(0) ? stringObject(bytes) : quote(bytes);
  }
  if (typeof value === "number") return `${value}`.replace(/^-?\d+$/, "$&.0");
  if (typeof value === "boolean" || (value > -(2n ** 31n) && value < 2n ** 31n)) return `${value}`;
  // A minus sign is an operator, and the least integer's digits alone fit no signed type.
  if (value < -INT64_MAX) return `(${-INT64_MAX}LL - 1)`;
  return `${value}${value > INT64_MAX ? "ULL" : "LL"}`;
}

function isText(value: unknown): value is string | Uint8Array {
  return typeof value === "string" || value instanceof Uint8Array;
}

function bytesOf(text: string | Uint8Array): Uint8Array {
  return typeof text === "string" ? new TextEncoder().encode(text) : text;
}

function stringObject(bytes: Uint8Array): string {
  return `::std::string(${quote(bytes)}, ${bytes.length})`;
}

/** In ASCII and without a trigraph, so that no compiler's settings change the bytes. */
function quote(bytes: Uint8Array): string {
  return quoteC(bytes).replace(/(?<=\?)\?/g, "\\?");
}
