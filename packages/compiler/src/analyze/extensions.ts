import type { Reporter } from "../diagnostics/diagnostic.ts";
import { extensionKey, type ImportClosure } from "../import-closure.ts";
import { identify, scopeName } from "../model/create.ts";
import {
  Edition,
  type Extension,
  type ExtensionRange,
  type Message,
  type Schema,
} from "../model/model.ts";
import { contentOf, isLite, optionOf, optionsNamed } from "../model/options.ts";
import { protoFullName } from "../model/queries.ts";
import { UNRESOLVED } from "../model/scalars.ts";
import { jsonName } from "../model/spelling.ts";
import type { Node } from "../syntax/tree.ts";
import type { Context } from "./context.ts";
import { buildField } from "./fields.ts";
import { checkUsable } from "./number.ts";
import { findRange } from "./ranges.ts";

type Fault = [problem: string, help: string];

export function buildExtensions(context: Context): void {
  const { schema, declared, resolver, reporter } = context;
  for (const [{ name, body }, parent] of declared.extendBlocks) {
    const extendee = resolver.resolveMessage(name, scopeName(schema, parent));
    const nodes = body.statements.filter((node) => node.kind === "field");
    if (body.statements.length === 0 && !body.damaged) {
      reporter.report("empty-declaration", name, "extend", name.text, "field");
    }
    for (const node of nodes) if (extendee) addExtension(node, parent, extendee, context);
  }
}

function addExtension(
  node: Node<"field">,
  parent: Message | undefined,
  extendee: Message,
  context: Context,
): void {
  const { schema, reporter } = context;
  const field = buildField(node, parent, "extend", context);
  if (field === undefined || field.type.kind === "map") return;
  if (node.label?.text === "required" && schema.edition === Edition.proto2) {
    reporter.report("invalid-label", node.label, "an extension", "required");
  }
  const identity = identify(schema, parent, { ...field.span, text: field.name }, field.doc);
  field.number = Number(node.number?.value ?? 0);
  field.extension = { ...identity, field, extendee };
  schema.extensions.set(identity.fullName, field.extension);
}

/**
 * Runs after options are interpreted, since a range's `declaration` options restrict its
 * extensions.
 */
export function checkExtensions(schema: Schema, imported: ImportClosure, reporter: Reporter): void {
  const owners = new Map<string, Extension>();
  for (const extension of schema.extensions.values()) {
    const { field, extendee } = extension;
    const span = field.explicitNumber ?? field.span;
    const range = findRange(extendee.extensions, field.number);
    const key = extensionKey(extension);
    // A number that an import already uses is only a warning in protoc. In an .adt it is an error,
    // because the generated .proto must compile without warnings.
    const owner =
      owners.get(key) ?? (schema.source.isProto ? undefined : imported.extensions.get(key));
    owners.set(key, owner ?? extension);
    if (range === undefined) {
      reporter.report("invalid-extension", span, ...outOfRange(extension));
    } else if (owner) {
      const help = "Give it a free number.";
      reporter.report("duplicate-number", span, "field number", field.number, owner.name, help);
    } else if (checkUsable(field.number, span, reporter) && field.type !== UNRESOLVED) {
      const fault = findFault(extension) ?? findUndeclared(extension, range);
      if (fault) reporter.report("invalid-extension", field.span, ...fault);
    }
  }
}

function outOfRange({ field, extendee }: Extension): Fault {
  const ranges = extendee.extensions.map(({ from, to }) => `${from} to ${to}`).join(", ");
  const help = ranges
    ? `Choose from ${ranges}.`
    : `Add a range to ${extendee.name}, such as "extensions 100 to 199;".`;
  return field.explicitNumber
    ? [`${extendee.name} does not leave field number ${field.number} to extensions`, help]
    : ["an extension needs its number written out", help];
}

function findFault({ schema, field, extendee }: Extension): Fault | undefined {
  if (field.jsonName && field.jsonName.text !== jsonName(field.name)) {
    return ["an extension cannot have a json_name", "Remove the option."];
  }
  if (schema.edition === Edition.proto3 && !OPTIONS_MESSAGE.test(extendee.fullName)) {
    return ["in proto3, extensions can only define options", "Use proto2 or an edition here."];
  }
  if (isLite(schema) && !isLite(extendee.schema)) {
    const help = "Set optimize_for in both files, or in neither.";
    return [`a LITE_RUNTIME file cannot extend ${extendee.name}, which is not lite`, help];
  }
  const isItem = field.type.kind === "message" && field.label === "optional" && !field.isDelimited;
  if (extendee.isMessageSet && !isItem) {
    return ["an extension of a MessageSet must be an optional message", "Wrap it in a message."];
  }
  return undefined;
}

const OPTIONS_MESSAGE =
  /^(google\.protobuf|proto2)\.(File|Message|Field|Enum|EnumValue|Service|Method|Oneof|ExtensionRange)Options$/;

/**
 * Checks an extension against its range's `declaration` options. A range that has any allows no
 * other extensions.
 */
function findUndeclared(extension: Extension, range: ExtensionRange): Fault | undefined {
  const { field, extendee } = extension;
  const { type, number } = field;
  // protoc does not check custom options and features against the declarations in descriptor.proto.
  if (extendee.schema.source.name === "google/protobuf/descriptor.proto") return undefined;
  const declarations = optionsNamed(range, "declaration").map(contentOf);
  const declaration = declarations.find((each) => optionOf(each, "number") === number);
  const help = `Make it agree with the declarations of ${extendee.name}'s extension range.`;
  if (declaration === undefined) {
    const isVerified = declarations.length > 0 || optionOf(range, "verification") === "DECLARATION";
    return isVerified ? [`${extendee.name} does not declare extension ${number}`, help] : undefined;
  }
  if (optionOf(declaration, "reserved")) return [`extension ${number} is reserved`, help];
  const actual = {
    full_name: `.${extension.fullName}`,
    type:
      type.kind === "message" || type.kind === "enum"
        ? `.${protoFullName(type)}`
        : "name" in type && type.name,
    repeated: field.label === "repeated",
  };
  for (const [key, value] of Object.entries(actual)) {
    const declared = optionOf(declaration, key) ?? false;
    if (declared !== value && `.${declared}` !== value)
      return [`extension ${number} is declared with ${key}: ${declared}, but has ${value}`, help];
  }
  return undefined;
}
