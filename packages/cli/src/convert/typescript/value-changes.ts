// Warns where a value would come back from the wire in another form than TypeScript gave it.

import type { Schema } from "@adtproto/compiler/internal";
import type { Config } from "@adtproto/project/internal";
import { barePayloadOf } from "./print.ts";
import type { Context } from "./program.ts";
import type { Shape } from "./shapes.ts";
import { type Declaration, type Field, fullNameOf, type Reference } from "./tree.ts";
import type { Use } from "./use.ts";

export function reportChanges(context: Context, config: Config, shape: Shape, use: Use): void {
  const { checker, reporter } = context;
  const { at, path } = use;
  const { maps = "Map", wellKnown, int64 } = config;
  const needs = (type: string, otherwise: string, setting: string): void =>
    reporter.report("needs-option", at, type, otherwise, setting);

  if (shape.kind === "date" && wellKnown !== "native")
    needs("Date", "a Timestamp", '"wellKnown": "native"');
  if (shape.kind === "map" && shape.isRecord && maps === "Map")
    needs("record", "a Map", '"maps": "object"');
  if (shape.kind === "map" && !shape.isRecord && maps === "object")
    needs("Map", "an object", '"maps": "Map"');
  if (shape.kind === "primitive" && shape.primitive === "bigint" && int64 !== "bigint")
    needs("bigint", `a ${int64}`, '"int64": "bigint"');
  if (shape.kind === "json") {
    if (wellKnown !== "native") needs("unknown value", "a Value message", '"wellKnown": "native"');
    const change = "can be anything, but becomes a google.protobuf.Value, which holds only JSON";
    reporter.report("changed-type", at, path, change, "Give it a type if it is not JSON.");
  }
  if (shape.kind === "primitive" && shape.isWider) {
    const { InTypeAlias } = context.api.TypeFormatFlags;
    const written = checker.typeToString(
      checker.getNonNullableType(use.type),
      undefined,
      InTypeAlias,
    );
    reporter.report(
      "changed-type",
      at,
      path,
      `is ${written}, but comes back as a plain ${shape.primitive}`,
      "To keep the type, give an alias of it a converter with the types option.",
    );
  }
}

/** Only a field can have `jstype`, so it reaches neither a map's values nor a type argument. */
export function reportLostJstype(
  { reporter }: Context,
  config: Config,
  { jstype }: Reference,
  { at, path }: Use,
): void {
  const form = jstype === "JS_NUMBER" ? "number" : "string";
  if (jstype === undefined || config.int64 === form) return;
  const change = `has 64-bit integers in a map or a type argument, where each comes back as a ${config.int64}`;
  reporter.report("changed-type", at, path, change, `Set "int64": "${form}" in adtproto.json.`);
}

/** Compares each property with the name that the compiler has given its field in JavaScript. */
export function reportRenamedProperties(
  context: Context,
  schema: Schema,
  declarations: readonly Declaration[],
): void {
  const compare = (fullName: string, fields: readonly Field[]): void => {
    const message = schema.declarations.get(fullName) ?? schema.generics.get(fullName);
    if (message?.kind !== "message") return;
    const written = message.fields.filter(
      (each) => !each.branch && each !== message.union?.tagField,
    );
    for (const [index, { property, at }] of fields.entries()) {
      const generated = written[index]?.property ?? property;
      if (generated !== property)
        context.reporter.report("renamed", at, "property", property, generated);
    }
  };
  for (const declaration of declarations) {
    const { content, nested } = declaration;
    const fullName = fullNameOf(declaration);
    if (content && "fields" in content) compare(fullName, content.fields);
    for (const branch of content?.kind === "data" ? content.branches : [])
      if (!barePayloadOf(branch)) compare(`${fullName}.${branch.name}`, branch.fields);
    reportRenamedProperties(context, schema, nested);
  }
}
