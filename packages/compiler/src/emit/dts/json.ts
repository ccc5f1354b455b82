// The type `TJson`: what `TJson.encode` writes. Of the value options, only `required` changes it.

import { memoize } from "../../model/memoize.ts";
import type { Branch, Enum, Field, Message, Union, ValueType } from "../../model/model.ts";
import { isDerived, itemOf } from "../../model/queries.ts";
import type { Scalar } from "../../model/scalars.ts";
import { hasOwnJsonNames, isNullValue, jsonFormOf, jsonKeysOf } from "../proto-json.ts";
import { quote } from "../script.ts";
import { isRequiredByOption, labelOf } from "../value-options.ts";
import type { Context } from "./context.ts";
import { docOf } from "./docs.ts";
import { nameOfEnum } from "./field-types.ts";
import { factorsOutSharedFields } from "./messages.ts";

const FORM_TYPES = {
  any: "$.JsonAny",
  timestamp: "string",
  duration: "string",
  fieldMask: "string",
  struct: "$.JsonObject",
  value: "$.JsonValue",
  listValue: "$.JsonValue[]",
};

/** Prints a type alias, because an interface would not be assignable to `JsonValue`. */
export function printJsonType(message: Message, context: Context): void {
  const { printer, linker } = context;
  const head = `${linker.visibility(message)}type ${localNameOf(message, context)} =`;
  const form = formTypeOf(message);
  if (form) printer.line(`${head} ${form};`);
  else if (message.union) printUnion(head, message, message.union, context);
  // The type `{}` would accept every value but null and undefined.
  else if (message.fields.length + message.extensions.length === 0)
    printer.line(`${head} { [key: string]: never };`);
  else printer.block(`${head} {`, () => printShared(message, context), "};");
}

/** Declares the types of enum names that the file's `TJson`s have asked for. */
export function printJsonNames({ printer, jsonEnums }: Context): void {
  printer.gap();
  for (const [{ schema, span, values, isOpen }, name] of jsonEnums) {
    const names = values.map(({ protoName }) => quote(protoName));
    if (isOpen) names.push("number");
    printer.from(schema.source, span, () => printer.line(`type ${name} = ${names.join(" | ")};`));
  }
}

/** An unknown branch of an `open data` has no JSON, so every union here is closed. */
function printUnion(head: string, data: Message, union: Union, context: Context): void {
  const { printer } = context;
  const isApart = factorsOutSharedFields(data);
  const printBranch = (branch: Branch): void => {
    const { tag, payload } = branch;
    context.fromMember(data, branch, () =>
      printer.line(`${spellKey(keyOf(union.tagField, data))}: ${quote(tag.protoName)};`),
    );
    if (payload) printField(payload, data, context);
    if (!isApart) printShared(data, context);
  };
  if (isApart) printer.block(`${head} {`, () => printShared(data, context), "} & (");
  else printer.line(head);
  printer.indented(() => {
    for (const branch of union.branches) {
      const close = branch === union.branches.at(-1) && !isApart ? "  };" : "  }";
      printer.block("| {", () => printer.indented(() => printBranch(branch)), close);
    }
  });
  if (isApart) printer.line(");");
}

/** All the keys of a message, or those that the branches of a `data` share. */
function printShared(message: Message, context: Context): void {
  for (const field of writtenFieldsOf(message)) printField(field, message, context);
  if (message.extensions.length > 0)
    context.printer.line(`[extension: \`[\${string}]\`]: $.JsonValue;`);
}

const writtenFieldsOf = memoize((message: Message) =>
  message.fields.filter((field) => !isDerived(message, field)),
);

/**
 * Leaves out the field's doc comment, which the value's type has. Repeating it would double the
 * size of `TJson`.
 */
function printField(field: Field, owner: Message, context: Context): void {
  const { printer } = context;
  const key = keyOf(field, owner);
  const type = fieldTypeOf(field, context);
  // Where a key such as `toString` is left out, the object still inherits a function by that name.
  const inherited = key in {} && !key.startsWith("__") ? ` | globalThis.Object[${quote(key)}]` : "";
  context.fromMember(owner, field, () => {
    printer.docComment(docOf({ doc: [], options: field.options }));
    printer.line(
      isAlwaysWritten(field, context)
        ? `${spellKey(key)}: ${type};`
        : `${spellKey(key)}?: ${type}${inherited};`,
    );
  });
}

function isAlwaysWritten(field: Field, { options }: Context): boolean {
  const { oneof } = field;
  if (oneof) return oneof.fields.length === 1 && isRequiredByOption(oneof, options);
  return labelOf(field, options) === "required";
}

function keyOf(field: Field, owner: Message): string {
  return jsonKeysOf(owner).get(field) as string;
}

function spellKey(key: string): string {
  return /^[A-Za-z_]\w*$/.test(key) ? key : quote(key);
}

function fieldTypeOf(field: Field, context: Context): string {
  const item = itemTypeOf(itemOf(field).type, context);
  if (field.type.kind === "map") return `{ [key: string]: ${item} }`;
  return field.label === "repeated" ? `${item}[]` : item;
}

function itemTypeOf(type: ValueType, context: Context): string {
  if (type.kind === "scalar") return scalarTypeOf(type);
  if (type.kind === "enum") return enumTypeOf(type, context);
  const { linker } = context;
  const form = formTypeOf(type);
  if (form) return form;
  // Another package's declarations may be older than `TJson`, so that name cannot be imported.
  if (!linker.isPrinted(type.schema)) return `$.JsonOf<typeof ${linker.refer(type)}>`;
  return localNameOf(type, context);
}

function localNameOf(message: Message, { schema, linker }: Context): string {
  return message.schema === schema ? message.jsonCodecName : `${linker.refer(message)}$Json`;
}

/** Undefined unless the message is a well-known type with a form of its own. */
function formTypeOf(message: Message): string | undefined {
  const form = jsonFormOf(message);
  if (form !== "wrapper") return form && FORM_TYPES[form];
  const wrapped = message.fields[0]?.type;
  return wrapped?.kind === "scalar" ? scalarTypeOf(wrapped) : FORM_TYPES.value;
}

function scalarTypeOf({ script, range }: Scalar): string {
  if (script === "number") return range ? "number" : "$.JsonFloat";
  return script === "boolean" ? "boolean" : "string";
}

function enumTypeOf(type: Enum, { linker, jsonEnums }: Context): string {
  if (isNullValue(type)) return "null";
  if (!type.isTags && !hasOwnJsonNames(type)) return nameOfEnum(type, linker);
  const name = `${linker.refer((type.isTags && type.parent) || type)}$JsonName`;
  jsonEnums.set(type, name);
  return name;
}
