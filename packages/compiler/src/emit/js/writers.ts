import type { Field, MapType, Message, Oneof, Union } from "../../model/model.ts";
import { itemOf, wireTypeOf, wireTypeOfField } from "../../model/queries.ts";
import { WireType } from "../../model/scalars.ts";
import { quote, UNKNOWN_BRANCH, unknownKey } from "../script.ts";
import {
  type Context,
  namesOf,
  numbersOf,
  packedPath,
  place,
  tagOf,
  writeValue,
} from "./context.ts";
import { isNotZero } from "./literals.ts";

/**
 * Prints `$writeT`. The runtime fills its buffer backwards, so the last field comes first. A wrong
 * value is recorded and the walk goes on, which lets `check` use the same function.
 */
export function printWriter(message: Message, context: Context): void {
  const { printer, linker } = context;
  const unknown = unknownKey(message);
  const name = linker.refer(message, "$write");
  printer.block(
    `${context.exports.declare("function", name, message.schema)}(writer, tag, value, key, index) {`,
    () => {
      if (message.union) printer.line("const type = value?.type;");
      const isPlain = message.union ? "type !== undefined" : "value?.constructor === Object";
      printer.line(
        `const mark = $.beginMessage(writer, value, key, index, ${isPlain}, value?.${unknown}${message.bodyOf ? `, ${quote(unknown)}` : ""});`,
        "if (mark < 0) return;",
      );
      printFields(message, context);
      printer.line("$.endMessage(writer, tag, mark);");
    },
  );
}

/** Fields of which a value has at most one, or a field alone. */
interface Run {
  readonly choice: Oneof | Union | undefined;
  readonly fields: Field[];
}

function printFields(message: Message, context: Context): void {
  const { printer } = context;
  const { union } = message;
  const runs = runsOf(message);
  const seen = new Set<Run["choice"]>();
  if (union) printer.line("let branch = 0;");
  for (const { choice, fields } of runs) {
    // The first `switch` on a choice also judges its `type`.
    const isFirst = !seen.has(choice);
    seen.add(choice);
    if (choice === undefined) {
      for (const field of fields) printField(message, field, context);
    } else if ("branches" in choice) {
      printPayloads(message, choice, fields, isFirst, context);
    } else {
      printOneof(message, choice, fields, isFirst, context);
    }
  }
  if (union === undefined) return;
  if (!seen.has(union)) printPayloads(message, union, [], true, context);
  const writeTag = `$.writeInt32(writer, ${tagOf(union.tagField, WireType.varint)}, branch);`;
  if (!union.isOpen) {
    printer.line(writeTag);
    return;
  }
  // The tag of an unknown branch is among the unknown fields.
  printer.block(`if (type !== ${quote(UNKNOWN_BRANCH)}) {`, () =>
    printer.line(`$.checkKnownBranch(writer, value.${unknownKey(message)});`, writeTag),
  );
}

/** Numbers decide the order, so other fields may split a oneof or a `data`'s payloads. */
function runsOf({ fields, union }: Message): Run[] {
  const runs: Run[] = [];
  for (const field of fields.toSorted((first, second) => second.number - first.number)) {
    if (field === union?.tagField) continue;
    const choice = field.branch ? union : field.oneof;
    const last = runs.at(-1);
    if (last && last.choice === choice) last.fields.push(field);
    else runs.push({ choice, fields: [field] });
  }
  return runs;
}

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
    const branches = isFirst
      ? union.branches
      : fields.flatMap(({ branch }) => branch ?? []).reverse();
    for (const { name, tag, payload, span } of branches) {
      const isHere = payload !== undefined && here.has(payload);
      printer.from(data.schema.source, span, () => {
        printer.line(`case ${quote(name)}:`);
        printer.indented(() => {
          if (isHere) printField(data, payload, context);
          if (isFirst) printer.line(`branch = ${tag.number};`);
          printer.line("break;");
        });
      });
    }
    if (!isFirst) return;
    if (union.isOpen) {
      const payloads = union.branches.flatMap(({ payload }) => (payload ? tagsOf(payload) : []));
      printer.line(`case ${quote(UNKNOWN_BRANCH)}:`);
      printer.indented(() =>
        printer.line(
          `$.checkUnknownBranch(writer, value.${unknownKey(data)}, ${namesOf(union.tags, context)}, [${payloads.join(", ")}]);`,
          "break;",
        ),
      );
    }
    printer.line("default:");
    printer.indented(() => {
      printer.line(`$.notOneOf(writer, ${namesOf(union.tags, context)}, type, "type");`);
    });
  });
}

