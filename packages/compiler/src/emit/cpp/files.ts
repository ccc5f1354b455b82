import { HELPER_NAMESPACE } from "../../lower/symbols.ts";
import type { Schema } from "../../model/model.ts";
import { messagesOf, protoFileName } from "../../model/queries.ts";
import { header, oneLine } from "../header.ts";
import { Printer } from "../printer.ts";
import { holdsText, printChecker, signature } from "./checker.ts";

/** proto2's C++ parser lets invalid UTF-8 through, and JavaScript's decoder does not. */
const IS_UTF8 = `namespace ${HELPER_NAMESPACE} {

static bool is_utf8(const ::std::string& text) {
  for (auto at = text.begin(); at != text.end();) {
    const unsigned lead = static_cast<unsigned char>(*at++);
    if (lead < 0x80) continue;
    if (lead < 0xC2 || lead > 0xF4) return false;
    // These bounds on the second byte rule out overlong forms, surrogates and all past U+10FFFF.
    unsigned low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    unsigned high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    for (int rest = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3; rest > 0; rest--) {
      if (at == text.end()) return false;
      const unsigned next = static_cast<unsigned char>(*at++);
      if (next < low || next > high) return false;
      low = 0x80;
      high = 0xBF;
    }
  }
  return true;
}

}  // namespace ${HELPER_NAMESPACE}`;

/** The text of `x.adt.h`. */
export function emitCppHeader(schema: Schema): string {
  const printer = new Printer();
  printer.line(header(schema));
  printer.gap();
  printer.line("#pragma once");
  printer.gap();
  printer.line(include(protoFileName(schema).replace(/proto$/, "pb.h")));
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
  if (messages.some((message) => message.fields.some((field) => holdsText(field, schema)))) {
    for (const line of IS_UTF8.split("\n")) printer.verbatim(line);
  }
  inNamespace(printer, schema, () => {
    for (const message of messages) printChecker(printer, message);
  });
  return printer.text();
}

/** A header's name has no escapes, so one that holds a quote goes in angle brackets. */
function include(name: string): string {
  const path = name.replace(/[\r\n]/g, oneLine);
  return path.includes('"') ? `#include <${path}>` : `#include "${path}"`;
}

function inNamespace(printer: Printer, schema: Schema, print: () => void): void {
  printer.gap();
  for (const part of schema.protoPackage) printer.line(`namespace ${part} {`);
  if (schema.protoPackage.length > 0) printer.verbatim("");
  print();
  printer.gap();
  for (const part of schema.protoPackage.toReversed()) printer.line(`}  // namespace ${part}`);
}
