// protoc's checks that apply only to a .proto. An .adt either lacks the construct, or avoids the
// problem by renaming.

import type { Reporter } from "../../diagnostics/diagnostic.ts";
import type { Schema } from "../../model/model.ts";
import type { FileNode } from "../../syntax/tree.ts";
import type { FeaturesOf } from "../features.ts";
import { checkSupport } from "../options/support.ts";
import { checkFields } from "./fields.ts";
import { checkGrammar } from "./grammar.ts";
import { checkEnumNames, checkFieldNames } from "./names.ts";
import { checkNamingStyle } from "./style.ts";
import { checkEnum, checkFile, checkMessage, checkVisibility } from "./types.ts";

export function checkProto(
  tree: FileNode,
  schema: Schema,
  featuresOf: FeaturesOf,
  reporter: Reporter,
): void {
  checkGrammar(tree, schema.edition, reporter);
  checkFile(schema, reporter);
  for (const type of schema.declarations.values()) {
    if (type.kind === "alias") continue;
    checkVisibility(type, featuresOf, reporter);
    if (type.kind === "enum") {
      checkEnum(type, reporter);
      checkEnumNames(type, reporter);
      for (const value of type.values) checkSupport(value, reporter);
    } else {
      checkMessage(type, reporter);
      checkFields(type.fields, schema, featuresOf, reporter);
      checkFieldNames(type, featuresOf(type), reporter);
    }
  }
  const extensions = [...schema.extensions.values()].map(({ field }) => field);
  checkFields(extensions, schema, featuresOf, reporter);
  checkNamingStyle(schema, featuresOf, reporter);
}
