// Editions express as features what proto2 and proto3 fix for a whole file. Every file is resolved
// to features here, so later phases see only their effect on each field and enum.

import { Edition, type Enum, type Field, type Message, type Schema } from "../model/model.ts";
import { contentOf, findOption, type HasOptions, optionOf, simpleValue } from "../model/options.ts";
import { isPackable } from "../model/queries.ts";

const PROTO2 = {
  field_presence: "EXPLICIT",
  enum_type: "CLOSED",
  repeated_field_encoding: "EXPANDED",
  utf8_validation: "NONE",
  message_encoding: "LENGTH_PREFIXED",
  json_format: "LEGACY_BEST_EFFORT",
  enforce_naming_style: "STYLE_LEGACY",
  default_symbol_visibility: "EXPORT_ALL",
};

/** The names of the values in descriptor.proto's `FeatureSet`. */
export type Features = Readonly<typeof PROTO2>;

/** Gives a declaration's features, including the inherited ones. */
export type FeaturesOf = (owner: HasOptions) => Features;

const EDITION_2023: Features = {
  ...PROTO2,
  enum_type: "OPEN",
  repeated_field_encoding: "PACKED",
  utf8_validation: "VERIFY",
  json_format: "ALLOW",
};

function defaultsOf({ source, edition }: Schema): Features {
  if (!source.isProto) return { ...PROTO2, utf8_validation: "VERIFY" };
  if (edition === Edition.proto2) return PROTO2;
  if (edition === Edition.proto3) return { ...EDITION_2023, field_presence: "IMPLICIT" };
  if (edition === Edition[2023]) return EDITION_2023;
  return {
    ...EDITION_2023,
    enforce_naming_style: "STYLE2024",
    default_symbol_visibility: "EXPORT_TOP_LEVEL",
  };
}

/** The features that a declaration sets itself, without the inherited ones. */
export function writtenFeatures(owner: HasOptions): HasOptions {
  return contentOf(findOption(owner, "features"));
}

/**
 * Resolves each declaration's features from its parent's, and records their effect in the model.
 */
export function applyFeatures(schema: Schema): FeaturesOf {
  const defaults = defaultsOf(schema);
  const resolved = new Map<HasOptions | undefined, Features>();
  const inherit = (owner: HasOptions, parent: HasOptions | undefined): Features => {
    if (schema.edition < Edition[2023]) return defaults;
    const own = writtenFeatures(owner).options.filter(({ field }) => !field.extension);
    const features = {
      ...(resolved.get(parent) ?? defaults),
      ...Object.fromEntries(own.map((option) => [option.field.name, simpleValue(option)])),
    };
    resolved.set(owner, features);
    return features;
  };

  inherit(schema, undefined);
  for (const type of schema.declarations.values()) {
    if (type.kind === "alias") continue;
    const features = inherit(type, type.parent ?? schema);
    type.isExported = isExported(type, features);
    if (type.kind === "enum") {
      type.isOpen = features.enum_type === "OPEN";
      for (const value of type.values) inherit(value, type);
    } else {
      for (const oneof of type.oneofs) inherit(oneof, type);
      for (const field of type.fields) applyToField(field, inherit(field, field.oneof ?? type));
    }
  }
  for (const { field, parent } of schema.extensions.values()) {
    applyToField(field, inherit(field, parent ?? schema));
  }
  for (const service of schema.services) {
    inherit(service, schema);
    for (const method of service.methods) inherit(method, service);
  }
  return (owner) => resolved.get(owner) ?? defaults;
}

function isExported({ visibility, parent }: Message | Enum, features: Features): boolean {
  if (visibility) return visibility === "export";
  const usual = features.default_symbol_visibility;
  return usual === "EXPORT_ALL" || (usual === "EXPORT_TOP_LEVEL" && parent === undefined);
}

function applyToField(field: Field, features: Features): void {
  const isMessage = field.type.kind === "message";
  if (field.label === "optional" && !field.oneof && !field.extension && !field.isProto3Optional) {
    if (features.field_presence === "LEGACY_REQUIRED") field.label = "required";
    else if (features.field_presence === "IMPLICIT" && !isMessage) field.label = "implicit";
  }
  field.isPacked =
    isPackable(field) &&
    (optionOf(field, "packed") ?? features.repeated_field_encoding === "PACKED") === true;
  field.isDelimited ||= isMessage && features.message_encoding === "DELIMITED";
  field.isLenient = features.utf8_validation === "NONE";
}
