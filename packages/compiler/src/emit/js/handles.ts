// Handles are the objects that `@adtproto/runtime/reflect` takes for a file, a type or an
// extension. All are object literals, which bundlers drop when unused.

import { holderOf } from "../../model/create.ts";
import type { Extension, Message, Schema } from "../../model/model.ts";
import { importsFirst, protoFullName, protoNameOfExtension } from "../../model/queries.ts";
import { descriptorInBase64 } from "../descriptor/descriptor.ts";
import { quote, unknownKey } from "../script.ts";
import { printImplementation, printLegacyExports } from "./codecs.ts";
import { type Context, decodeCall, encodeCall, printExport } from "./context.ts";
import { printJsonInfo } from "./json.ts";

/** Prints the file's handle, after copies of the handles of the imports that have no module. */
export function printFileHandles(schema: Schema, { printer, linker, exports }: Context): void {
  for (const file of importsFirst(schema, (each) => linker.isPrinted(each))) {
    const imports = file.protoImports.map((entry) => linker.referToFile(entry.schema));
    printer.gap();
    printer.block(
      `${exports.declare("const", linker.referToFile(file), file)} = {`,
      () =>
        printer.line(
          `descriptor: "${descriptorInBase64(file)}",`,
          `imports: [${imports.join(", ")}],`,
        ),
      "};",
    );
  }
}

export function printExtension(extension: Extension, context: Context): void {
  const { printer } = context;
  const { schema, field, extendee } = extension;
  const holder = holderOf(extension);
  const printProperties = (message: Message, typeName: string): void => {
    printer.line(
      `typeName: ${quote(typeName)},`,
      // This file imports the extendee's, so its handle leads to both.
      `file: ${context.linker.referToFile(schema)},`,
      `encode: (value, options) => ${encodeCall(message, "options", context)},`,
      `decode: (bytes, options) => ${decodeCall(message, "options", context)},`,
      `$table: ${context.linker.refer(message, "$table")},`,
    );
  };
  printer.gap();
  printer.from(schema.source, field.span, () => {
    printImplementation(holder, context);
    printJsonInfo(holder, context, true);
    printer.gap();
    printExport(extension, context, (head) => {
      printer.block(
        `${head} = {`,
        () => {
          printProperties(holder, protoNameOfExtension(extension));
          printer.block(
            "extendee: {",
            () => printProperties(extendee, protoFullName(extendee)),
            "},",
          );
          printer.line(
            `number: ${field.number},`,
            `unknownKey: ${quote(unknownKey(extendee))},`,
            `isItem: ${extendee.isMessageSet},`,
            `$json: ${context.linker.refer(holder, "$json")},`,
          );
        },
        "};",
      );
    });
    printLegacyExports(holder, context);
  });
}
