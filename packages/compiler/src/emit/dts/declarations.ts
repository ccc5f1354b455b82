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
import { genericAround } from "../../model/queries.ts";
import type { Source } from "../../source.ts";
import { header } from "../header.ts";
import { Printer } from "../printer.ts";
import { quote, runtimeSpecifier, type ScriptOptions } from "../script.ts";
import { printCodec } from "./codecs.ts";
import { Context } from "./context.ts";
import { type DeclarationMap, mapDeclarations } from "./declaration-map.ts";
import { docOf, docOfExport, docOfField } from "./docs.ts";
import { printEnumObjects, printEnumType } from "./enums.ts";
import { aliasedTypeOf, enumTypeOf, instanceTypeOf, valueTypeOf } from "./field-types.ts";
import { printJsonNames, printJsonType } from "./json.ts";
import { MessagePrinter } from "./messages.ts";
import { printService } from "./services.ts";

/** The text of `x.adt.d.ts`. */
export function emitDeclarations(schema: Schema, options: ScriptOptions = {}): string {
  return printFile(new Context(schema, options)).text();
}

/**
 * The text of `x.adt.d.ts` with its declaration map, which takes "go to definition" to the schema.
 */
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

/** The TypeScript declaration of one part of `schema`, for hovers. */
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
  const { schema, options, printer, linker, undeclared } = context;
  const { source } = schema;
  for (const extension of schema.extensions.values()) {
    printer.gap();
    printer.from(source, extension.span, () => printExtension(extension, context));
  }
  for (const service of schema.services) {
    printer.gap();
    printer.from(source, service.span, () => printService(service, context));
  }
  const printAt = (declaration: Declaration, print: typeof printType): void => {
    printer.gap();
    printer.from(declaration.schema.source, declaration.span, () => print(declaration, context));
  };
  for (const declaration of schema.generics.values()) printAt(declaration, printDeclaration);
  for (const declaration of linker.toPrint) {
    printAt(declaration, printDeclaration);
    for (let next = undeclared.pop(); next; next = undeclared.pop()) printAt(next, printType);
  }
  printJsonNames(context);
  const file = new Printer();
  // "Go to definition" on an import's specifier lands on the first line, so map that to the
  // schema's start.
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

/**
 * A declaration copied in from another schema gets types but no values. Input and JSON types are
 * declared for each instance, since they depend on more than the TypeScript types of its arguments.
 */
function printDeclaration(declaration: Declaration, context: Context): void {
  const isAnonymous = declaration.kind !== "alias" && declaration.isAnonymous;
  const isOwn = declaration.schema === context.schema && !isAnonymous;
  const isTypeOnly =
    declaration.kind === "alias" || (declaration.kind === "message" && genericAround(declaration));
  if (!isAnonymous) {
    // Without a value, only the type's doc comment can say that it displaced another export.
    context.printer.docComment((isTypeOnly ? docOfExport : docOf)(declaration));
    printType(declaration, context);
  }
  if (declaration.kind === "enum" && isOwn) printEnumObjects(declaration, context);
  if (declaration.kind !== "message" || isTypeOnly) return;
  new MessagePrinter(declaration, "input", context).print();
  printJsonType(declaration, context);
  if (isOwn) printCodec(declaration, context);
}

function printType(declaration: Declaration, context: Context): void {
  if (declaration.kind === "alias") printAlias(declaration, context);
  else if (declaration.kind === "enum") printEnumType(declaration, context);
  else if (context.isWrittenOut(declaration))
    new MessagePrinter(declaration, "value", context).print();
  else
    context.printer.line(
      `${context.head("type", declaration)} = ${instanceTypeOf(declaration, context)};`,
    );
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
