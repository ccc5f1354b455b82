import type { Reporter } from "../../diagnostics/diagnostic.ts";
import {
  Edition,
  type Enum,
  MAX_FIELD_NUMBER,
  MAX_PROTO_DEPTH,
  type Message,
  type Schema,
} from "../../model/model.ts";
import { findOption, optionOf } from "../../model/options.ts";
import { isMap } from "../../model/queries.ts";
import { type FeaturesOf, writtenFeatures } from "../features.ts";
import { editionName } from "../file.ts";
import { reject } from "../options/conflicts.ts";

export function checkFile(schema: Schema, reporter: Reporter): void {
  const features = writtenFeatures(schema);
  const presence = findOption(features, "field_presence");
  if (presence && optionOf(features, "field_presence") === "LEGACY_REQUIRED") {
    reject(presence, "cannot be LEGACY_REQUIRED for a whole file", reporter);
  }
  const utf8 = findOption(schema, "java_string_check_utf8");
  if (utf8?.value === true && schema.edition >= Edition[2023]) {
    const help = "Use features.(pb.java).utf8_validation.";
    reporter.report("wrong-edition", utf8.span, utf8.field.name, editionName(schema.edition), help);
  }
}

export function checkEnum({ name, isOpen, values: [first] }: Enum, reporter: Reporter): void {
  if (!isOpen || !first?.number) return;
  const help = `Put a value such as ${name.toUpperCase()}_UNSPECIFIED = 0 first.`;
  reporter.report("invalid-enum", first.explicitNumber, "an open enum must start with 0", help);
}

export function checkMessage(message: Message, reporter: Reporter): void {
  const { edition } = message.schema;
  let depth = 1;
  for (let outer = message.parent; outer; outer = outer.parent) depth++;
  if (depth === MAX_PROTO_DEPTH + 1 || (depth === MAX_PROTO_DEPTH && message.fields.some(isMap))) {
    reporter.report("nesting-too-deep", message.span, MAX_PROTO_DEPTH);
  }
  const mapEntry = findOption(message, "map_entry");
  if (mapEntry) reject(mapEntry, "is only for the messages that map<K, V> makes", reporter);
  const messageSet = message.isMessageSet
    ? findOption(message, "message_set_wire_format")
    : undefined;
  if (messageSet && edition === Edition.proto3) {
    reporter.report("wrong-edition", messageSet.span, "a MessageSet", "proto3", "Use proto2.");
  } else if (messageSet && message.fields.length > 0) {
    reject(messageSet, "is for messages that have extensions and no fields", reporter);
  }
}

export function checkVisibility(
  type: Message | Enum,
  featuresOf: FeaturesOf,
  reporter: Reporter,
): void {
  const { parent, visibility } = type;
  if (!parent || visibility !== "export" || featuresOf(type).default_symbol_visibility !== "STRICT")
    return;
  // A message that can never have a field only serves as a scope for the values of its enums.
  const isNamespace =
    !parent.parent &&
    !parent.isExported &&
    parent.reserved.some(({ from, to }) => from === 1 && to === MAX_FIELD_NUMBER);
  if (type.kind !== "enum" || !isNamespace)
    reporter.report("invalid-visibility", type.span, type.name);
}
