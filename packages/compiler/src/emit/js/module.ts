import { groupBy } from "../../model/group-by.ts";
import type { Enum, Field, Message, Schema } from "../../model/model.ts";
import { protoFullName } from "../../model/queries.ts";
import { header } from "../header.ts";
import { Linker } from "../linker.ts";
import { Printer, type SourceMap } from "../printer.ts";
import {
  filledFields,
  filledFieldsOfBranch,
  quote,
  runtimeSpecifier,
  type ScriptOptions,
} from "../script.ts";
import {
  type Context,
  literalKey,
  namesOf,
  numbersOf,
  PURE,
  printExport,
  readerOf,
} from "./context.ts";
import { Exports } from "./exports.ts";
import { printExtension, printFileHandles, printSchemaHandle } from "./handles.ts";
import { initialOf } from "./literals.ts";
import { printReader } from "./readers.ts";
import { printService } from "./services.ts";
import { printWriter } from "./writers.ts";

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
  const context = { printer, linker, exports, options };
  printFileHandles(schema, context);
  // Extensions and services may name any type, so these stand last. They are printed first, to queue what they copy.
  const handles = { ...context, printer: new Printer() };
  for (const extension of schema.extensions.values()) printExtension(extension, handles);
  for (const service of schema.services) printService(service, handles);
  for (const type of linker.toPrint) {
    if (type.kind === "alias") continue;
    printer.gap();
    printer.from(type.schema.source, type.span, () => {
      if (type.kind === "enum") printEnum(type, schema, context);
      else printMessage(type, schema, context);
    });
  }
  printer.gap();
  printer.append(handles.printer);
  exports.printList(printer);

  const file = new Printer();
  file.line(header(schema));
  file.gap();
  const runtime = quote(runtimeSpecifier(options));
  const imports =
    options.format === "cjs"
      ? ['"use strict";', `const $ = require(${runtime});`, ...linker.requireStatements()]
      : [`import * as $ from ${runtime};`, ...linker.importStatements("import")];
  for (const statement of imports) file.line(statement);
  file.gap();
  file.append(printer);
  return { code: file.text(), sourceMap: () => file.sourceMap() };
}

function printEnum(type: Enum, schema: Schema, context: Context): void {
  const { printer } = context;
  if (type.schema === schema) {
    printExport(type, context, (head) => {
      printer.block(
        `${head} = {`,
        () => {
          for (const { name, doc } of type.values) {
            printer.docComment(doc);
            printer.line(`${literalKey(name)}: ${quote(name)},`);
          }
        },
        "};",
      );
    });
  }
  printTables(type, context);
}

function printTables(type: Enum, context: Context): void {
  const { printer, exports } = context;
  const head = (name: string): string => exports.declare("const", name, type.schema);
  // Of two aliases, the first is the number's name.
  const names = [...groupBy(type.values, ({ number }) => number)].map(
    ([number, [first]]) => [number, quote(`${first?.name}`)] as const,
  );
  const table = names.every(([number], at) => number === at)
    ? `[${names.map(([, name]) => name).join(", ")}]`
    : `{ ${names.map(([number, name]) => `${number < 0 ? `"${number}"` : number}: ${name}`).join(", ")} }`;
  const numbers = type.values.map(({ name, number }) => `${literalKey(name)}: ${number}`);
  printer.gap();
  printer.line(
    `${head(namesOf(type, context))} = ${table};`,
    `${head(numbersOf(type, context))} = { __proto__: null, ${numbers.join(", ")} };`,
  );
}

function printMessage(message: Message, schema: Schema, context: Context): void {
  // A copied `data` mentions its tags, and that queues them to be copied like any other enum.
  if (message.schema === schema) {
    printCodec(message, context);
    if (message.union) printTables(message.union.tags, context);
  }
  context.printer.gap();
  printReader(message, context);
  context.printer.gap();
  printWriter(message, context);
}

function printCodec(message: Message, context: Context): void {
  const { printer, linker, exports } = context;
  const { encodeName, decodeName } = message;
  const name = quote(message.scriptName);
  const write = linker.refer(message, "$write");
  printExport(message, context, (head) => {
    const call = `${head} = ${PURE} $.codec(${name}, ${quote(protoFullName(message))}, ${encodeName}, ${decodeName}, ${write}`;
    const fills = fillStatements(message, context);
    if (fills.length === 0) printer.line(`${call});`);
    else
      printer.block(
        `${call}, (value) => {`,
        () => {
          for (const fill of fills) printer.line(fill);
        },
        "});",
      );
  });
  printer.gap();
  printer.block(`${exports.declare("function", encodeName)}(value, options) {`, () => {
    printer.line(`return $.encode(${name}, ${write}, value, options);`);
  });
  printer.gap();
  printer.block(`${exports.declare("function", decodeName)}(bytes, options) {`, () => {
    printer.line(`return $.decode(${name}, ${readerOf(message, context)}, bytes, options);`);
  });
  printer.gap();
  printSchemaHandle(message, context);
}

/** What `create` does to its copy of the argument. */
function fillStatements(message: Message, { options }: Context): string[] {
  const fill = (field: Field): string =>
    `value.${field.property} ??= ${initialOf(field, options)};`;
  const ofBranches = (message.union?.branches ?? []).flatMap((branch) =>
    filledFieldsOfBranch(branch).map(
      (field) => `if (value.type === ${quote(branch.name)}) ${fill(field)}`,
    ),
  );
  return [...ofBranches, ...filledFields(message).map(fill)];
}
