import {
  createFileRegistry,
  type DescField,
  type DescMessage,
  fromBinary,
  fromJsonString,
  type Registry,
  toBinary,
  toJsonString,
} from "@bufbuild/protobuf";
import { isReflectMessage, type ReflectMessage, reflect } from "@bufbuild/protobuf/reflect";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import type { Case } from "./cases.ts";
import { describeAll } from "./libraries.ts";

function describe({ project, type }: Case): { description: DescMessage; registry: Registry } {
  const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, describeAll(project)));
  const description = registry.getMessage(type);
  if (description === undefined) throw new Error(`${project.schemas} has no message ${type}`);
  return { description, registry };
}

/** The same case in ProtoJSON, as protobuf-es writes it. That has no place for unknown fields. */
export function inJson(subject: Case): Case {
  const { description, registry } = describe(subject);
  const messages = subject.messages.map((bytes) =>
    Buffer.from(toJsonString(description, fromBinary(description, bytes), { registry })),
  );
  return { ...subject, messages, isText: true };
}

/**
 * Gives the data in a message of the case's type, for comparing. Some peers leave a default out
 * although the field has presence, or write one that was absent, so that makes no difference.
 */
export function meaningIn(subject: Case): (message: Buffer) => unknown {
  const { description, registry } = describe(subject);
  return (message) => {
    // Text goes through bytes, so that two spellings of one float are the same.
    const bytes = subject.isText
      ? toBinary(description, fromJsonString(description, message.toString(), { registry }))
      : message;
    return dataOf(reflect(description, fromBinary(description, bytes)));
  };
}

function dataOf(value: unknown): unknown {
  if (value instanceof Uint8Array) return Buffer.from(value).toString("hex");
  return isReflectMessage(value) ? value.fields.map((field) => dataOfField(value, field)) : value;
}

function dataOfField(message: ReflectMessage, field: DescField): unknown {
  if (field.fieldKind === "list") return Array.from(message.get(field), dataOf);
  if (field.fieldKind === "map")
    return new Map(Array.from(message.get(field), ([key, item]) => [key, dataOf(item)]));
  const isAbsent = field.fieldKind === "message" && !message.isSet(field);
  return isAbsent ? undefined : dataOf(message.get(field));
}