/** The wire tags that a reader takes for this payload. A closed enum's may be an unknown field. */
function tagsOf(payload: Field): number[] {
  const { type } = itemOf(payload);
  if (type.kind === "enum" && !type.isOpen) return [];
  return [tagOf(payload, wireTypeOfField(payload))];
}

function printOneof(
  message: Message,
  oneof: Oneof,
  fields: Field[],
  isFirst: boolean,
  context: Context,
): void {
  const { printer } = context;
  const { property } = oneof;
  const member = `value.${property}`;
  const here = new Set(fields);
  const guard = isFirst
    ? ` && $.isObject(writer, ${member}, ${member}?.type !== undefined, ${place(property)})`
    : ` && ${member} !== null`;
  printer.block(`if (${member} !== undefined${guard}) {`, () => {
    printer.block(`switch (${member}.type) {`, () => {
      for (const field of isFirst ? oneof.fields : fields) {
        const { type } = itemOf(field);
        const write = writeValue(
          type,
          field,
          tagOf(field, wireTypeOfField(field)),
          `${member}.value`,
          place(`${property}.value`),
          context,
        );
        printer.from(message.schema.source, field.span, () => {
          printer.line(`case ${quote(field.property)}:`);
          printer.indented(() => printer.line(...(here.has(field) ? [write] : []), "break;"));
        });
      }
      if (!isFirst) return;
      const names = oneof.fields.map((field) => quote(field.property)).join(", ");
      printer.line("default:");
      printer.indented(() =>
        printer.line(
          `$.notOneOf(writer, [${names}], ${member}.type, ${place(`${property}.type`)});`,
        ),
      );
    });
  });
}

function printField(message: Message, field: Field, context: Context): void {
  const { printer } = context;
  const { type, property } = field;
  const value = `value.${property}`;
  const tag = tagOf(field, wireTypeOfField(field));
  printer.from(message.schema.source, field.span, () => {
    if (type.kind === "map") printMap(field, type, context);
    else if (field.label === "repeated") printList(field, context);
    else if (field.branch?.body)
      printer.line(`${context.linker.refer(field.branch.body, "$write")}(writer, ${tag}, value);`);
    else {
      let guard = field.label === "optional" ? `if (${value} !== undefined) ` : "";
      if (field.label === "implicit" && type.kind !== "message")
        guard = `if (${isNotZero(type, field, value, context.options)}) `;
      printer.line(guard + writeValue(type, field, tag, value, place(property), context));
    }
  });
}

function printList(field: Field, context: Context): void {
  const { printer } = context;
  const { type } = itemOf(field);
  const { isPacked } = field;
  const tag = isPacked ? 0 : tagOf(field, wireTypeOfField(field));
  printer.block("{", () => {
    printer.line(
      `const items = $.itemsOf(writer, value.${field.property}, ${place(field.property)});`,
    );
    if (isPacked) printer.line("const listMark = $.written(writer);");
    const fastPath = isPacked ? packedPath(field, type, numbersOf, context) : undefined;
    const first = fastPath
      ? `$.pack${fastPath.name}(writer, items${fastPath.detail})`
      : "items.length - 1";
    printer.block(`for (let at = ${first}; at >= 0; at--) {`, () => {
      printer.line(writeValue(type, field, tag, "items[at]", place(field.property, "at"), context));
    });
    if (isPacked)
      printer.line(
        `if (items.length > 0) $.delimit(writer, ${tagOf(field, WireType.lengthDelimited)}, listMark);`,
      );
  });
}

function printMap(field: Field, { key, value }: MapType, context: Context): void {
  const { printer } = context;
  const at = place(field.property, "itemKey");
  printer.block(
    `for (const entries = $.entriesOf(writer, value.${field.property}, ${place(field.property)}); entries.length > 0; ) {`,
    () => {
      printer.line(
        "const item = entries.pop();",
        "const itemKey = entries.pop();",
        "const entryMark = $.written(writer);",
        writeValue(
          value.type,
          field,
          tagOf({ number: 2 }, wireTypeOf(value.type)),
          "item",
          at,
          context,
        ),
        writeValue(
          key.type,
          field,
          tagOf({ number: 1 }, key.type.wireType),
          "itemKey",
          at,
          context,
        ),
        `$.delimit(writer, ${tagOf(field, WireType.lengthDelimited)}, entryMark);`,
      );
    },
  );
}
