// The runtime derives a message's JSON from its table, assuming either snake_case or camelCase
// field names. This file finds the messages that need more information, so that the others add
// nothing to a bundle.

import { groupBy } from "../../model/group-by.ts";
import { memoize } from "../../model/memoize.ts";
import type { Field, Message, Schema } from "../../model/model.ts";
import { postOrder } from "../../model/post-order.ts";
import { itemOf, messagesOf } from "../../model/queries.ts";
import { jsonName, payloadName } from "../../model/spelling.ts";
import { hasOwnJsonNames, isNullValue, jsonFormOf } from "../proto-json.ts";
import { quote } from "../script.ts";

/** Whether the file's fields are named like `itemCount` more often than like `item_count`. */
export const usesCamelCase: (schema: Schema) => boolean = memoize((schema: Schema) => {
  let lead = 0;
  for (const { fields } of messagesOf(schema))
    for (const { protoName } of fields)
      lead += protoName.includes("_") ? -1 : +/[A-Z]/.test(protoName);
  return lead > 0;
});

/**
 * The entries for the fields whose .proto name or JSON key the runtime cannot derive from the
 * property.
 */
export function irregularNamesOf({ fields }: Message, isCamelCase: boolean): string[] {
  return fields.flatMap((field) => {
    const { number, protoName, property, branch } = field;
    const key = field.jsonName?.text;
    if (key !== undefined && key !== jsonName(protoName))
      return [`${number}: [${quote(protoName)}, ${quote(key)}]`];
    const name = branch?.name ?? property;
    const derived = isCamelCase ? name : payloadName(name).replace(/^_/, "");
    return derived === protoName ? [] : [`${number}: ${quote(protoName)}`];
  });
}

/**
 * Whether the field's type must be listed in `$jsonT`, because the runtime cannot derive the type's
 * JSON under this naming convention.
 */
export function needsTypeEntry(field: Field, isCamelCase: boolean): boolean {
  const { type } = itemOf(field);
  if (type.kind === "message") return exceptionsIn(type.schema, isCamelCase).has(type);
  return type.kind === "enum" && (type.isTags || isNullValue(type) || hasOwnJsonNames(type));
}

const underSnakeCase = new WeakMap<Schema, Set<Message>>();
const underCamelCase = new WeakMap<Schema, Set<Message>>();

function exceptionsIn(schema: Schema, isCamelCase: boolean): Set<Message> {
  const known = isCamelCase ? underCamelCase : underSnakeCase;
  if (!known.has(schema)) {
    // Imports go first, and without recursion, since a chain of them has no limit.
    const pending = ({ imports }: Schema): Schema[] =>
      imports.map((entry) => entry.schema).filter((each) => !known.has(each));
    for (const each of postOrder(schema, pending))
      known.set(each, findExceptions(each, isCamelCase));
  }
  return known.get(schema) as Set<Message>;
}

/** The messages whose JSON the runtime cannot derive, and those that contain one at any depth. */
function findExceptions(schema: Schema, isCamelCase: boolean): Set<Message> {
  const messages = messagesOf(schema);
  const holdsOwn = (field: Field): boolean => {
    const { type } = itemOf(field);
    return type.kind === "message" && type.schema === schema;
  };
  const found = new Set(
    messages.filter(
      (message) =>
        message.extensions.length > 0 ||
        jsonFormOf(message) ||
        message.fields.some((field) => !holdsOwn(field) && needsTypeEntry(field, isCamelCase)) ||
        irregularNamesOf(message, isCamelCase).length > 0,
    ),
  );
  const holders = groupBy(
    messages.flatMap(({ fields }) => fields.filter(holdsOwn)),
    (field) => itemOf(field).type,
  );
  for (const message of found)
    for (const { owner } of holders.get(message) ?? []) if (owner) found.add(owner);
  return found;
}
