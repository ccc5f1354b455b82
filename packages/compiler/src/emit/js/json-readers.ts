// `$fromJsonT`, which reads the result of `JSON.parse`. It loops over the keys that are present
// rather than over the fields, since most fields are absent and unknown keys must be noticed.

import type { Field, Message, Oneof, Union } from "../../model/model.ts";
import { isOneof, propertiesOf } from "../../model/queries.ts";
import { isReservedWord, takeFreeName } from "../../naming/script-names.ts";
import { formOf, mapFromWire } from "../forms.ts";
import { jsonFormOf, jsonKeysOf, takesNull } from "../proto-json.ts";
import { quote } from "../script.ts";
import { isRequiredByOption } from "../value-options.ts";
import { type Context, GIVE_UP, once, PURE } from "./context.ts";
import { asFunction, isInterpreted } from "./json-shortcuts.ts";
import { hasRules } from "./rules/read-sets.ts";
import { printRuleCheck } from "./rules/shortcuts.ts";

const PARAMETERS = "json, depth, pass";

/**
 * A reader's own variables, and the names that bundlers treat specially. A field's variable is
 * renamed to avoid them.
 */
const FIXED_LOCALS =
  "json depth pass key item result branch owner payload require module exports".split(" ");

type Locals = Map<Field | Oneof, string>;

export function printJsonReader(message: Message, context: Context): void {
  const { printer, linker, exports } = context;
  const head = `${exports.declare("function", linker.refer(message, "$fromJson"), message.schema)}(${PARAMETERS}) {`;
  if (message.union) {
    printer.block(head, () => printBody(message, context));
    return;
  }
  // The runtime's `fast/constructors.ts` says why this is a constructor. For a branch's body it builds the
  // whole branch, with its `type`.
  const builder = linker.refer(message, "$jsonValue");
  printer.block(
    `const ${builder} = ${PURE} $.plainConstructor(function (${PARAMETERS}) {`,
    () => printBody(message, context),
    "});",
  );
  printer.gap();
  const value = `new ${builder}(${PARAMETERS})`;
  printer.block(head, () =>
    printer.line(`return ${message.bodyOf ? `$.untag(${value})` : value};`),
  );
}

function printBody(message: Message, context: Context): void {
  const { printer, linker } = context;
  const { union, bodyOf } = message;
  const info = linker.refer(message, "$json");
  if (isInterpreted(message)) {
    const value = `$.interpretFromJson(${info}, ${PARAMETERS})`;
    printer.line(`return ${bodyOf ? `{ type: ${quote(bodyOf.name)}, ...${value} }` : value};`);
    return;
  }
  const form = jsonFormOf(message);
  const taken = new Set(FIXED_LOCALS);
  const locals: Locals = new Map(
    propertiesOf(message).map((each) => [each, takeFreeName(each.property, taken, isReservedWord)]),
  );
  if (form === "value") printer.line("$.checkFreeForm(depth, pass);");
  if (form) printer.line(`json = ${info}.form.parse(json);`);
  printer.line("depth = $.beginObject(json.constructor === Object, json, depth);");
  const variables = [...(union ? ["branch, owner, payload"] : []), ...locals.values()];
  if (variables.length > 0) printer.line(`let ${variables.join(", ")};`);
  printer.block("for (const key in json) {", () => {
    printer.line("const item = json[key];");
    // The keys that a well-known type's `form.parse` creates are not in the JSON text, so they are
    // not counted.
    if (!form) printer.line("pass.keys++;");
    printer.block("switch (key) {", () => {
      printCases(message, locals, context);
      printer.line("default: $.skipKey(key, item, depth, pass);");
    });
  });

  const target = union ? "result" : "this";
  if (union) printBranches(union, context);
  if (bodyOf) printer.line(`this.type = ${quote(bodyOf.name)};`);
  for (const [member, local] of locals)
    printer.from(message.schema.source, member.span, () =>
      printer.line(`${target}.${member.property} = ${finalValue(member, local, context)};`),
    );
  if (hasRules(message)) printer.line(`const $value = ${target};`);
  printRuleCheck(message, "fromJson", context);
  if (union) printer.line("return result;");
}

function printCases(message: Message, locals: Locals, { printer, linker, options }: Context): void {
  const keys = jsonKeysOf(message);
  const jsonKeys = new Set(keys.values());
  for (const [field, key] of keys) {
    const { protoName, branch, oneof } = field;
    const hasTwoNames = !jsonKeys.has(protoName);
    const labels = `case ${quote(key)}:${hasTwoNames ? ` case ${quote(protoName)}:` : ""}`;
    const local = branch ? "payload" : (locals.get(oneof ?? field) ?? "branch");
    const value = oneof
      ? `new $.Variant(${quote(field.property)}, ${formOf(field, options).item.fromJson("item", linker)})`
      : "item";
    const setOwner = branch ? ` owner = ${quote(branch.name)};` : "";
    printer.from(message.schema.source, field.span, () =>
      printer.line(
        `${labels} ${local} = ${hasTwoNames || oneof || branch ? once(local, value) : value};${setOwner} break;`,
      ),
    );
  }
}

function printBranches({ tagField, branches }: Union, context: Context): void {
  const { printer, linker, options } = context;
  printer.line(
    `branch = ${formOf(tagField, options).item.fromJson("branch", linker)};`,
    `if ((owner ?? branch) !== branch) ${GIVE_UP};`,
    "let result;",
  );
  printer.block("switch (branch) {", () => {
    for (const { name, payload, body } of branches) {
      if (payload === undefined) continue;
      const value = body
        ? `new ${linker.refer(body, "$jsonValue")}(payload, depth, pass)`
        : `new $.Variant(branch, ${finalValue(payload, "payload", context)})`;
      printer.line(`case ${quote(name)}: result = ${value}; break;`);
    }
    printer.line("default: result = { type: branch };");
  });
}

/** Turns the JSON that the loop left in a variable into the property's value. */
function finalValue(member: Field | Oneof, local: string, { linker, options }: Context): string {
  if (isOneof(member))
    return isRequiredByOption(member, options) ? `${local} ?? ${GIVE_UP}` : local;
  const { label, item, map } = formOf(member, options);
  if (label === "required") return item.fromJson(local, linker);
  if (label !== "repeated") {
    const absent = label === "implicit" ? item.zero(linker) : "undefined";
    return `${local} ${takesNull(member) ? "=== undefined" : "== null"} ? ${absent} : ${item.fromJson(local, linker)}`;
  }
  const each = asFunction(item.fromJson("item", linker));
  if (map === undefined)
    return `${local} == null ? $.emptyList() : $.convertList(${local}, ${each}, depth, pass)`;
  // A 64-bit key is read as any other such integer, from a string.
  const isLong = member.type.kind === "map" && member.type.key.type.script === "bigint";
  const key = `${isLong ? '""' : map.key.zero(linker)}, ${asFunction(map.key.fromJson("item", linker))}`;
  const entries = `$.fromJsonMap(${local}, ${key}, ${each}, depth, pass)`;
  return mapFromWire(map, map.isObject ? `Object.fromEntries(${entries})` : entries, linker);
}
