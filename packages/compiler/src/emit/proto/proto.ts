import { plainCode } from "../../characters.ts";
import { memoize } from "../../model/memoize.ts";
import {
  type Enum,
  type Extension,
  type Field,
  MAX_ENUM_NUMBER,
  MAX_FIELD_NUMBER,
  type Message,
  type Oneof,
  type Range,
  type Schema,
  type Service,
  type TypeUse,
} from "../../model/model.ts";
import type { HasOptions } from "../../model/options.ts";
import {
  bySourceOrder,
  extensionsIn,
  isOneof,
  protoFileName,
  protoFullName,
  protoPath,
} from "../../model/queries.ts";
import { SCALARS } from "../../model/scalars.ts";
import { mapEntryName } from "../../model/spelling.ts";
import { header } from "../header.ts";
import { Printer } from "../printer.ts";
import { protoDefault, quoteC } from "./literals.ts";
import { optionTexts } from "./options.ts";
import { aliasRulesAt, ruleComment } from "./rules.ts";

/** The words that protoc's parser reads as keywords where a type's name is expected. */
const KEYWORD =
  /^(enum|export|extend|extensions|group|local|map|message|oneof|option|optional|repeated|required|reserved)$/;

/** The text of `x.adt.proto`, or of a copy of `x.proto`. */
export function emitProto(schema: Schema): string {
  if (schema.source.isProto) return copy(schema);
  const printer = new Printer();
  printer.line(header(schema));
  printer.gap();
  printer.lineComment(schema.doc);
  printer.line('syntax = "proto2";');
  printer.gap();
  if (schema.protoPackage.length > 0) printer.line(`package ${schema.protoPackage.join(".")};`);
  printer.gap();
  for (const { schema: other, modifier } of schema.protoImports) {
    printer.line(`import ${modifier ? `${modifier} ` : ""}${quoteC(protoFileName(other))};`);
  }
  printer.gap();
  printOptions(printer, schema);
  for (const type of schema.protoNested) printType(printer, type);
  printExtensions(printer, extensionsIn(schema, undefined));
  for (const service of schema.services) printService(printer, service);
  return printer.text();
}

/**
 * Copies a .proto. Its import paths are rewritten to the names that the other generated files use.
 */
function copy(schema: Schema): string {
  const { text } = schema.source;
  let copied = `${header(schema)}\n`;
  let from = 0;
  for (const { schema: other, span } of schema.imports) {
    copied += text.slice(from, span.start) + quoteC(protoFileName(other));
    from = span.end;
  }
  return plainCode(copied + text.slice(from)).replace(text.includes("\n") ? /\r\n/g : /\r/g, "\n");
}

function printExtensions(printer: Printer, extensions: readonly Extension[]): void {
  for (const { extendee, field } of extensions) {
    printer.gap();
    printer.block(`extend .${protoFullName(extendee)} {`, () =>
      printField(printer, undefined, field),
    );
  }
}

function printService(printer: Printer, service: Service): void {
  const typeOf = (type: Message, isStream: boolean): string =>
    `(${isStream ? "stream " : ""}.${protoFullName(type)})`;
  printer.gap();
  printer.lineComment(service.doc);
  printer.block(`service ${service.protoName} {`, () => {
    printOptions(printer, service);
    for (const method of service.methods) {
      const head = `rpc ${method.protoName}${typeOf(method.input, method.streamsInput)} returns ${typeOf(method.output, method.streamsOutput)}`;
      printer.lineComment(method.doc);
      if (method.hasBody) printer.block(`${head} {`, () => printOptions(printer, method));
      else printer.line(`${head};`);
    }
  });
}

function printType(printer: Printer, type: Message | Enum): void {
  printer.gap();
  printer.lineComment(type.doc);
  printer.block(`${type.kind} ${type.protoName} {`, () => {
    printOptions(printer, type);
    if (type.kind === "enum") printValues(printer, type);
    else printMembers(printer, type);
    const max = type.kind === "enum" ? MAX_ENUM_NUMBER : MAX_FIELD_NUMBER;
    printList(
      printer,
      "reserved",
      type.reserved.map((range) => rangeText(range, max)),
    );
    printList(printer, "reserved", [...type.reservedNames.keys()].map(quoteC));
    if (type.kind === "enum") return;
    for (const range of type.extensions)
      printer.line(`extensions ${rangeText(range, max)}${bracketed(optionTexts(range))};`);
    printExtensions(printer, extensionsIn(type.schema, type));
    printRules(printer, type);
  });
  printer.gap();
}

/**
 * Prints the rules as comments, last and after a blank line, since protoc would take a comment next
 * to a field for its documentation.
 */
function printRules(printer: Printer, { rules }: Message): void {
  if (rules.length > 0) printer.gap();
  for (const rule of rules) printer.lineComment([...rule.doc, ruleComment(rule)]);
}

function printValues(printer: Printer, type: Enum): void {
  for (const { doc, protoName, number, options } of type.values) {
    printer.lineComment(doc);
    printer.line(`${protoName} = ${number}${bracketed(optionTexts({ options }))};`);
  }
}

/** In source order, which is also the order of the original tool's descriptors. */
function printMembers(printer: Printer, message: Message): void {
  // The members of an instance all have one span, so the fields have to be in order already.
  const fields = new Set(message.fields.map((field) => field.oneof ?? field));
  const members: (Message | Enum | Field | Oneof)[] = [...message.protoNested, ...fields];
  for (const member of members.sort(bySourceOrder)) {
    if ("kind" in member) printType(printer, member);
    else if (!isOneof(member)) printField(printer, message, member);
    else {
      printer.lineComment(member.doc);
      printer.block(`oneof ${member.protoName} {`, () => {
        printOptions(printer, member);
        for (const field of member.fields) printField(printer, message, field);
      });
    }
  }
}

function printField(printer: Printer, message: Message | undefined, field: Field): void {
  const label = field.branch && field.label === "required" ? "optional" : field.label;
  const prefix = field.oneof || field.type.kind === "map" ? "" : `${label} `;
  const options = optionTexts(field);
  if (field.jsonName) options.unshift(`json_name = ${quoteC(field.jsonName.text)}`);
  if (field.default !== undefined) options.unshift(`default = ${protoDefault(field.default)}`);
  printer.lineComment(field.doc);
  for (const { rule, part } of aliasRulesAt(field))
    printer.lineComment([`${part ? `Each ${part}: ` : ""}${ruleComment(rule)}`]);
  printer.line(
    `${prefix}${typeText(field.type, message)} ${field.protoName} = ${field.number}${bracketed(options)};`,
  );
}

function typeText(type: TypeUse["type"], scope: Message | undefined): string {
  if (type.kind === "scalar") return type.name;
  if (type.kind !== "map") return (scope && shortName(type, scope)) ?? `.${protoFullName(type)}`;
  return `map<${type.key.type.name}, ${typeText(type.value.type, scope)}>`;
}

/**
 * The type's name relative to the nearest scope that it shares with `scope`. Undefined if protoc
 * would resolve that name to something else.
 */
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

function printOptions(printer: Printer, owner: HasOptions): void {
  for (const option of optionTexts(owner)) printer.line(`option ${option};`);
}

function printList(printer: Printer, keyword: string, items: string[]): void {
  if (items.length > 0) printer.line(`${keyword} ${items.join(", ")};`);
}

function bracketed(options: string[]): string {
  return options.length === 0 ? "" : ` [${options.join(", ")}]`;
}

function rangeText({ from, to }: Range, max: number): string {
  return from === to ? `${from}` : `${from} to ${to === max ? "max" : to}`;
}
