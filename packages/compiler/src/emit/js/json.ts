// `$jsonT`, which tells the runtime all that JSON needs besides T's table, and the export `TJson`.

import type { Field, Message } from "../../model/model.ts";
import { itemOf, protoFullName } from "../../model/queries.ts";
import { jsonName, payloadName } from "../../model/spelling.ts";
import { declaredJsonKeyOf, hasOwnJsonNames, isNullValue, jsonFormOf } from "../proto-json.ts";
import { quote } from "../script.ts";
import { type Context, isForSpeed, PURE } from "./context.ts";

const WRAPPER_ZEROS = {
  number: "0",
  bigint: '"0"',
  boolean: "false",
  string: '""',
  Uint8Array: '""',
};

/** The message that holds an extension has no name of its own, and its field is `value`. */
export function printJsonInfo(message: Message, context: Context, isHolder = false): void {
  const { printer, linker, exports } = context;
  const types = message.fields.flatMap((field) => {
    const held = heldBy(field, context);
    return held ? [`${field.number}: ${held}`] : [];
  });
  const form = formOf(message);
  const properties = [
    `typeName: ${quote(isHolder ? "" : protoFullName(message))}`,
    `table: ${linker.refer(message, "$table")}`,
    ...(types.length > 0 ? [`types: () => ({ ${types.join(", ")} })`] : []),
    ...(isHolder ? [] : namesOf(message)),
    ...(form ? [`form: ${form}`] : []),
    ...(message.extensions.length > 0
      ? [`extensions: $.${message.isMessageSet ? "jsonItems" : "jsonExtensions"}`]
      : []),
  ];
  const head = exports.declare("const", linker.refer(message, "$json"), message.schema);
  printer.line(`${head} = { ${properties.join(", ")} };`);
}

export function printJsonCodec(message: Message, context: Context): void {
  const { printer, linker, exports } = context;
  const shortcuts = isForSpeed(context)
    ? `, ${PURE} $.jsonShortcuts(${linker.refer(message, "$toJson")}, ${linker.refer(message, "$fromJson")})`
    : "";
  printer.line(
    `${exports.declare("const", message.jsonCodecName)} = ${PURE} $.jsonCodec(${quote(message.scriptName)}, ${linker.refer(message, "$json")}${shortcuts});`,
  );
}

function heldBy(field: Field, { linker }: Context): string | undefined {
  const { type } = itemOf(field);
  if (type.kind === "message") return linker.refer(type, "$json");
  if (type.kind === "scalar") return undefined;
  if (isNullValue(type)) return "null";
  return type.isTags || hasOwnJsonNames(type)
    ? linker.refer(type, hasOwnJsonNames(type) ? "$jsonNumbers" : "$numbers")
    : undefined;
}

function formOf(message: Message): string | undefined {
  const form = jsonFormOf(message);
  if (form !== "wrapper") return form && `$.${form}Form`;
  const type = message.fields[0]?.type;
  return `${PURE} $.wrapperForm(${type?.kind === "scalar" && WRAPPER_ZEROS[type.script]})`;
}

/** The runtime derives each name from the property's, in one of two ways. This lists the exceptions. */
function namesOf({ fields }: Message): string[] {
  const exceptions = (derive: (name: string) => string): string[] =>
    fields.flatMap((field) => {
      const { number, protoName, property, branch } = field;
      const key = declaredJsonKeyOf(field);
      if (key !== jsonName(protoName)) return [`${number}: [${quote(protoName)}, ${quote(key)}]`];
      return derive(branch?.name ?? property) === protoName
        ? []
        : [`${number}: ${quote(protoName)}`];
    });
  const inSnakeCase = exceptions((name) => payloadName(name).replace(/^_/, ""));
  const inCamelCase = inSnakeCase.length > 0 ? exceptions((name) => name) : inSnakeCase;
  const isCamelCase = inCamelCase.length < inSnakeCase.length;
  const names = isCamelCase ? inCamelCase : inSnakeCase;
  return [
    ...(names.length > 0 ? [`names: { ${names.join(", ")} }`] : []),
    ...(isCamelCase ? ["isCamelCase: true"] : []),
  ];
}
