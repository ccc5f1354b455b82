// `$tableT`, which tells the runtime's interpreter all that it needs to read, write and check a T.

import { groupBy } from "../../model/group-by.ts";
import { memoize } from "../../model/memoize.ts";
import type { Extension, Field, Message, Oneof, Schema, Union } from "../../model/model.ts";
import { isOneof, propertiesOf, protoNameOfExtension } from "../../model/queries.ts";
import { formOf, initialOf } from "../forms.ts";
import { quote, unknownKey } from "../script.ts";
import { isRequiredByOption, isWellKnownType } from "../value-options.ts";
import { type Context, PURE } from "./context.ts";
import { hasRules } from "./rules/read-sets.ts";

export function printTable(message: Message, context: Context): void {
  const { printer, linker, exports } = context;
  const { schema, union, bodyOf } = message;
  const [before, after] = hasRules(message)
    ? [
        `${PURE} $.ruled(`,
        `, ${linker.refer(message, "$view")}, ${linker.refer(message, "$rules")})`,
      ]
    : isWellKnownType(message, "Timestamp")
      ? [`${PURE} $.timestamp(`, ")"]
      : ["", ""];
  printer.block(
    `${exports.declare("const", linker.refer(message, "$table"), schema)} = ${before}${PURE} $.message(() => [`,
    () => {
      if (union) printUnion(schema, union, context);
      for (const member of propertiesOf(message)) {
        printer.from(schema.source, member.span, () => {
          printer.docComment(member.doc);
          if (isOneof(member)) printOneof(schema, member, context);
          else printer.line(`${rowOf(member, context)},`);
        });
      }
      for (const each of checkedExtensionsOf(message))
        printer.line(
          `$.stringExtension(${each.field.number}, ${quote(protoNameOfExtension(each))}),`,
        );
    },
    `]${bodyOf ? `, ${quote(unknownKey(message))}` : ""})${after};`,
  );
}

/**
 * The message's string extensions that must be valid UTF-8. Only those in its own file are known
 * when it is printed.
 */
export function checkedExtensionsOf(message: Message): readonly Extension[] {
  return checkedExtensions(message.schema).get(message) ?? [];
}

const checkedExtensions = memoize(({ extensions }: Schema) =>
  groupBy(
    [...extensions.values()].filter(
      ({ field }) =>
        field.type.kind === "scalar" && field.type.name === "string" && !field.isLenient,
    ),
    ({ extendee }) => extendee,
  ),
);

function printUnion({ source }: Schema, { isOpen, branches }: Union, context: Context): void {
  const { printer } = context;
  printer.block(
    `$.${isOpen ? "openUnion" : "union"}([`,
    () => {
      for (const { name, doc, span, tag, payload } of branches) {
        printer.from(source, span, () => {
          printer.docComment(doc);
          const row = payload ? `, ${rowOf(payload, context)}` : "";
          printer.line(`[${tag.number}, ${quote(name)}${row}],`);
        });
      }
    },
    "]),",
  );
}

function printOneof({ source }: Schema, oneof: Oneof, { printer, linker, options }: Context): void {
  const plain = isWellKnownType(oneof.owner, "Value") ? "valueKind" : "oneof";
  printer.block(
    `$.${isRequiredByOption(oneof, options) ? "requiredOneof" : plain}(${quote(oneof.property)}, [`,
    () => {
      for (const field of oneof.fields) {
        const type = formOf(field, options).item.table(linker);
        printer.from(source, field.span, () =>
          printer.line(`[${field.number}, ${quote(field.property)}, ${type}],`),
        );
      }
    },
    "]),",
  );
}

function rowOf(field: Field, { linker, options }: Context): string {
  const { number, property, branch, isPacked } = field;
  const { label, item, map } = formOf(field, options);
  const type = item.table(linker);
  if (branch?.body) return `$.body(${number}, ${type})`;
  const head = `${number}, ${quote(property)}`;
  if (map) {
    return map.converters.reduce(
      (row, { expression, isForKeys }) =>
        `$.convertedMap(${row}, ${expression(linker)}${isForKeys ? ', "keys"' : ""})`,
      `$.${map.isObject ? "objectMap" : "map"}(${head}, ${map.key.table(linker)}, ${type})`,
    );
  }
  const isRequiredEnum = label === "required" && item.isKnown && !item.isConverted && !branch;
  const list = isPacked ? "packed" : item.readPacked ? "expanded" : "repeated";
  const row = `$.${label === "repeated" ? list : isRequiredEnum ? "requiredEnum" : label}(${head}, ${type})`;
  const hasDefault = label === "required" && field.default !== undefined;
  return hasDefault ? `$.withDefault(${row}, () => ${initialOf(field, options, linker)})` : row;
}
