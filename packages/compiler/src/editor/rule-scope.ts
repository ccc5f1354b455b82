// Resolves the names in the rule at the cursor. It works on tokens, because the model has only
// complete and valid rules.

import { scalar } from "../analyze/rules/types.ts";
import type { Inspection } from "../compiler.ts";
import { isError } from "../diagnostics/diagnostic.ts";
import type { Alias, Enum, Message, Schema } from "../model/model.ts";
import type { Span } from "../source.ts";
import type { Token } from "../syntax/lexer.ts";
import type { Cursor } from "./cursor.ts";
import { analyzeWithout } from "./reanalyze.ts";
import { endsOperand, isName } from "./rule-tokens.ts";
import { fieldsOf, type Value, valueOfField, valueOfThis } from "./rule-values.ts";

export interface LoopVariable {
  readonly kind: "variable";
  readonly name: string;
  readonly span: Span;
  /** Undefined if the loop is over nothing that has elements. */
  readonly value: Value | undefined;
}

interface Bracket {
  /** The bracket's index among the rule's tokens. */
  readonly at: number;
  readonly variable: LoopVariable | undefined;
}

const COMPARISON = /^(?:[=!]=|[<>]=?)$/;

/** Undefined outside a rule, and in one that stands where no rule can. */
export function ruleScopeAt(inspection: Inspection, cursor: Cursor): RuleScope | undefined {
  const { rule, container, path, word } = cursor;
  if (rule === undefined || !(rule.alias || container === "message" || container === "data"))
    return undefined;
  const isErrorFree = !inspection.diagnostics.some(isError);
  const schema = isErrorFree ? inspection.schema : analyzeWithout(inspection, rule.span);
  const name = [...schema.package, ...path, ...(rule.alias ? [rule.alias] : [])].join(".");
  const owner = schema.declarations.get(name) ?? schema.generics.get(name);
  return owner && owner.kind !== "enum" ? new RuleScope(owner, rule.tokens, word) : undefined;
}

export class RuleScope {
  readonly owner: Message | Alias;
  readonly self: Value;
  /** The variables of the loops around the cursor, by name. */
  readonly variables = new Map<string, LoopVariable>();
  readonly #tokens: Token[];
  /** The token index of the word at the cursor, or where it would be if nothing is typed yet. */
  readonly #at: number;
  /** The index of the first token after the word at the cursor. */
  readonly #after: number;
  /** The brackets that are open at the cursor, the innermost last. */
  readonly #brackets: Bracket[] = [];

  constructor(owner: Message | Alias, tokens: Token[], word: Span) {
    this.owner = owner;
    this.self = valueOfThis(owner);
    this.#tokens = tokens;
    this.#at = tokens.findLastIndex(({ start }) => start < word.start) + 1;
    this.#after = this.#at + (word.end > word.start ? 1 : 0);
    for (const [at, { text }] of tokens.slice(0, this.#at).entries()) {
      if (text === ")" || text === "]") this.#brackets.pop();
      else if (text === "(" || text === "[")
        this.#brackets.push({ at, variable: this.#variableAfter(at) });
    }
    for (const { variable } of this.#brackets)
      if (variable) this.variables.set(variable.name, variable);
  }

  get schema(): Schema {
    return this.owner.schema;
  }

  /** What the word at the cursor is, by the tokens around it. */
  get role(): "member" | "binding" | "operator" | "operand" {
    if (this.#text(this.#at - 1) === ".") return "member";
    if (this.#opensLoop(this.#at - 1)) return "binding";
    return endsOperand(this.#tokens[this.#at - 1]) ? "operator" : "operand";
  }

  get isCalled(): boolean {
    return this.#text(this.#after) === "(";
  }

  /** The value before the dot that the word follows. */
  get receiver(): Value | undefined {
    return this.#valueEndingAt(this.#at - 2);
  }

  /** The parts of the dotted name before the word. */
  get qualifier(): string[] {
    return this.role === "member" ? this.#pathEndingAt(this.#at - 2) : [];
  }

  /** The enum that the dotted name at the cursor is compared with. */
  get comparedEnum(): Enum | undefined {
    const before = this.#at - 2 * this.qualifier.length - 1;
    const list = this.#brackets.at(-1)?.at ?? -1;
    const after = this.#endOfPath(this.#after);
    let other: number | undefined;
    if (COMPARISON.test(this.#text(before))) other = before - 1;
    else if (this.#text(list) === "[" && this.#text(list - 1) === "in") other = list - 2;
    else if (COMPARISON.test(this.#text(after))) other = this.#endOfPath(after + 2) - 1;
    const type = other === undefined ? undefined : this.#valueEndingAt(other)?.type;
    return type?.kind === "enum" ? type : undefined;
  }

  #text(at: number): string {
    return this.#tokens[at]?.text ?? "";
  }

  #opensLoop(at: number): boolean {
    const isLoop = this.#text(at - 2) === "." && /^(all|exists)$/.test(this.#text(at - 1));
    return isLoop && this.#text(at) === "(";
  }

  #variableAfter(bracket: number): LoopVariable | undefined {
    const name = this.#tokens[bracket + 1];
    if (!this.#opensLoop(bracket) || !isName(name)) return undefined;
    const value = this.#valueEndingAt(bracket - 3)?.item;
    return { kind: "variable", name: name.text, span: name, value };
  }

  /** The index after the `.name` parts that start at `at`. */
  #endOfPath(at: number): number {
    let end = at;
    while (this.#text(end) === "." && isName(this.#tokens[end + 1])) end += 2;
    return end;
  }

  /** The parts of the dotted name that ends at the token `last`. Empty if there is none. */
  #pathEndingAt(last: number): string[] {
    const parts: string[] = [];
    for (let at = last; this.#tokens[at]?.kind === "identifier"; at -= 2) {
      parts.push(this.#text(at));
      if (this.#text(at - 1) !== ".") return parts.reverse();
    }
    return [];
  }

  #valueEndingAt(last: number): Value | undefined {
    if (this.#tokens[last]?.kind === "string") {
      const type = scalar(/^[bB]$/.test(this.#text(last - 1)) ? "bytes" : "string");
      return { type, spelling: type.name };
    }
    const path = this.#pathEndingAt(last);
    if (path.length === 0) return undefined;
    const bound = this.#brackets.findLast(({ variable }) => variable?.name === path[0])?.variable;
    let value = bound ? bound.value : this.self;
    for (const name of bound || path[0] === "this" ? path.slice(1) : path) {
      const field = value && fieldsOf(value).get(name);
      value = value && field && valueOfField(field, value);
    }
    return value;
  }
}
