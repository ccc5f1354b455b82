import type { Enum, Message, Schema } from "../../model/model.ts";
import { header } from "../header.ts";
import { Linker } from "../linker.ts";
import { Printer, type SourceMap } from "../printer.ts";
import { HELPERS, quote, runtimeSpecifier, type ScriptOptions } from "../script.ts";
import {
  printCodec,
  printImplementation,
  printJsonImplementation,
  printLegacyExports,
} from "./codecs.ts";
import type { Context } from "./context.ts";
import { printEnumObjects, printEnumTables } from "./enums.ts";
import { Exports } from "./exports.ts";
import { printExtension, printFileHandles } from "./handles.ts";
import { printService } from "./services.ts";

export interface Module {
  readonly code: string;
  /** Built on demand, since only bundlers want it. */
  sourceMap(): SourceMap;
}

/** The module of a schema. Each statement is pure, so a bundler keeps only what is used. */
export function emitModule(schema: Schema, options: ScriptOptions = {}): Module {
  const printer = new Printer();
  const linker = new Linker(schema, options);
  const exports = new Exports(schema, options.format);
  const context = { printer, linker, exports, options, entryParsers: new Map() };
  printFileHandles(schema, context);
  // Extensions and services may refer to any type, so they go last in the module. They are printed
  // first, so that the foreign types they use get queued for copying.
  const handles = { ...context, printer: new Printer() };
  for (const extension of schema.extensions.values()) printExtension(extension, handles);
  for (const service of schema.services) printService(service, handles);
  for (const type of schema.generics.values())
    if (type.kind === "enum") printEnumObjects(type, context);
  for (const type of linker.toPrint) {
    if (type.kind === "alias") continue;
    printer.gap();
    printer.from(type.schema.source, type.span, () =>
      printType(type, type.schema === schema, context),
    );
  }
  printer.gap();
  printer.append(handles.printer);
  exports.printList(printer);

  const file = new Printer();
  file.line(header(schema));
  file.gap();
  const runtime = quote(runtimeSpecifier(options, HELPERS));
  const imports =
    options.format === "cjs"
      ? ['"use strict";', `const $ = require(${runtime});`, ...linker.requireStatements()]
      : [`import * as $ from ${runtime};`, ...linker.importStatements("import")];
  for (const statement of imports) file.line(statement);
  file.gap();
  file.append(printer);
  return { code: file.text(), sourceMap: () => file.sourceMap() };
}

function printType(type: Enum | Message, isOwn: boolean, context: Context): void {
  if (type.kind === "enum") {
    if (isOwn && !type.isAnonymous) printEnumObjects(type, context);
    printEnumTables(type, context);
    return;
  }
  printImplementation(type, context);
  printJsonImplementation(type, context);
  // A copied `data` needs no tags printed here: if its code refers to them, they are queued like
  // any other enum.
  if (!isOwn) return;
  if (type.union) printEnumTables(type.union.tags, context);
  if (type.isAnonymous) return;
  context.printer.gap();
  printCodec(type, context);
  printLegacyExports(type, context);
}
