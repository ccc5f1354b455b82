// Translates fields. An .adt field states with a label or an option what a .proto leaves to its
// syntax or features.

import { protoDefault } from "../emit/proto/literals.ts";
import { scopeName } from "../model/create.ts";
import type { Field, Schema, TypeUse } from "../model/model.ts";
import { findOption } from "../model/options.ts";
import { bySourceOrder, messagesOf } from "../model/queries.ts";
import { jsonName } from "../model/spelling.ts";
import type { Name, Node, TypeNode } from "../syntax/tree.ts";
import type { Context } from "./context.ts";
import type { Part } from "./draft.ts";
import { bracketed, type OptionList, translateOptions } from "./options.ts";

/** All the fields and extensions of a file, in source order. */
export function fieldsIn(schema: Schema): Field[] {
  const extensions = [...schema.extensions.values()].map(({ field }) => field);
  return [...messagesOf(schema).flatMap(({ fields }) => fields), ...extensions].sort(bySourceOrder);
}

function fieldOf({ name }: Node<"field">, { fields }: Context): Field {
  return fields.get(name.start) as Field;
}

export function translateField(node: Node<"field">, context: Context): void {
  const field = fieldOf(node, context);
  const { items, comments, isChanged } = translateTypeAndOptions(node, context);
  const hasLabel = !field.oneof && field.type.kind !== "map";
  const label =
    hasLabel && !node.label ? `${field.label === "required" ? "required" : "optional"} ` : "";
  if (label === "" && !isChanged) return;
  if (!isChanged) {
    context.draft.replace(node, label, node);
    return;
  }
  const head = { start: node.start, end: (node.number ?? node.name).end };
  context.draft.replace(node, comments, label, head, bracketed(items), ";");
}

/** Translates a field's type and options. Plain fields and branch payloads both use it. */
export function translateTypeAndOptions(
  node: Node<"field">,
  context: Context,
): Omit<OptionList, "items"> & { readonly items: Part[] } {
  const field = fieldOf(node, context);
  const scope = scopeName(context.schema, field.owner ?? field.extension?.parent);
  translateType(node.type, field.type, scope, context);

  const written = node.options.find(({ name }) => name.text === "default")?.value;
  const newDefault = written && respellDefault(field, context);
  if (newDefault) context.draft.replace(written, newDefault);

  const list = translateOptions(node.options, "field", context, field);
  const added = [
    ...(field.isPacked && !findOption(field, "packed") ? ["packed = true"] : []),
    ...(context.renamed.has(field) ? [`json_name = "${jsonName(field.name)}"`] : []),
  ];
  return {
    ...list,
    items: [...added, ...list.items],
    isChanged: list.isChanged || added.length > 0,
  };
}

/**
 * The default's new spelling, if it needs one: a tag takes its branch's name, and a number too
 * large for its type becomes `inf`.
 */
function respellDefault(
  { default: value, type }: Field,
  { branchNames }: Context,
): string | undefined {
  if (typeof value === "object") return "name" in value ? branchNames.get(value) : undefined;
  if (typeof value !== "number" || type.kind !== "scalar") return undefined;
  const rounded = type.name === "float" ? Math.fround(value) : value;
  return Math.abs(rounded) === Infinity ? protoDefault(rounded) : undefined;
}

function translateType(
  node: TypeNode,
  type: TypeUse["type"],
  scope: string,
  context: Context,
): void {
  if (node.kind === "map") {
    if (type.kind === "map") translateType(node.value, type.value.type, scope, context);
  } else if (type.kind === "message" || type.kind === "enum") {
    if (context.adtScope.lookUp(node.text, scope) !== type)
      context.draft.replace(node, `.${type.fullName}`);
  }
}

/**
 * Translates the message name in an `rpc` or an `extend`. An imported .adt may declare it under
 * another name than its lowered one.
 */
export function translateMessageName(name: Name, scope: string, context: Context): void {
  const type = context.protoScope.lookUp(name.text, scope, true);
  if (type?.kind === "message") translateType({ ...name, kind: "named" }, type, scope, context);
}
