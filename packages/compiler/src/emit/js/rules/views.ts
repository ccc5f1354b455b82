// `$viewT`, the rows by which the runtime reads from a T's bytes what its rules need. What they give has
// the shape of a value under the default options, so the same code judges a view and a value.

import type { Field, Message, Oneof, ValueType } from "../../../model/model.ts";
import { isOneof, isPackable, itemOf, propertiesOf } from "../../../model/queries.ts";
import { enumForm, scalarForm } from "../../forms/scalars.ts";
import type { Linker } from "../../linker.ts";
import { quote } from "../../script.ts";
import type { Context } from "../context.ts";
import { type Reach, reachOf } from "./reach.ts";

export function printView(message: Message, { printer, linker }: Context): void {
  printer.block(`function ${linker.refer(message, "$view")}() {`, () =>
    printer.block(
      "return [",
      () => {
        for (const row of rowsOf(message, reachOf(message), linker)) printer.line(`${row},`);
      },
      "];",
    ),
  );
}

function rowsOf(message: Message, reach: Reach, linker: Linker): string[] {
  const isReached = (field: Field): boolean => reach.has(field);
  const rows = propertiesOf(message)
    .filter((member) => (isOneof(member) ? member.fields.some(isReached) : isReached(member)))
    .map((member) =>
      isOneof(member) ? oneofRow(member, reach, linker) : fieldRow(member, reach, linker),
    );
  const { union } = message;
  if (!union || ![...reach.keys()].some((field) => field.branch || field === union.tagField))
    return rows;
  const branches = union.branches.map(({ tag, name, payload }) => {
    const row = payload && isReached(payload) ? `, ${fieldRow(payload, reach, linker)}` : "";
    return `[${tag.number}, ${quote(name)}${row}]`;
  });
  return [`$.${union.isOpen ? "openUnion" : "union"}([${branches.join(", ")}])`, ...rows];
}

/** It has all members, since any of them replaces one that a rule reads. */
function oneofRow({ property, fields }: Oneof, reach: Reach, linker: Linker): string {
  const choices = fields.map(
    (field) => `[${field.number}, ${quote(field.property)}, ${itemType(field, reach, linker)}]`,
  );
  return `$.oneof(${quote(property)}, [${choices.join(", ")}])`;
}

/** No field is required here, so that one which is missing does not keep other rules from running. */
function fieldRow(field: Field, reach: Reach, linker: Linker): string {
  const { number, property, label, type } = field;
  const item = itemType(field, reach, linker);
  if (field.branch?.body) return `$.body(${number}, ${item})`;
  const head = `${number}, ${quote(property)}`;
  if (type.kind === "map")
    return `$.map(${head}, ${valueType(type.key.type, field, new Map(), linker)}, ${item})`;
  const kind = label !== "repeated" ? "optional" : isPackable(field) ? "expanded" : "repeated";
  return `$.${kind}(${head}, ${item})`;
}

function itemType(field: Field, reach: Reach, linker: Linker): string {
  const type = valueType(itemOf(field).type, field, reach.get(field) ?? new Map(), linker);
  return field.isDelimited ? `$.group(${type})` : type;
}

function valueType(type: ValueType, { isLenient }: Field, reach: Reach, linker: Linker): string {
  if (type.kind === "message")
    return `$.message(() => [${rowsOf(type, reach, linker).join(", ")}])`;
  const form = type.kind === "enum" ? enumForm(type) : scalarForm(type, type.script, isLenient);
  return form.table(linker);
}
