import type { Reporter } from "../diagnostics/diagnostic.ts";
import { createField, numbered, scopeName } from "../model/create.ts";
import {
  Edition,
  type Field,
  type Message,
  type Oneof,
  type Option,
  type TypeUse,
} from "../model/model.ts";
import { simpleValue } from "../model/options.ts";
import { isPackable } from "../model/queries.ts";
import { UNRESOLVED } from "../model/scalars.ts";
import type { Label, Node, OptionNode } from "../syntax/tree.ts";
import type { Context } from "./context.ts";
import { readDefault } from "./defaults.ts";
import { checkDefaultOfJsNumber } from "./inexact-defaults.ts";
import { fieldName } from "./member-names.ts";
import { takePseudoOptions } from "./options/sites.ts";

/** Undefined for a group in an .adt, which has been reported. */
export function buildField(
  node: Node<"field">,
  parent: Message | undefined,
  container: Oneof | "message" | "extend",
  context: Context,
): Field | undefined {
  const { schema, reporter } = context;
  const group = node.body && context.declared.inlineTypes.get(node.body);
  if (node.body && group === undefined) return undefined;
  const use = group ? { type: group } : (context.uses.get(node.type) as TypeUse);
  const oneof = typeof container === "string" ? undefined : container;
  if (use.type.kind === "map" && container !== "message") {
    const problem = `${oneof ? "a oneof" : "an extend"} cannot hold a map`;
    reporter.report("invalid-map", node.type, problem, "Wrap the map in a message.");
  } else if (oneof && node.label) {
    reporter.report("invalid-label", node.label, "a oneof's member", node.label.text);
  }
  const usual = schema.source.isProto || container === "extend" ? "optional" : "required";
  const label = oneof ? "optional" : (labelOf(use, node.label, reporter) ?? usual);
  const field = createField(numbered(fieldName(node), node.number, node.doc), use, label, {
    owner: container === "extend" ? undefined : parent,
    oneof,
    isDelimited: group !== undefined,
    isProto3Optional: schema.edition === Edition.proto3 && node.label?.text === "optional",
  });
  completeField(field, node.options, parent, context);
  return field;
}

export function labelOf(
  use: TypeUse,
  label: Label | undefined,
  reporter: Reporter,
): Label["text"] | undefined {
  if (use.type.kind !== "map") return label?.text;
  if (label) reporter.report("invalid-label", label, "a map", label.text);
  return "repeated";
}

/**
 * Handles the options in a field's or a payload's brackets. Checks that need other declarations are
 * deferred.
 */
export function completeField(
  field: Field,
  allNodes: OptionNode[],
  parent: Message | undefined,
  { schema, reporter, sites, deferred }: Context,
): void {
  if (allNodes.length > 0) {
    const [pseudo, nodes] = takePseudoOptions(allNodes, ["default", "json_name"], reporter);
    const place = field.branch ? "branch" : "field";
    sites.push({ place, nodes, scope: scopeName(schema, parent), owner: field });
    if (pseudo.json_name) readJsonName(field, pseudo.json_name, reporter);
    deferred.push(() => {
      if (field.pending && pseudo.default) {
        const help = "Its type depends on the instance. Remove the default.";
        reporter.report(
          "invalid-option",
          pseudo.default.name,
          "default",
          "does not apply here",
          help,
        );
      }
      if (field.type === UNRESOLVED) return;
      if (pseudo.default)
        field.default = readDefault(field, pseudo.default.value, schema, reporter);
      checkDefaultOfJsNumber(field, reporter);
      for (const option of field.options) checkOption(field, option, reporter);
    });
  }
  if (field.type.kind === "map") deferred.push(() => checkMapValue(field, reporter));
}

export function checkMapValue({ type, span }: Field, reporter: Reporter): void {
  const value = type.kind === "map" ? type.value.type : undefined;
  if (value?.kind !== "enum" || !value.values[0]?.number) return;
  const help = `Make 0 the number of ${value.name}'s first value.`;
  reporter.report("invalid-map", span, "an enum in a map must start with 0", help);
}

function readJsonName(field: Field, { name, value }: OptionNode, reporter: Reporter): void {
  if (value.kind !== "string" || value.text === undefined) {
    const help = "Write a string of UTF-8 in quotes.";
    reporter.report("invalid-option", value, name.text, "must be text", help);
  } else if (/^\[.*\]$|\0/s.test(value.text)) {
    const problem = "cannot be in brackets or hold a NUL";
    reporter.report("invalid-option", name, name.text, problem, "Remove the option.");
  } else {
    field.jsonName = { ...name, text: value.text };
  }
}

export function checkOption(field: Field, option: Option, reporter: Reporter): void {
  if (option.field.extension) return;
  const problem = findProblem(field, option, reporter.source.isProto);
  if (problem)
    reporter.report(
      "invalid-option",
      option.span,
      option.field.name,
      problem,
      "Remove the option.",
    );
}

export function findProblem(field: Field, option: Option, isProto: boolean): string | false {
  const { type } = field;
  const value = simpleValue(option);
  // protoc lets any field set these options to their default values.
  if (isProto && (value === false || value === "JS_NORMAL")) return false;
  const script = type.kind === "scalar" && type.script;
  switch (option.field.name) {
    case "packed":
      return !isPackable(field) && "applies only to repeated numbers, bools and enums";
    case "jstype":
      return script !== "bigint" && "applies only to 64-bit integers";
    case "ctype":
      if (isProto) return false;
      // With CORD or STRING_PIECE, protoc 3.21 hides the accessors that our C++ checker calls.
      if (value !== "STRING") return "must be STRING";
      return script !== "string" && script !== "Uint8Array" && "applies only to strings and bytes";
    case "lazy":
    case "unverified_lazy":
      if (field.extension && option.field.name !== "lazy") return "does not apply to an extension";
      return (
        (field.isDelimited || !(type.kind === "message" || (isProto && type.kind === "map"))) &&
        "applies only to messages"
      );
    default:
      return false;
  }
}
