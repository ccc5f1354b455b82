// Makes up a value of a type as ProtoJSON, for the user to start from. It does not read the rules.

import type { Message } from "@adtproto/compiler/internal";
import type { Field, FieldType } from "./model.ts";

/** Deeper than this, a message gets only what it must have. */
const FULL_DEPTH = 2;
/** These end the example of a type that has no finite value, or only huge ones. */
const MAX_DEPTH = 20;
const MAX_FIELDS = 1000;

/** The well-known types whose JSON is not an object of their fields. */
const WELL_KNOWN = new Map<string, unknown>([
  ["Any", {}],
  ["Duration", "1.5s"],
  ["FieldMask", "name"],
  ["ListValue", [1, "text"]],
  ["Struct", { key: "text" }],
  ["Timestamp", "2000-01-01T00:00:00Z"],
  ["Value", "text"],
]);

export function exampleOf(root: Message): unknown {
  let fieldCount = 0;

  function ofType(type: FieldType, depth: number): unknown {
    switch (type.kind) {
      case "scalar":
        return { number: 1, bigint: "1", boolean: true, string: "text", Uint8Array: "AQID" }[
          type.script
        ];
      case "enum":
        return type.values[0]?.protoName;
      case "map":
        return { [`${ofType(type.key.type, depth)}`]: ofType(type.value.type, depth) };
      case "message":
        return ofMessage(type, depth);
    }
  }

  function ofMessage(message: Message, depth: number): unknown {
    const { fields, union, name, schema } = message;
    if (schema.source.isBuiltIn && WELL_KNOWN.has(name)) return WELL_KNOWN.get(name);
    if (schema.source.name === "google/protobuf/wrappers.proto" && fields[0])
      return ofType(fields[0].type, depth);
    if (depth > MAX_DEPTH || fieldCount > MAX_FIELDS) return {};
    fieldCount += fields.length;

    const isFull = depth < FULL_DEPTH;
    const branches = union?.branches ?? [];
    const branch =
      (isFull ? undefined : branches.find(({ payload }) => isShallow(payload))) ?? branches[0];
    const isWanted = (field: Field): boolean =>
      (field.branch === undefined || field.branch === branch) &&
      (field.oneof === undefined || field.oneof.fields[0] === field) &&
      (isFull || field.label === "required");
    const ofField = (field: Field): unknown => {
      if (field === union?.tagField) return branch?.tag.protoName;
      const value = ofType(field.type, depth + 1);
      return field.label === "repeated" && field.type.kind !== "map" ? [value] : value;
    };
    return Object.fromEntries(
      fields.filter(isWanted).map((field) => [field.protoName, ofField(field)]),
    );
  }

  return ofMessage(root, 0);
}

/** Whether a branch with this payload ends a recursion: it needs no other `data`. */
function isShallow(payload: Field | undefined): boolean {
  const needsMessage = ({ label, type }: Field): boolean =>
    label === "required" && type.kind === "message";
  if (payload === undefined || !needsMessage(payload)) return true;
  return payload.type.kind === "message" && !payload.type.fields.some(needsMessage);
}
