// The cases of a reader's `switch`, one for each wire tag. A case ends in `continue`, or in
// `break` if the field is to be kept as unknown.

import { groupBy } from "../../model/group-by.ts";
import { memoize } from "../../model/memoize.ts";
import type { Enum, Field, MapType, Message, Oneof, Schema, ValueType } from "../../model/model.ts";
import {
  isPackable,
  itemOf,
  protoNameOfExtension,
  wireTypeOf,
  wireTypeOfField,
} from "../../model/queries.ts";
import { WireType } from "../../model/scalars.ts";
import { tag, toBytes } from "../descriptor/wire.ts";
import { quote } from "../script.ts";
import {
  type Context,
  namesOf,
  packedPath,
  place,
  readerOf,
  readScalar,
  tagOf,
} from "./context.ts";
import { collectorOf, zeroOf } from "./literals.ts";

/** Prints the cases that read `field` into the variable `local`. */
export function printCases(
  { union }: Message,
  field: Field,
  local: string,
  context: Context,
): void {
  const { printer } = context;
  const { type, branch } = field;
  const isRequiredEnum =
    field.label === "required" && !branch && type.kind !== "map" && isClosedEnum(type);
  if (isRequiredEnum) {
    printNumberCase(field, type, local, context);
    return;
  }
  const printCase = (wireType: number, print: () => void): void => {
    printer.block(`case ${tagOf(field, wireType)}: { // ${field.name}`, () => {
      if (branch && field.label === "repeated") printer.line(`${local} ??= ${collectorOf(field)};`);
      print();
      printer.line("continue;");
    });
  };
  const printClaim = (condition = ""): void => {
    if (!union || !branch) return;
    printer.line(
      `${condition}owner = $.claim(${namesOf(union.tags, context)}, owner, ${branch.tag.number});`,
    );
  };

  printCase(wireTypeOfField(field), () => {
    // Singular payloads share a variable, so the claim precedes adding a span to it. An enum's
    // follows the read, because an unknown number is no payload.
    const isEnum = itemOf(field).type.kind === "enum";
    if (!isEnum) printClaim();
    if (type.kind === "map") printEntry(field, type, local, context);
    else if (field.oneof) printMember(field, field.oneof, type, local, context);
    else if (field.label === "repeated") printElement(field, type, local, context);
    else printSingular(field, type, local, context);
    if (isEnum) printClaim();
  });
  if (isPackable(field) && type.kind !== "map") {
    printCase(WireType.lengthDelimited, () => {
      printPacked(field, type, local, context);
      printClaim(`if (${local}.length > 0) `);
    });
  }
}

/**
 * A required enum is kept as a number. That may be one which the enum lacks, as long as no better
 * has come, so that the error can name it.
 */
export function printNumberCase(field: Field, type: Enum, local: string, context: Context): void {
  const { printer } = context;
  printer.block(`case ${tagOf(field, WireType.varint)}: { // ${field.name}`, () => {
    printer.line(`const item = $.readInt32(reader, ${place(field.property)});`);
    printer.block(`if (${namesOf(type, context)}[item]) {`, () =>
      printer.line(`${local} = item;`, "continue;"),
    );
    // To an `open data`, an unknown tag is as good as any.
    const isOpenTag = type.parent?.union?.isOpen && field === type.parent.union.tagField;
    printer.line(`${local} ${isOpenTag ? "=" : "??="} item;`, "break;");
  });
}

/** Extensions stay bytes until they are asked for, but protobuf has a parser refuse bad UTF-8. */
export function printExtensionCases(message: Message, { printer }: Context): void {
  for (const extension of checkedExtensions(message.schema).get(message) ?? []) {
    const { field } = extension;
    printer.block(`case ${tagOf(field, WireType.lengthDelimited)}: { // ${field.name}`, () => {
      printer.line(
        `$.readString(reader, undefined, ${quote(protoNameOfExtension(extension))});`,
        "break;",
      );
    });
  }
}

/** By extendee. Those of other files are not known when a message's reader is printed. */
const checkedExtensions = memoize(({ extensions }: Schema) =>
  groupBy(
    [...extensions.values()].filter(
      ({ field }) =>
        field.type.kind === "scalar" && field.type.name === "string" && !field.isLenient,
    ),
    ({ extendee }) => extendee,
  ),
);

function printSingular(field: Field, type: ValueType, local: string, context: Context): void {
  const at = place(field.property);
  const value =
    type.kind === "message"
      ? readSpan(field, local, field.branch?.body ? "" : at)
      : readItem(field, type, at, context);
  context.printer.line(`${local} = ${value};`);
}

function printElement(field: Field, type: ValueType, local: string, context: Context): void {
  const value = readItem(field, type, place(field.property, `${local}.length`), context);
  context.printer.line(`${local}.push(${value});`);
}

