import type {
  Alias,
  Branch,
  Declaration,
  Extension,
  Field,
  Message,
  Oneof,
  Schema,
  Service,
} from "../../model/model.ts";
import type { Source } from "../../source.ts";
import { header } from "../header.ts";
import { Printer } from "../printer.ts";
import { quote, runtimeSpecifier, type ScriptOptions } from "../script.ts";
import { printCodec } from "./codecs.ts";
import { Context } from "./context.ts";
import { type DeclarationMap, mapDeclarations } from "./declaration-map.ts";
import { docOf, docOfExport, docOfField } from "./docs.ts";
import { printEnumObjects, printEnumType } from "./enums.ts";
import { aliasedTypeOf, enumTypeOf, valueTypeOf } from "./field-types.ts";
import { printJsonNames, printJsonType } from "./json.ts";
import { MessagePrinter } from "./messages.ts";
import { printService } from "./services.ts";

/** The text of `x.adt.d.ts`. */
export function emitDeclarations(schema: Schema, options: ScriptOptions = {}): string {
  return printFile(new Context(schema, options)).text();
}

/** The same, with the map by which an editor goes on from a declaration to the schema. */
export function emitMappedDeclarations(
  schema: Schema,
  options: ScriptOptions,
  locate: (source: Source) => string,
): { text: string; map: DeclarationMap } {
  const file = printFile(new Context(schema, options));
  return { text: file.text(), map: mapDeclarations(file, locate) };
}

/** A part of a schema that has a TypeScript form of its own. */
export type Shaped =
  | Declaration
  | { readonly kind: "service"; readonly service: Service }
  | { readonly kind: "extension"; readonly extension: Extension }
  | { readonly kind: "branch"; readonly data: Message; readonly branch: Branch }
  | { readonly kind: "property"; readonly member: Field | Oneof };

/** The lines that the declarations of `schema` have for the type of one of its parts. */
export function emitShape(schema: Schema, part: Shaped, options: ScriptOptions): string {
  const context = new Context(schema, options);
  const { printer } = context;
  if (part.kind === "service") printService(part.service, context);
  else if (part.kind === "extension") printExtension(part.extension, context);
  else if (part.kind === "branch") {
    const data = new MessagePrinter(part.data, "value", context);
    printer.block("{", () => data.printBranch(part.branch));
  } else if (part.kind === "property") {
    const { member } = part;
    if (member.owner) new MessagePrinter(member.owner, "value", context).printMember(member);
  } else if (part.kind === "enum" && part.isTags) printer.line(enumTypeOf(part, context));
  else printType(part, context);
  return printer.text();
}

function printFile(context: Context): Printer {
  const { schema, options, printer, linker } = context;
  const { source } = schema;
  for (const extension of schema.extensions.values()) {
    printer.gap();
    printer.from(source, extension.span, () => printExtension(extension, context));
  }
  for (const service of schema.services) {
    printer.gap();
    printer.from(source, service.span, () => printService(service, context));
  }
  for (const declaration of linker.toPrint) {
    printer.gap();
    printer.from(declaration.schema.source, declaration.span, () =>
      printDeclaration(declaration, context),
    );
  }
  printJsonNames(context);
  const file = new Printer();
  // The specifier of an import leads to the start of the file.
  file.from(source, { start: 0, end: 0 }, () => file.line(header(schema)));
  file.gap();
  file.line(`import type * as $ from ${quote(runtimeSpecifier(options))};`);
  for (const statement of context.importStatements()) file.line(statement);
  file.gap();
  file.append(printer);
  file.gap();
  // Without this, a declaration file exports even what it does not mark.
  file.line("export {};");
  return file;
}

/** What is copied in from another schema has types, and no values. */
function printDeclaration(declaration: Declaration, context: Context): void {
  const isOwn = declaration.schema === context.schema;
  // An alias has no value whose doc comment could say that it displaced another export.
  context.printer.docComment((declaration.kind === "alias" ? docOfExport : docOf)(declaration));
  printType(declaration, context);
  if (declaration.kind === "enum" && isOwn) printEnumObjects(declaration, context);
  if (declaration.kind !== "message") return;
  new MessagePrinter(declaration, "input", context).print();
  printJsonType(declaration, context);
  if (isOwn) printCodec(declaration, context);
}

function printType(declaration: Declaration, context: Context): void {
  if (declaration.kind === "alias") printAlias(declaration, context);
  else if (declaration.kind === "enum") printEnumType(declaration, context);
  else new MessagePrinter(declaration, "value", context).print();
}

function printAlias(alias: Alias, context: Context): void {
  context.printer.line(`${context.head("type", alias)} = ${aliasedTypeOf(alias, context)};`);
}

function printExtension({ scriptName, extendee, field }: Extension, context: Context): void {
  const { printer, linker } = context;
  const value = valueTypeOf(field, context) + (field.label === "repeated" ? "" : " | undefined");
  printer.docComment(docOfField(field));
  printer.line(
    `export declare const ${scriptName}: $.Extension<${linker.refer(extendee)}, ${value}>;`,
  );
}
