import type { Reporter } from "../../diagnostics/diagnostic.ts";
import { Edition, type Field, type Option, type Schema } from "../../model/model.ts";
import { findOption, simpleValue } from "../../model/options.ts";
import { isMap, isPackable, itemOf } from "../../model/queries.ts";
import { UNRESOLVED } from "../../model/scalars.ts";
import { type FeaturesOf, writtenFeatures } from "../features.ts";
import { editionName } from "../file.ts";
import { checkSupport } from "../options/support.ts";

export function checkFields(
  fields: Field[],
  schema: Schema,
  featuresOf: FeaturesOf,
  reporter: Reporter,
): void {
  for (const field of fields) {
    const { type } = itemOf(field);
    if (type === UNRESOLVED) continue;
    checkSupport(field, reporter);
    // A field without presence reads as 0 when absent, which a closed enum may not have. A map's
    // value follows the inherited `field_presence`.
    const isImplicit = isMap(field)
      ? featuresOf(field).field_presence === "IMPLICIT"
      : field.label === "implicit";
    const needsOpenEnum = schema.edition === Edition.proto3 || isImplicit;
    if (type.kind === "enum" && !type.isOpen && needsOpenEnum) {
      const user = schema.edition === Edition.proto3 ? "proto3" : "a field without presence";
      const problem = `${type.name} is a closed enum, which ${user} cannot use`;
      reporter.report("invalid-enum", field.span, problem, "Wrap it in a message of its own file.");
    }
    if (schema.edition < Edition[2023]) continue;
    checkReplacedOptions(field, schema.edition, reporter);
    for (const option of writtenFeatures(field).options) {
      const problem = !option.field.extension && findFeatureProblem(field, option);
      if (problem)
        reporter.report("invalid-option", option.span, option.field.name, problem, "Remove it.");
    }
    const isInherited = findOption(writtenFeatures(field), "field_presence") === undefined;
    if (field.extension && isInherited && featuresOf(field).field_presence === "LEGACY_REQUIRED") {
      reporter.report("invalid-label", field.span, "an extension", "required");
    }
  }
}

function checkReplacedOptions(field: Field, edition: number, reporter: Reporter): void {
  const refuse = (name: string, feature: string): void => {
    const option = findOption(field, name);
    const help = `Use features.${feature}.`;
    if (option) reporter.report("wrong-edition", option.span, name, editionName(edition), help);
  };
  refuse("packed", "repeated_field_encoding");
  if (edition >= Edition[2024]) refuse("ctype", "(pb.cpp).string_type");
}

function findFeatureProblem(field: Field, option: Option): string | false {
  const { type } = field;
  const value = simpleValue(option);
  const isRepeated = field.label === "repeated";
  switch (option.field.name) {
    case "field_presence":
      if (field.oneof || field.extension || isRepeated)
        return "does not apply to a list, a map, an extension or a oneof's member";
      return type.kind === "message" && value === "IMPLICIT" && "cannot be IMPLICIT for a message";
    case "repeated_field_encoding":
      if (!isRepeated) return "applies only to repeated fields";
      return (
        value === "PACKED" &&
        !isPackable(field) &&
        "can be PACKED only for numbers, bools and enums"
      );
    case "utf8_validation": {
      const types = type.kind === "map" ? [type.key.type, type.value.type] : [type];
      const hasText = types.some((each) => each.kind === "scalar" && each.name === "string");
      return !hasText && "applies only to strings";
    }
    case "message_encoding":
      return type.kind !== "message" && "applies only to messages";
    default:
      return false;
  }
}
