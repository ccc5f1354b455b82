// `$viewT`, the view of T: a table of only the fields that its rules read. Decoding with it gives
// the shape of a value under the default options, so the same code checks a view and a value.

import type { Field, Message, Oneof, ValueType } from "../../../model/model.ts";
import { isOneof, isPackable, itemOf, propertiesOf } from "../../../model/queries.ts";
import { enumForm, scalarForm } from "../../forms/scalars.ts";
import type { Linker } from "../../linker.ts";
import { quote } from "../../script.ts";
import type { Context } from "../context.ts";
import { type ReadSet, readSetOf } from "./read-sets.ts";

export function printView(message: Message, { printer, linker }: Context): void {
  printer.block(`function ${linker.refer(message, "$view")}() {`, () =>
    printer.block(
      "return [",
      () => {
        for (const row of rowsOf(message, readSetOf(message), linker)) printer.line(`${row},`);
      },
      "];",
    ),
  );
}

function rowsOf(message: Message, readSet: ReadSet, linker: Linker): string[] {
  const isRead = (field: Field): boolean => readSet.has(field);
  const rows = propertiesOf(message)
    .filter((member) => (isOneof(member) ? member.fields.some(isRead) : isRead(member)))
    .map((member) =>
      isOneof(member) ? oneofRow(member, readSet, linker) : fieldRow(member, readSet, linker),
    );
  const { union } = message;
  if (!union || ![...readSet.keys()].some((field) => field.branch || field === union.tagField))
    return rows;
  const branches = union.branches.map(({ tag, name, payload }) => {
    const row = payload && isRead(payload) ? `, ${fieldRow(payload, readSet, linker)}` : "";
    return `[${tag.number}, ${quote(name)}${row}]`;
  });
  return [`$.${union.isOpen ? "openUnion" : "union"}([${branches.join(", ")}])`, ...rows];
}

/**
 * Lists all members of the oneof, since any of them on the wire replaces the one that a rule reads.
 */
function oneofRow({ property, fields }: Oneof, readSet: ReadSet, linker: Linker): string {
  const choices = fields.map(
    (field) => `[${field.number}, ${quote(field.property)}, ${itemType(field, readSet, linker)}]`,
  );
  return `$.oneof(${quote(property)}, [${choices.join(", ")}])`;
}

/** No field is required here, so that one which is missing does not keep other rules from running. */
function fieldRow(field: Field, readSet: ReadSet, linker: Linker): string {
  const { number, property, label, type } = field;
  const item = itemType(field, readSet, linker);
  if (field.branch?.body) return `$.body(${number}, ${item})`;
  const head = `${number}, ${quote(property)}`;
  if (type.kind === "map")
    return `$.map(${head}, ${valueType(type.key.type, field, new Map(), linker)}, ${item})`;
  const kind = label !== "repeated" ? "optional" : isPackable(field) ? "expanded" : "repeated";
  return `$.${kind}(${head}, ${item})`;
}

function itemType(field: Field, readSet: ReadSet, linker: Linker): string {
  const type = valueType(itemOf(field).type, field, readSet.get(field) ?? new Map(), linker);
  return field.isDelimited ? `$.group(${type})` : type;
}

function valueType(
  type: ValueType,
  { isLenient }: Field,
  readSet: ReadSet,
  linker: Linker,
): string {
  if (type.kind === "message")
    return `$.message(() => [${rowsOf(type, readSet, linker).join(", ")}])`;
  const form = type.kind === "enum" ? enumForm(type) : scalarForm(type, type.script, isLenient);
  return form.table(linker);
}
