// `$jsonT`, which tells the runtime all that JSON needs besides T's table, and the export `TJson`.

import type { Enum, Field, Message } from "../../model/model.ts";
import { itemOf, protoFullName } from "../../model/queries.ts";
import { hasOwnJsonNames, isNullValue, jsonFormOf } from "../proto-json.ts";
import { quote } from "../script.ts";
import { type Context, isForSpeed, PURE } from "./context.ts";
import { irregularNamesOf, needsTypeEntry, usesCamelCase } from "./json-exceptions.ts";

const WRAPPER_ZEROS = {
  number: "0",
  bigint: '"0"',
  boolean: "false",
  string: '""',
  Uint8Array: '""',
};

/**
 * `isHolder` marks the synthetic message of an extension. The name of its one field, `value`, never
 * appears in JSON.
 */
export function printJsonInfo(message: Message, context: Context, isHolder = false): void {
  const { printer, linker, exports } = context;
  const { schema, extensions, isMessageSet } = message;
  const isCamelCase = usesCamelCase(schema);
  const types = message.fields
    .filter((field) => needsTypeEntry(field, isCamelCase))
    .map((field) => `${field.number}: ${heldBy(field, context)}`);
  const names = isHolder ? [] : irregularNamesOf(message, isCamelCase);
  const form = formOf(message);
  const properties = [
    `table: ${linker.refer(message, "$table")}`,
    types.length > 0 && `types: () => ({ ${types.join(", ")} })`,
    names.length > 0 && `names: { ${names.join(", ")} }`,
    isCamelCase && "isCamelCase: true",
    form && `form: ${form}`,
    extensions.length > 0 &&
      `extensions: ${PURE} $.jsonExtensions(${quote(protoFullName(message))}${isMessageSet ? ", true" : ""})`,
  ];
  const head = exports.declare("const", linker.refer(message, "$json"), schema);
  printer.line(`${head} = { ${properties.filter(Boolean).join(", ")} };`);
}

export function printJsonCodec(message: Message, context: Context): void {
  const { printer, linker, exports } = context;
  const shortcuts = isForSpeed(context)
    ? `, ${PURE} $.jsonShortcuts(${linker.refer(message, "$toJson")}, ${linker.refer(message, "$fromJson")})`
    : "";
  printer.line(
    `${exports.declare("const", message.jsonCodecName)} = ${PURE} $.jsonCodec(${quote(message.scriptName)}, ${quote(protoFullName(message))}, ${linker.refer(message, "$json")}${shortcuts});`,
  );
}

function heldBy(field: Field, { linker }: Context): string {
  const type = itemOf(field).type as Enum | Message;
  if (type.kind === "message") return linker.refer(type, "$json");
  return isNullValue(type)
    ? "null"
    : linker.refer(type, hasOwnJsonNames(type) ? "$jsonNumbers" : "$numbers");
}

function formOf(message: Message): string | undefined {
  const form = jsonFormOf(message);
  if (form !== "wrapper") return form && `$.${form}Form`;
  const type = message.fields[0]?.type;
  return `${PURE} $.wrapperForm(${type?.kind === "scalar" && WRAPPER_ZEROS[type.script]})`;
}
