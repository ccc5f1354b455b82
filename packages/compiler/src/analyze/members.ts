import { plainCode } from "../characters.ts";
import type { Reporter } from "../diagnostics/diagnostic.ts";
import { numbered, scopeName } from "../model/create.ts";
import type { Doc, Enum, Message, Oneof } from "../model/model.ts";
import { findOption } from "../model/options.ts";
import type { Body, Name, Node } from "../syntax/tree.ts";
import type { Context } from "./context.ts";
import { buildField } from "./fields.ts";
import { isSetTrue, optionStatements } from "./options/sites.ts";
import { addRanges } from "./ranges.ts";
import { addBranch } from "./unions.ts";

/** Fills a type in from its body. Numbers are left for the next pass. */
export function buildMembers(type: Message | Enum, body: Body, context: Context): void {
  const nodes = optionStatements(body);
  // A generic type's own options are looked up in its scope, so that the files they need are
  // recorded for its instances.
  const scope = scopeName(
    type.schema,
    type.kind === "message" && type.generic ? type : type.parent,
  );
  context.sites.push({ place: type.kind, nodes, scope, owner: type });
  // These two decide which numbers are valid, and so cannot wait for the other options.
  if (type.kind === "enum") type.allowsAlias = isSetTrue(nodes, "allow_alias");
  else
    type.isMessageSet = type.schema.source.isProto && isSetTrue(nodes, "message_set_wire_format");
  addRanges(type, body, context);
  if (type.kind === "enum") buildEnum(type, body, context);
  else buildMessage(type, body, context);
}

function buildEnum(type: Enum, body: Body, { reporter, sites, deferred }: Context): void {
  const scope = scopeName(type.schema, type.parent);
  for (const node of body.statements) {
    if (node.kind !== "value") continue;
    const value = numbered(node.name, node.number, node.doc);
    type.values.push(value);
    sites.push({ place: "value", nodes: node.options, scope, owner: value });
  }
  if (type.values.length === 0 && !body.damaged) {
    reporter.report("empty-declaration", type.span, "enum", type.name, "value");
  }
  deferred.push(() => checkAliasing(type, reporter));
}

function checkAliasing(type: Enum, reporter: Reporter): void {
  const option = findOption(type, "allow_alias");
  if (option === undefined) return;
  const hasAliases = new Set(type.values.map(({ number }) => number)).size < type.values.length;
  if (type.allowsAlias && hasAliases) return;
  const problem = type.allowsAlias ? "is set, but no two values share a number" : "must be true";
  reporter.report("invalid-option", option.span, "allow_alias", problem, "Remove the option.");
}

function buildMessage(message: Message, body: Body, context: Context): void {
  const { union } = message;
  const { reporter } = context;
  for (const node of body.statements) {
    if (node.kind === "field") addField(message, node, undefined, context);
    else if (node.kind === "oneof") addOneof(message, node.name, node.body, node.doc, context);
    else if (node.kind === "check") addCheck(message, node, reporter);
    else if (node.kind === "branch" && union) {
      for (const head of node.branches) addBranch(message, union, node, head, context);
    }
  }
  if (union?.branches.length === 0 && !body.damaged) {
    reporter.report("empty-declaration", message.span, "data", message.name, "branch");
  }
  for (const field of message.bodyOf ? message.fields : []) {
    if (field.type === message && field.label === "required") {
      reporter.report("self-containing-branch", field.span, message.name);
    }
  }
}

function addField(
  message: Message,
  node: Node<"field">,
  oneof: Oneof | undefined,
  context: Context,
): void {
  const field = buildField(node, message, oneof ?? "message", context);
  if (field === undefined) return;
  message.fields.push(field);
  oneof?.fields.push(field);
}

function addOneof(message: Message, name: Name, body: Body, doc: Doc, context: Context): void {
  const oneof: Oneof = {
    owner: message,
    name: name.text,
    protoName: name.text,
    span: name,
    doc,
    fields: [],
    options: [],
    property: "",
  };
  const nodes = optionStatements(body);
  context.sites.push({ place: "oneof", nodes, scope: message.fullName, owner: oneof });
  for (const node of body.statements) {
    if (node.kind === "field") addField(message, node, oneof, context);
  }
  if (oneof.fields.length === 0 && !body.damaged) {
    context.reporter.report("empty-declaration", name, "oneof", name.text, "field");
  }
  message.oneofs.push(oneof);
}

function addCheck(message: Message, node: Node<"check">, reporter: Reporter): void {
  const { language, code: span, doc } = node;
  if (language === undefined) reporter.report("bare-check", node.keyword);
  else if (language.text !== "cpp")
    reporter.report("unknown-check-language", language, language.text);
  message.checks.push({
    code: plainCode(reporter.source.text.slice(span.start, span.end)),
    source: reporter.source,
    span,
    doc,
  });
}
