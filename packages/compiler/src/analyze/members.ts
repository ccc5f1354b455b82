import { plainCode } from "../characters.ts";
import type { Reporter } from "../diagnostics/diagnostic.ts";
import { createField, numbered, scopeName } from "../model/create.ts";
import type { Branch, Doc, Enum, Message, Oneof, Union } from "../model/model.ts";
import { findOption } from "../model/options.ts";
import { payloadName } from "../model/spelling.ts";
import type { Body, BranchHead, IntegerLiteral, Name, Node, OptionNode } from "../syntax/tree.ts";
import type { Context } from "./context.ts";
import { buildField, completeField, labelOf } from "./fields.ts";
import { isSetTrue, optionStatements, takePseudoOptions } from "./options/sites.ts";
import { addRanges } from "./ranges.ts";

/** Fills a type in from its body. Numbers are left for the next pass. */
export function buildMembers(type: Message | Enum, body: Body, context: Context): void {
  const nodes = optionStatements(body);
  const scope = scopeName(type.schema, type.parent);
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

function addBranch(
  data: Message,
  union: Union,
  node: Node<"branch">,
  { name, options: allOptions, doc: ownDoc = [] }: BranchHead,
  context: Context,
): void {
  const { declared, resolver, reporter } = context;
  const body = node.body && declared.inlineTypes.get(node.body);
  const use = body ? { type: body } : node.type && resolver.resolve(node.type, data);
  const [numbers, options] = takePseudoOptions(allOptions, ["tag", "field"], reporter);
  if (numbers.field && use === undefined) {
    const [problem, help] = [
      "does not apply to an empty branch",
      "Remove it: only a payload takes a field number.",
    ];
    reporter.report("invalid-option", numbers.field.name, "field", problem, help);
  }

  const doc = [...node.doc, ...ownDoc];
  const tag = numbered(name, readNumber(numbers.tag, reporter), doc);
  tag.protoName = name.text.toUpperCase();
  const branch: Branch = { name: name.text, span: name, doc, tag };
  union.tags.values.push(tag);
  union.branches.push(branch);
  if (use === undefined) {
    context.sites.push({ place: "emptyBranch", nodes: options, scope: data.fullName, owner: tag });
    return;
  }
  const fieldName = { ...name, text: payloadName(name.text) };
  branch.payload = createField(
    numbered(fieldName, readNumber(numbers.field, reporter), body ? [] : node.doc),
    use,
    labelOf(use, node.label, reporter) ?? "required",
    { owner: data, branch, property: "value" },
  );
  completeField(branch.payload, options, data, context);
  data.fields.push(branch.payload);
  if (body) {
    branch.body = body;
    body.bodyOf = branch;
  }
}

function readNumber(node: OptionNode | undefined, reporter: Reporter): IntegerLiteral | undefined {
  if (node === undefined) return undefined;
  const { name, value } = node;
  if (value.kind === "integer") return value;
  const help = `Write ${name.text} = 3.`;
  reporter.report("invalid-option", value, name.text, "must be a whole number", help);
  return undefined;
}

function addCheck(message: Message, node: Node<"check">, reporter: Reporter): void {
  const { language, code: span, doc } = node;
  if (language === undefined) reporter.report("bare-check", node.keyword);
  else if (language.text !== "cpp")
    reporter.report("unknown-check-language", language, language.text);
  message.checks.push({
    code: plainCode(reporter.source.text.slice(span.start, span.end)),
    span,
    doc,
  });
}
