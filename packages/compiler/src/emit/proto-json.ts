// What ProtoJSON makes of a schema. The module and its declarations both go by this.

import { memoize } from "../model/memoize.ts";
import type { Enum, Field, Message } from "../model/model.ts";
import { itemOf } from "../model/queries.ts";
import { jsonName } from "../model/spelling.ts";
import { isWellKnownType, isWrapper } from "./value-options.ts";

/** The well-known types that are no object of their fields. */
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

/** Whether JSON, which has the names of the .proto, has others than JavaScript. */
export const hasOwnJsonNames: (type: Enum) => boolean = memoize(({ values }: Enum) =>
  values.some(({ name, protoName }) => name !== protoName),
);

/** As the descriptor has it. */
export function declaredJsonKeyOf(field: Field): string {
  return field.jsonName?.text ?? jsonName(field.protoName);
}

/** proto2 lets `foo_bar` and `fooBar` have one JSON name. The other then goes by its own. */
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
