// Prints the code and the exports of one message.

import type { Field, Message } from "../../model/model.ts";
import { protoFullName } from "../../model/queries.ts";
import { initialOf } from "../forms.ts";
import { filledFields, filledFieldsOfBranch, quote } from "../script.ts";
import { isWellKnownType } from "../value-options.ts";
import { type Context, decodeCall, encodeCall, isForSpeed, PURE, printExport } from "./context.ts";
import { printJsonCodec, printJsonInfo } from "./json.ts";
import { printJsonReader } from "./json-readers.ts";
import { printJsonWriter } from "./json-writers.ts";
import { printParser } from "./parsers.ts";
import { hasRules } from "./rules/read-sets.ts";
import { printRules } from "./rules/rules.ts";
import { printView } from "./rules/views.ts";
import { printSerializer } from "./serializers.ts";
import { printTable } from "./tables.ts";

/**
 * Prints the code that reads and writes the message. A message copied in from another schema gets
 * this, but no exports.
 */
export function printImplementation(message: Message, context: Context): void {
  const parts = [
    printTable,
    ...(hasRules(message) ? [printView, printRules] : []),
    ...(isForSpeed(context) ? [printParser, printSerializer] : []),
  ];
  for (const print of parts) {
    context.printer.gap();
    print(message, context);
  }
}

/** Prints the code that reads and writes the message's JSON. */
export function printJsonImplementation(message: Message, context: Context): void {
  const parts = isForSpeed(context)
    ? [printJsonInfo, printJsonWriter, printJsonReader]
    : [printJsonInfo];
  for (const print of parts) {
    context.printer.gap();
    print(message, context);
  }
}

/** The exports that users call. */
export function printCodec(message: Message, context: Context): void {
  const { printer, linker, exports } = context;
  const { scriptName, encodeName, decodeName, schemaName } = message;
  const typeName = quote(protoFullName(message));
  const table = linker.refer(message, "$table");
  const accepts = isForSpeed(context)
    ? `(value) => $.accepts(${linker.refer(message, "$serialize")}, value)`
    : undefined;
  const defaults = defaultsOf(message, context);
  const rest = (defaults ? [accepts ?? "undefined", defaults] : accepts ? [accepts] : []).join(
    ", ",
  );
  printExport(message, context, (head) => {
    const call = `${head} = ${PURE} $.tableCodec(${quote(scriptName)}, ${typeName}, ${encodeName}, ${decodeName}, ${table}`;
    const fills = fillStatements(message, context);
    const printFills = (): void => {
      for (const fill of fills) printer.line(fill);
    };
    if (fills.length > 0)
      printer.block(`${call}, (value) => {`, printFills, `}${rest && `, ${rest}`});`);
    else printer.line(`${call}${rest && `, undefined, ${rest}`});`);
  });
  printer.line(
    `${exports.declare("function", encodeName)}(value, options) { return ${encodeCall(message, "options", context)}; }`,
    `${exports.declare("function", decodeName)}(bytes, options) { return ${decodeCall(message, "options", context)}; }`,
    `${exports.declare("const", schemaName)} = { typeName: ${typeName}, file: ${linker.referToFile(message.schema)}, encode: ${encodeName}, decode: ${decodeName}, $table: ${table} };`,
  );
  printJsonCodec(message, context);
}

/** A module of format version 1 that imports this one calls `$readT` and `$writeT`. */
export function printLegacyExports(message: Message, { printer, linker, exports }: Context): void {
  const table = linker.refer(message, "$table");
  const head = (prefix: string): string => exports.declare("const", linker.refer(message, prefix));
  printer.line(
    `${head("$read")} = (...args) => ${table}.readAt(...args);`,
    `${head("$write")} = (...args) => ${table}.write(...args);`,
  );
}

/** The statements by which `create` fills in its copy of the argument. */
function fillStatements(message: Message, { options, linker }: Context): string[] {
  const fill = (field: Field): string =>
    `value.${field.property} ??= ${initialOf(field, options, linker)};`;
  const ofBranches = (message.union?.branches ?? []).flatMap((branch) =>
    filledFieldsOfBranch(branch).map(
      (field) => `if (value.type === ${quote(branch.name)}) ${fill(field)}`,
    ),
  );
  // An empty `Value` needs its oneof's key, or `encode` would mistake it for plain JSON.
  const ofValue = isWellKnownType(message, "Value")
    ? [`if (Object.keys(value).length === 0) value.${message.oneofs[0]?.property} = undefined;`]
    : [];
  return [...ofValue, ...ofBranches, ...filledFields(message).map(fill)];
}

/** A function that gives the declared defaults by property, if there are any. */
function defaultsOf(message: Message, { options, linker }: Context): string | undefined {
  const entries = filledFields(message)
    .filter((field) => field.default !== undefined)
    .map((field) => `${field.property}: ${initialOf(field, options, linker)}`);
  return entries.length > 0 ? `() => ({ ${entries.join(", ")} })` : undefined;
}
