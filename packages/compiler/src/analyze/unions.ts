// How a `data` becomes what protobuf has: an enum of tags, a field for the tag, and one for each payload.

import type { Reporter } from "../diagnostics/diagnostic.ts";
import { createEnum, createField, identify, numbered } from "../model/create.ts";
import type { Branch, Enum, Message, Union } from "../model/model.ts";
import { payloadName } from "../model/spelling.ts";
import type { BranchHead, IntegerLiteral, Node, OptionNode } from "../syntax/tree.ts";
import type { Context } from "./context.ts";
import { completeField, labelOf } from "./fields.ts";
import { takePseudoOptions } from "./options/sites.ts";

/** What every `data D` opens with: `enum DType` and `DType type = 1`. */
export function createUnion(data: Message, isOpen: boolean): Union {
  const { span, isAnonymous = false } = data;
  const identity = identify(data.schema, data, { ...span, text: `${data.name}Type` }, []);
  const tags: Enum = { ...createEnum(identity), isTags: true, isAnonymous };
  const name = numbered({ ...span, text: "type" }, undefined, []);
  const tagField = createField(name, { type: tags }, isOpen ? "optional" : "required", {
    number: 1,
    property: "type",
  });
  data.fields.push(tagField);
  return { isOpen, tags, tagField, branches: [] };
}

/** Gives the branch its tag, and its payload a field. */
export function addBranch(
  data: Message,
  union: Union,
  node: Node<"branch">,
  { name, options: allOptions, doc: ownDoc = [] }: BranchHead,
  context: Context,
): void {
  const { declared, uses, reporter } = context;
  const body = node.body && declared.inlineTypes.get(node.body);
  const use = body ? { type: body } : node.type && uses.get(node.type);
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
