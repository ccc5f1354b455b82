// `$serializeT`, which writes a well-formed value. On any fault it gives up, and the interpreter
// starts over to name it. The buffer is filled backwards, so the last field comes first.

import type { Field, Message, Union } from "../../model/model.ts";
import { WireType } from "../../model/scalars.ts";
import { formOf, mapToWire, tagOf } from "../forms.ts";
import { quote, unknownKey } from "../script.ts";
import type { Context } from "./context.ts";
import { printRuleCheck } from "./rules/shortcuts.ts";
import { printOneofRun, runsOf } from "./runs.ts";

export function printSerializer(message: Message, context: Context): void {
  const { printer, linker, exports } = context;
  const { union, schema } = message;
  const head = exports.declare("function", linker.refer(message, "$serialize"), schema);
  printer.block(`${head}(position, tag, value, depth) {`, () => {
    const unknown = `value.${unknownKey(message)}`;
    if (union?.isOpen) {
      // An open `data`'s unknown fields may hold an unknown branch, which only the interpreter
      // handles.
      const table = linker.refer(message, "$table");
      printer.line(
        `if (${unknown} !== undefined) return $.putInterpreted(position, tag, value, depth, ${table});`,
      );
    }
    // The test is inline so that V8 sees only this type's few shapes, and caches the lookup. A
    // `data` is validated by its `type` instead.
    const isObject = union ? "true" : "value.constructor === Object || $.isRecord(value)";
    printer.line(
      "const end = position;",
      union ? "let item, branch;" : "let item;",
      `position = $.begin(position, ${isObject}, ${unknown}, --depth);`,
    );
    if (union) printer.line("const { type } = value;");
    printFields(message, context);
    printRuleCheck(message, "written", context);
    printer.line("return $.close(position, tag, end);");
  });
}

function printFields(message: Message, context: Context): void {
  const { union } = message;
  const writeMember = (field: Field): string => {
    const { item, tag } = formOf(field, context.options);
    return `position = ${item.write(tag, "item.value", context.linker)}`;
  };
  const runs = runsOf(message, "descending");
  for (const run of runs) {
    const { choice, fields, isFirst } = run;
    if (choice === undefined) for (const field of fields) printField(message, field, context);
    else if ("branches" in choice) printPayloads(message, choice, fields, isFirst, context);
    else printOneofRun(choice, run, writeMember, context);
  }
  if (union === undefined) return;
  if (!runs.some(({ choice }) => choice === union))
    printPayloads(message, union, [], true, context);
  const tag = tagOf(union.tagField.number, WireType.varint);
  context.printer.line(`position = $.putInt32(position, ${tag}, branch);`);
}

/** An invalid `type` leaves `branch` undefined, so writing the tag gives up. */
function printPayloads(
  data: Message,
  union: Union,
  fields: Field[],
  isFirst: boolean,
  context: Context,
): void {
  const { printer } = context;
  const here = new Set(fields);
  printer.block("switch (type) {", () => {
    const branches = isFirst ? union.branches : fields.flatMap(({ branch }) => branch ?? []);
    for (const { name, tag, payload } of branches) {
      printer.line(`case ${quote(name)}:`);
      printer.indented(() => {
        if (payload && here.has(payload)) printField(data, payload, context);
        if (isFirst) printer.line(`branch = ${tag.number};`);
        printer.line("break;");
      });
    }
  });
}

function printField({ schema }: Message, field: Field, context: Context): void {
  const { printer } = context;
  printer.from(schema.source, field.span, () => printer.line(`${statementFor(field, context)};`));
}

function statementFor(field: Field, { linker, options }: Context): string {
  const { label, item, map, tag } = formOf(field, options);
  const value = field.branch?.body ? "value" : `value.${field.property}`;
  const write = (expression: string): string => `position = ${item.write(tag, expression, linker)}`;
  if (map) {
    const parts = [map.key, item].map(
      (each, at) => `${tagOf(at + 1, each.wireType)}, ${each.writer(linker)}`,
    );
    if (map.isObject) parts.push(map.key.zero(linker));
    const wire = mapToWire(map, value, linker);
    return `position = $.put${map.isObject ? "Object" : ""}Map(position, ${tag}, ${wire}, depth, ${parts.join(", ")})`;
  }
  if (field.isPacked && item.writePacked)
    return `position = ${item.writePacked(tagOf(field.number, WireType.lengthDelimited), value, linker)}`;
  if (label === "repeated")
    return `for (let at = (item = $.listOf(${value})).length; at > 0; ) ${write("item[--at]")}`;
  if (label === "optional") return `if ((item = ${value}) !== undefined) ${write("item")}`;
  if (label === "implicit")
    return `if (${item.isNotZero?.(`item = ${value}`, linker)}) ${write("item")}`;
  return write(value);
}
