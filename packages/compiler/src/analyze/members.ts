import type { Reporter } from "../diagnostics/diagnostic.ts";
import type {
  Branch,
  Doc,
  Enum,
  Field,
  Message,
  Numbered,
  Oneof,
  TypeUse,
  Union,
} from "../model/model.ts";
import { payloadName } from "../model/spelling.ts";
import type {
  Body,
  BranchHead,
  IntegerLiteral,
  Label,
  Name,
  Node,
  OptionNode,
} from "../syntax/tree.ts";
import type { Declared } from "./declare.ts";
import { readDefault } from "./defaults.ts";
import { applyFieldOptions } from "./field-options.ts";
import { isBranchNumber, optionStatements, readBranchNumbers, readOptions } from "./options.ts";
import { addRanges } from "./ranges.ts";
import type { Resolver } from "./resolve.ts";

export interface Context {
  readonly declared: Declared;
  readonly resolver: Resolver;
  readonly reporter: Reporter;
  /** Work that needs the values of every enum, and so waits until all types are filled in. */
  readonly deferred: (() => void)[];
}

/** Fills a type in from its body. Numbers are left for the next pass. */
export function buildMembers(type: Message | Enum, body: Body, context: Context): void {
  const { reporter } = context;
  type.options = readOptions(type.kind, optionStatements(body), reporter);
  addRanges(type, body, reporter);
  if (type.kind === "enum") buildEnum(type, body, reporter);
  else buildMessage(type, body, context);
}

function buildEnum(type: Enum, body: Body, reporter: Reporter): void {
  for (const node of body.statements) {
    if (node.kind !== "value") continue;
    const options = readOptions("value", node.options, reporter);
    type.values.push({ ...numbered(node.name, node.number, node.doc), options });
  }
  if (type.values.length === 0 && !body.damaged) {
    reporter.report("empty-declaration", type.span, "enum", type.name, "value");
  }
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
  if (node.body) return;
  const { reporter } = context;
  const use = context.resolver.resolve(node.type, message);
  if (oneof && use.type.kind === "map") {
    reporter.report(
      "invalid-map",
      node.type,
      "a oneof cannot hold a map",
      "Wrap the map in a message.",
    );
  } else if (oneof && node.label) {
    reporter.report("invalid-label", node.label, "a oneof's member", node.label.text);
  }
  const label = oneof ? "optional" : (labelOf(use, node.label, reporter) ?? "required");
  const field: Field = {
    ...numbered(node.name, node.number, node.doc),
    ...use,
    label,
    oneof,
    property: "",
  };
  completeField(field, node.options, context);
  message.fields.push(field);
  oneof?.fields.push(field);
}

function addOneof(message: Message, name: Name, body: Body, doc: Doc, context: Context): void {
  const oneof: Oneof = {
    name: name.text,
    protoName: name.text,
    span: name,
    doc,
    fields: [],
    property: "",
  };
  readOptions("oneof", optionStatements(body), context.reporter);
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
  const body = node.body && declared.branchBodies.get(node.body);
  const use = body ? { type: body } : node.type && resolver.resolve(node.type, data);
  const numbers = readBranchNumbers(allOptions, use !== undefined, reporter);
  const options = allOptions.filter((option) => !isBranchNumber(option));

  const doc = [...node.doc, ...ownDoc];
  const tag = { ...numbered(name, numbers.tag, doc), protoName: name.text.toUpperCase() };
  const branch: Branch = { name: name.text, span: name, doc, tag };
  union.tags.values.push(tag);
  union.branches.push(branch);
  if (use === undefined) {
    tag.options = readOptions("emptyBranch", options, reporter);
    return;
  }
  branch.payload = {
    ...numbered({ ...name, text: payloadName(name.text) }, numbers.field, body ? [] : node.doc),
    ...use,
    label: labelOf(use, node.label, reporter) ?? "required",
    branch,
    property: "value",
  };
  completeField(branch.payload, options, context);
  data.fields.push(branch.payload);
  if (body) {
    branch.body = body;
    body.bodyOf = branch;
  }
}

function completeField(field: Field, options: OptionNode[], { reporter, deferred }: Context): void {
  applyFieldOptions(field, options, reporter);
  const constant = options.find(({ name }) => name.text === "default")?.value;
  if (constant) {
    deferred.push(() => {
      field.default = readDefault(field, constant, reporter);
    });
  }
  const value = field.type.kind === "map" ? field.type.value.type : undefined;
  if (value?.kind === "enum") {
    deferred.push(() => {
      if (!value.values[0]?.number) return;
      const help = `Make 0 the number of ${value.name}'s first value.`;
      reporter.report("invalid-map", field.span, "an enum in a map must start with 0", help);
    });
  }
}

function addCheck(message: Message, node: Node<"check">, reporter: Reporter): void {
  const { language, code: span, doc } = node;
  if (language === undefined) reporter.report("bare-check", node.keyword);
  else if (language.text !== "cpp")
    reporter.report("unknown-check-language", language, language.text);
  message.checks.push({ code: reporter.source.text.slice(span.start, span.end), span, doc });
}

function labelOf(
  use: TypeUse,
  label: Label | undefined,
  reporter: Reporter,
): Label["text"] | undefined {
  if (use.type.kind !== "map") return label?.text;
  if (label) reporter.report("invalid-label", label, "a map", label.text);
  return "repeated";
}

function numbered(name: Name, explicitNumber: IntegerLiteral | undefined, doc: Doc): Numbered {
  const { text, start, end } = name;
  return {
    name: text,
    protoName: text,
    span: { start, end },
    doc,
    number: 0,
    explicitNumber,
    options: [],
  };
}
