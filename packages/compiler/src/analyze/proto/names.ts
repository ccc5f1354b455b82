// Names that differ in a .proto, but not in JSON or in some language's generated code.

import type { Reporter } from "../../diagnostics/diagnostic.ts";
import { Edition, type Enum, type Field, type Message } from "../../model/model.ts";
import { type HasOptions, optionOf } from "../../model/options.ts";
import { nameSyntheticOneofs } from "../../model/queries.ts";
import { bareValueName, jsonName, lowerCamelCase } from "../../model/spelling.ts";
import type { Features } from "../features.ts";
import { checkUnreserved, effectiveJsonName, forEachDuplicate } from "../names.ts";

export function checkEnumNames(type: Enum, reporter: Reporter): void {
  checkUnreserved(type, type.values, reporter);
  const isTolerated = toleratesConflicts(type) && type.schema.edition === Edition.proto2;
  forEachDuplicate(
    type.values,
    ({ name }) => bareValueName(type.name, name),
    (first, second, name) => {
      if (first.name === second.name || first.number === second.number) return;
      const code = isTolerated ? "similar-names" : "property-conflict";
      reporter.report(code, second.span, first.name, second.name, name, "some languages");
    },
  );
}

export function checkFieldNames(message: Message, features: Features, reporter: Reporter): void {
  checkUnreserved(message, message.fields, reporter);
  checkSyntheticOneofs(message, reporter);
  const reported = new Set<Field>();
  const isCustom = (field: Field): boolean => effectiveJsonName(field) !== jsonName(field.name);
  const report = (first: Field, second: Field, name: string, isError: boolean): void => {
    if (first.name === second.name || (reported.has(second) && !isError)) return;
    reported.add(second);
    const code = isError ? "property-conflict" : "similar-names";
    reporter.report(code, second.span, first.name, second.name, `"${name}"`, "JSON");
  };
  if (!toleratesConflicts(message)) {
    const isStrict = features.json_format === "ALLOW";
    forEachDuplicate(
      message.fields,
      ({ name }) => jsonName(name),
      (first, second, name) => report(first, second, name, isStrict),
    );
    forEachDuplicate(message.fields, effectiveJsonName, (first, second, name) => {
      const customs = [first, second].filter(isCustom).length;
      if (customs > 0) report(first, second, name, isStrict || customs === 2);
    });
  }
  // protoc accepts names that collide only in JavaScript, so this is a warning and the later one
  // gets a `$`.
  forEachDuplicate(
    message.fields.filter((field) => !reported.has(field)),
    ({ name }) => lowerCamelCase(name),
    (first, second, name) => {
      if (first.name === second.name) return;
      const where = `JavaScript, so the second is ${name}$`;
      reporter.report("similar-names", second.span, first.name, second.name, name, where);
    },
  );
}

/**
 * protoc renames a synthetic oneof to avoid fields and oneofs, but not to avoid other declarations.
 */
function checkSyntheticOneofs(message: Message, reporter: Reporter): void {
  const { declarations, members } = message.schema;
  for (const [field, name] of nameSyntheticOneofs(message)) {
    const fullName = `${message.fullName}.${name}`;
    const other = declarations.get(fullName) ?? members.get(fullName);
    const where = `for the oneof that protobuf makes of the optional field ${field.name}`;
    if (other) reporter.report("duplicate-name", other.span, name, where);
  }
}

function toleratesConflicts(type: HasOptions): boolean {
  return optionOf(type, "deprecated_legacy_json_field_conflicts") === true;
}