function printPacked(field: Field, type: ValueType, local: string, context: Context): void {
  const { printer } = context;
  printer.line(`const outerEnd = $.narrow(reader, ${place(field.property)});`);
  const fastPath = packedPath(field, type, namesOf, context);
  if (fastPath) {
    const { name, detail } = fastPath;
    printer.line(
      `${local} = $.unpack${name}(reader, ${local}, ${place(field.property)}${detail});`,
    );
  }
  printer.block("while (reader.position < reader.end) {", () => {
    if (!isClosedEnum(type)) {
      printElement(field, type, local, context);
      return;
    }
    printer.line(
      "const itemStart = reader.position;",
      `const item = ${readEnum(type, place(field.property, `${local}.length`), context)};`,
      `if (item) ${local}.push(item);`,
      `else unknown = $.keepElement(reader, itemStart, [${toBytes(tag(field.number, WireType.varint)).join(", ")}], unknown);`,
    );
  });
  printer.line("reader.end = outerEnd;");
}

function printMember(
  field: Field,
  oneof: Oneof,
  type: ValueType,
  local: string,
  context: Context,
): void {
  const { printer } = context;
  const at = place(`${oneof.property}.value`);
  const name = quote(field.property);
  if (type.kind === "message") {
    const span = readSpan(field, `$.earlierParts(reader, ${local}, ${name}, ${at})`, at);
    printer.line(`${local} = { type: ${name}, value: ${span}, read: ${readerOf(type, context)} };`);
    return;
  }
  const value = readItem(field, type, at, context);
  if (holdsMessages(oneof)) printer.line(`$.dropMember(reader, ${local}, ${at});`);
  printer.line(`${local} = { type: ${name}, value: ${value} };`);
}

export function holdsMessages(oneof: Oneof): boolean {
  return oneof.fields.some(({ type }) => type.kind === "message");
}

function printEntry(field: Field, { key, value }: MapType, local: string, context: Context): void {
  const { printer, options } = context;
  const { type } = value;
  const at = place(field.property);
  // Empty bytes take an allocation, so they are only made if the entry has none.
  const isBytes = type.kind === "scalar" && type.name === "bytes";
  const readValue =
    type.kind === "message"
      ? `$.readSpan(reader, item, ${at})`
      : isClosedEnum(type)
        ? readEnum(type, at, context)
        : readItem(field, type, at, context);
  printer.line(
    `const outerEnd = $.narrow(reader, ${at});`,
    `let itemKey = ${zeroOf(key.type, field, options)};`,
    type.kind === "message" || isBytes
      ? "let item;"
      : `let item = ${zeroOf(type, field, options)};`,
  );
  printer.block("while (reader.position < reader.end) {", () => {
    printer.line(
      "const entryTag = $.readTag(reader);",
      `if (entryTag === ${tagOf({ number: 1 }, key.type.wireType)}) itemKey = ${readScalar(key.type, field, at, context)};`,
      `else if (entryTag === ${tagOf({ number: 2 }, wireTypeOf(type))}) item = ${readValue};`,
      "else $.skipField(reader, entryTag);",
    );
  });
  printer.line("reader.end = outerEnd;");
  if (isClosedEnum(type)) printer.line("if (item === undefined) break;");
  printer.line(
    type.kind === "message"
      ? `$.deferEntry(reader, ${local}, itemKey, item ?? $.EMPTY, ${readerOf(type, context)}, ${at});`
      : `${local}.set(itemKey, item${isBytes ? ` ?? ${zeroOf(type, field, options)}` : ""});`,
  );
}

/** An expression for the next value. For a closed enum it first prints the way out for unknown numbers. */
function readItem(field: Field, type: ValueType, at: string, context: Context): string {
  if (type.kind === "scalar") return readScalar(type, field, at, context);
  if (type.kind === "message")
    return `${readerOf(type, context)}(reader, ${readSpan(field, "undefined", at)}, ${at})`;
  if (type.isOpen) return `$.readOpenEnum(reader, ${namesOf(type, context)}, ${at})`;
  context.printer.line(
    `const item = ${readEnum(type, at, context)};`,
    "if (item === undefined) break;",
  );
  return "item";
}

function readSpan(field: Field, earlier: string, at: string): string {
  return field.isDelimited
    ? `$.readGroup(reader, ${earlier}, ${tagOf(field, WireType.startGroup)})`
    : `$.readSpan(reader, ${earlier}${at && `, ${at}`})`;
}

export function isClosedEnum(type: ValueType): type is Enum & { isOpen: false } {
  return type.kind === "enum" && !type.isOpen;
}

function readEnum(type: Enum, at: string, context: Context): string {
  return `${namesOf(type, context)}[$.readInt32(reader, ${at})]`;
}
