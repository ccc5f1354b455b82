// `$rulesT`, which calls `fail` for each rule that a T breaks: first those of its fields' aliases, then
// its own.

import type { Field, MapType, Message } from "../../../model/model.ts";
import type { Rule } from "../../../model/rules.ts";
import { scriptTypeOf } from "../../forms.ts";
import { quote } from "../../script.ts";
import type { Context } from "../context.ts";
import { accessOf, ConditionCompiler, type Scope, unionTaggedBy } from "./conditions.ts";
import { addReads, type FieldRules, fieldRulesOf } from "./read-sets.ts";

export function printRules(message: Message, context: Context): void {
  const { printer, linker } = context;
  const { source } = message.schema;
  const compiler = new ConditionCompiler(context);
  printer.block(`function ${linker.refer(message, "$rules")}(value, fail) {`, () => {
    for (const each of fieldRulesOf(message))
      printer.from(source, each.field.span, () => printFieldRules(each, compiler, context));
    for (const rule of message.rules) {
      const keys = new Set([...addReads(rule, new Map()).keys()].flatMap(keysReadFor));
      const place = `[${[...keys].map(quote).join(", ")}]`;
      // The rule of an instance may stand in another file.
      printer.from(source, rule.source === source ? rule.span : message.span, () =>
        printer.line(...statementsOf([rule], "value", place, compiler)),
      );
    }
  });
}

function printFieldRules(
  { field, ofMap, ofKeys, ofItems }: FieldRules,
  compiler: ConditionCompiler,
  context: Context,
): void {
  const { printer } = context;
  const key = quote(field.oneof ? `${field.oneof.property}.value` : field.property);
  const name = compiler.newName("field");
  printer.line(`const ${name} = ${accessOf(field, "value")};`);
  const isMany = field.label === "repeated";
  const ofWhole = statementsOf(isMany ? ofMap : ofItems, name, key, compiler);
  if (ofWhole.length > 0)
    printer.block(`if (${name} !== undefined) {`, () => printer.line(...ofWhole));
  if (!isMany || ofKeys.length + ofItems.length === 0) return;
  const place = `${key}, ${field.type.kind === "map" ? indexOf(field.type, field, context) : "index"}`;
  printer.block(
    `${name}?.forEach((item, index) => {`,
    () =>
      printer.line(
        ...statementsOf(ofKeys, "index", place, compiler),
        ...statementsOf(ofItems, "item", place, compiler),
      ),
    "});",
  );
}

/** `subject` is the variable that holds `this`, and `place` the arguments that follow the message. */
function statementsOf(
  rules: Rule[],
  subject: string,
  place: string,
  compiler: ConditionCompiler,
): string[] {
  return rules.flatMap(({ condition, message }) => {
    const scope: Scope = { name: subject, statements: [] };
    const failure = compiler.failure(condition, scope);
    return [...scope.statements, `if (${failure}) fail(${quote(message)}, ${place});`];
  });
}

/**
 * A map key for an error's path. A view's 64-bit keys are bigints, but the path shows them in the
 * user's representation.
 */
function indexOf({ key }: MapType, field: Field, { options }: Context): string {
  const script = scriptTypeOf(key.type, field, options);
  if (script === key.type.script) return "index";
  return script === "string" ? "String(index)" : "+String(index)";
}

/**
 * The keys of the value that reading the field depends on. The runtime skips a rule if one of them
 * already has an error.
 */
function keysReadFor(field: Field): string[] {
  const { branch, oneof, property } = field;
  if (branch) return ["type", branch.body ? "" : property];
  return [unionTaggedBy(field) ? "type" : (oneof?.property ?? property)];
}
