import type { Schema } from "../../model/model.ts";
import { messagesOf, protoFileName } from "../../model/queries.ts";
import { header, oneLine, unicodeEscape } from "../header.ts";
import { Printer } from "../printer.ts";
import { printChecker, signature } from "./checker.ts";
import { printHelpers } from "./helpers.ts";

/** The text of `x.adt.h`. */
export function emitCppHeader(schema: Schema): string {
  const printer = new Printer();
  printer.line(header(schema));
  printer.gap();
  printer.line("#pragma once");
  printer.gap();
  printer.line(include(`${protoFileName(schema).replace(/\.proto$/, "")}.pb.h`));
  for (const { schema: other, modifier } of schema.protoImports) {
    if (!other.source.isBuiltIn && modifier !== "option")
      printer.line(include(`${other.source.name}.h`));
  }
  inNamespace(printer, schema, () => {
    for (const message of messagesOf(schema)) {
      if (message.doc.length > 0) printer.gap();
      printer.lineComment(message.doc);
      printer.line(`${signature(message)};`);
    }
  });
  return printer.text();
}

/** The text of `x.adt.cc`. */
export function emitCppSource(schema: Schema): string {
  const printer = new Printer();
  const messages = messagesOf(schema);
  printer.line(header(schema));
  printer.gap();
  printer.line(include(`${schema.source.name}.h`));
  printer.gap();
  printer.line(
    "// A deprecated field is checked like any other.",
    "#ifdef __GNUC__",
    '#pragma GCC diagnostic ignored "-Wdeprecated-declarations"',
    "#endif",
  );
  printer.gap();
  printHelpers(printer, schema);
  inNamespace(printer, schema, () => {
    for (const message of messages) printChecker(printer, message);
  });
  return printer.text();
}

/** A header's name has no escapes, so one that holds a quote goes in angle brackets. */
function include(name: string): string {
  const path = name.replace(/[\r\n]/g, oneLine);
  return path.includes('"')
    ? `#include <${path.replaceAll(">", unicodeEscape)}>`
    : `#include "${path}"`;
}

function inNamespace(printer: Printer, schema: Schema, print: () => void): void {
  printer.gap();
  for (const part of schema.protoPackage) printer.line(`namespace ${part} {`);
  if (schema.protoPackage.length > 0) printer.verbatim("");
  print();
  printer.gap();
  for (const part of schema.protoPackage.toReversed()) printer.line(`}  // namespace ${part}`);
}
