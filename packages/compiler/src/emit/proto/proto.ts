import { memoize } from "../../model/memoize.ts";
import {
  type Enum,
  type Field,
  MAX_ENUM_NUMBER,
  MAX_FIELD_NUMBER,
  type Message,
  type Oneof,
  type Option,
  type Range,
  type Schema,
  type TypeUse,
} from "../../model/model.ts";
import { bySourceOrder, isOneof, protoFullName, protoPath } from "../../model/queries.ts";
import { SCALARS } from "../../model/scalars.ts";
import { mapEntryName } from "../../model/spelling.ts";
import { header } from "../header.ts";
import { Printer } from "../printer.ts";
import { protoDefault, quoteC } from "./literals.ts";

/** Where a type's name would stand, protoc's parser takes these for something else. */
const KEYWORD =
  /^(enum|export|extend|extensions|group|local|map|message|oneof|option|optional|repeated|required|reserved)$/;

/** The text of `x.adt.proto`. */
export function emitProto(schema: Schema): string {
  const printer = new Printer();
  printer.line(header(schema));
  printer.gap();
  printer.lineComment(schema.doc);
  printer.line('syntax = "proto2";');
  printer.gap();
  if (schema.protoPackage.length > 0) printer.line(`package ${schema.protoPackage.join(".")};`);
  printer.gap();
  for (const { schema: other, isPublic } of schema.protoImports) {
    printer.line(`import ${isPublic ? "public " : ""}${quoteC(`${other.source.name}.proto`)};`);
  }
  printer.gap();
  printOptions(printer, schema.options);
  for (const type of schema.protoNested) printType(printer, type);
  return printer.text();
}

function printType(printer: Printer, type: Message | Enum): void {
  printer.gap();
  printer.lineComment(type.doc);
  printer.block(`${type.kind} ${type.protoName} {`, () => {
    printOptions(printer, type.options);
    if (type.kind === "enum") printValues(printer, type);
    else printMembers(printer, type);
    const max = type.kind === "enum" ? MAX_ENUM_NUMBER : MAX_FIELD_NUMBER;
    printList(
      printer,
      "reserved",
      type.reserved.map((range) => rangeText(range, max)),
    );
    printList(printer, "reserved", [...type.reservedNames.keys()].map(quoteC));
    if (type.kind === "message")
      printList(
        printer,
        "extensions",
        type.extensions.map((range) => rangeText(range, max)),
      );
  });
  printer.gap();
}

function printValues(printer: Printer, type: Enum): void {
  for (const { doc, protoName, number, options } of type.values) {
    printer.lineComment(doc);
    printer.line(`${protoName} = ${number}${bracketed(options.map(optionText))};`);
  }
}

/** In source order, which is also the order of the original tool's descriptors. */
function printMembers(printer: Printer, message: Message): void {
  const fields = message.fields.filter((field) => field.oneof === undefined);
  const members: (Message | Enum | Field | Oneof)[] = [
    ...message.protoNested,
    ...fields,
    ...message.oneofs,
  ];
  for (const member of members.sort(bySourceOrder)) {
    if ("kind" in member) printType(printer, member);
    else if (!isOneof(member)) printField(printer, message, member);
    else {
      printer.lineComment(member.doc);
      printer.block(`oneof ${member.protoName} {`, () => {
        for (const field of member.fields) printField(printer, message, field);
      });
    }
  }
}

function printField(printer: Printer, message: Message, field: Field): void {
  const label = field.branch && field.label === "required" ? "optional" : field.label;
  const prefix = field.oneof || field.type.kind === "map" ? "" : `${label} `;
  const options = field.options.map(optionText);
  if (field.default !== undefined) options.unshift(`default = ${protoDefault(field.default)}`);
  printer.lineComment(field.doc);
  printer.line(
    `${prefix}${typeText(field.type, message)} ${field.protoName} = ${field.number}${bracketed(options)};`,
  );
}

function typeText(type: TypeUse["type"], scope: Message): string {
  if (type.kind === "scalar") return type.name;
  if (type.kind !== "map") return shortName(type, scope) ?? `.${protoFullName(type)}`;
  return `map<${type.key.type.name}, ${typeText(type.value.type, scope)}>`;
}

/** The name from the nearest scope that holds both, unless protoc would misread that. */
function shortName(type: Message | Enum, scope: Message): string | undefined {
  if (type.schema.protoPackage.join(".") !== scope.schema.protoPackage.join(".")) return undefined;
  const path = protoPath(type);
  const scopePath = protoPath(scope);
  let common = 0;
  while (common < path.length - 1 && path[common] === scopePath[common]) common++;
  const first = path[common] ?? "";
  let inner: Message | undefined = scope;
  for (let depth = scopePath.length; inner && depth > common; depth--, inner = inner.protoParent) {
    if (namesIn(inner).has(first)) return undefined;
  }
  return KEYWORD.test(first) || SCALARS.has(first) ? undefined : path.slice(common).join(".");
}

/** The names of the types inside a message, and those that protoc will add for its maps. */
const namesIn = memoize(({ fields, protoNested }: Message): Set<string> => {
  const maps = fields.filter((field) => field.type.kind === "map");
  return new Set([
    ...protoNested.map((type) => type.protoName),
    ...maps.map((field) => mapEntryName(field.protoName)),
  ]);
});

function printOptions(printer: Printer, options: Option[]): void {
  for (const option of options) printer.line(`option ${optionText(option)};`);
}

function printList(printer: Printer, keyword: string, items: string[]): void {
  if (items.length > 0) printer.line(`${keyword} ${items.join(", ")};`);
}

function optionText({ name, value, isQuoted }: Option): string {
  return `${name} = ${isQuoted ? quoteC(`${value}`) : value}`;
}

function bracketed(options: string[]): string {
  return options.length === 0 ? "" : ` [${options.join(", ")}]`;
}

function rangeText({ from, to }: Range, max: number): string {
  return from === to ? `${from}` : `${from} to ${to === max ? "max" : to}`;
}
