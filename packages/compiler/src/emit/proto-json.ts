// The ProtoJSON mapping of a schema, shared by the module and its declarations.

import { memoize } from "../model/memoize.ts";
import type { Enum, Field, Message } from "../model/model.ts";
import { itemOf } from "../model/queries.ts";
import { jsonName } from "../model/spelling.ts";
import { isWellKnownType, isWrapper } from "./value-options.ts";

/** The well-known types whose JSON is not an object of their fields. */
export type JsonForm =
  "any" | "timestamp" | "duration" | "fieldMask" | "struct" | "value" | "listValue" | "wrapper";

const FORMS = new Map<string, JsonForm>([
  ["Any", "any"],
  ["Timestamp", "timestamp"],
  ["Duration", "duration"],
  ["FieldMask", "fieldMask"],
  ["Struct", "struct"],
  ["Value", "value"],
  ["ListValue", "listValue"],
]);

export function jsonFormOf(message: Message): JsonForm | undefined {
  if (isWrapper(message)) return "wrapper";
  return isWellKnownType(message, message.name) ? FORMS.get(message.name) : undefined;
}

export function isNullValue({ fullName, schema }: Enum): boolean {
  return fullName === "google.protobuf.NullValue" && schema.source.isProto;
}

/** Whether null is one of the field's values, and does not stand for its absence. */
export function takesNull(field: Field): boolean {
  const { type } = itemOf(field);
  return type.kind === "enum"
    ? isNullValue(type)
    : type.kind === "message" && jsonFormOf(type) === "value";
}

/**
 * Whether any value has another name in JSON, which uses the .proto's names, than in JavaScript.
 */
export const hasOwnJsonNames: (type: Enum) => boolean = memoize(({ values }: Enum) =>
  values.some(({ name, protoName }) => name !== protoName),
);

/** The field's `json_name` as the descriptor has it, which may not be unique. */
export function declaredJsonKeyOf(field: Field): string {
  return field.jsonName?.text ?? jsonName(field.protoName);
}

/**
 * The JSON key of each field. proto2 lets `foo_bar` and `fooBar` have the same JSON name, and one
 * of them then uses its .proto name instead.
 */
export const jsonKeysOf: (message: Message) => ReadonlyMap<Field, string> = memoize(
  ({ fields }: Message) => {
    const keys = new Map(fields.map((field) => [field, declaredJsonKeyOf(field)]));
    const taken = new Set<string>();
    for (const [{ protoName }, key] of keys) if (key === protoName) taken.add(key);
    for (const field of fields.toSorted((first, second) => first.number - second.number)) {
      if (taken.has(`${keys.get(field)}`)) keys.set(field, field.protoName);
      taken.add(`${keys.get(field)}`);
    }
    return keys;
  },
);
