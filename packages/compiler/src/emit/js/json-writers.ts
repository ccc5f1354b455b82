// `$toJsonT`, which builds the objects that `JSON.stringify` takes. That is faster than joining text.

import type { Field, Message } from "../../model/model.ts";
import { formOf, mapToWire } from "../forms.ts";
import { jsonFormOf, jsonKeysOf } from "../proto-json.ts";
import { quote, unknownKey } from "../script.ts";
import type { Context } from "./context.ts";
import { asFunction, isInterpreted } from "./json-shortcuts.ts";
import { printRuleCheck } from "./rules/shortcuts.ts";
import { printOneofRun, runsOf } from "./runs.ts";

export function printJsonWriter(message: Message, context: Context): void {
  const { printer, linker, exports } = context;
  const { union, schema } = message;
  const info = linker.refer(message, "$json");
  const head = exports.declare("function", linker.refer(message, "$toJson"), schema);
  printer.block(`${head}(value, depth, pass) {`, () => {
    if (isInterpreted(message)) {
      printer.line(`return $.interpretToJson(${info}, value, depth, pass);`);
      return;
    }
    const unknown = `value.${unknownKey(message)}`;
    const hasForm = jsonFormOf(message) !== undefined;
    if (hasForm || union?.isOpen) printer.line(`if (${unknown} !== undefined) $.giveUp();`);
    printer.line(
      `depth = $.beginObject(${union ? "true" : "value.constructor === Object"}, value, depth);`,
      "const json = {};",
      "let item;",
    );
    printFields(message, context);
    printRuleCheck(message, "toJson", context);
    printer.line(
      hasForm
        ? `return ${info}.form.print(json);`
        : `return $.endJson(json, ${unknown}, ${info}, depth, pass);`,
    );
  });
}

function printFields(message: Message, context: Context): void {
  const { printer, linker, options } = context;
  const { union } = message;
  const keys = jsonKeysOf(message);
  const targetOf = (field: Field): string => {
    const key = `${keys.get(field)}`;
    return /^[A-Za-z_]\w*$/.test(key) ? `json.${key}` : `json[${quote(key)}]`;
  };
  const assign = (field: Field, value: string): string =>
    `${targetOf(field)} = ${formOf(field, options).item.toJson(value, linker)}`;
  const statementOf = (field: Field): string => statementFor(field, targetOf(field), context);

  if (union) printer.line("const { type } = value;", `${assign(union.tagField, "type")};`);
  for (const run of runsOf(message, "ascending")) {
    const { choice, fields } = run;
    if (choice === undefined) {
      for (const field of fields)
        printer.from(message.schema.source, field.span, () =>
          printer.line(`${statementOf(field)};`),
        );
    } else if ("branches" in choice) {
      printer.block("switch (type) {", () => {
        for (const field of fields)
          printer.line(`case ${quote(`${field.branch?.name}`)}: ${statementOf(field)}; break;`);
      });
    } else {
      printOneofRun(choice, run, (field) => assign(field, "item.value"), context);
    }
  }
}

function statementFor(field: Field, target: string, { linker, options }: Context): string {
  const { label, item, map } = formOf(field, options);
  const value = field.branch?.body ? "value" : `value.${field.property}`;
  if (label === "required") return `${target} = ${item.toJson(value, linker)}`;
  const each = item.toJson("item", linker);
  if (label === "optional") return `if ((item = ${value}) !== undefined) ${target} = ${each}`;
  if (label === "implicit")
    return `if (${item.isNotZero?.(`item = ${value}`, linker)}) ${target} = ${each}`;
  if (map === undefined)
    return `if ((item = $.listOf(${value})).length > 0) ${target} = $.convertList(item, ${asFunction(each)}, depth, pass)`;
  const wire = mapToWire(map, value, linker);
  const entries = map.isObject ? `$.mapOfObject(${wire}, ${map.key.zero(linker)})` : wire;
  const key = asFunction(map.key.toJson("item", linker));
  return `if (item = $.toJsonMap(${entries}, ${key}, ${asFunction(each)}, depth, pass)) ${target} = item`;
}
