import { claimName, isReservedWord } from "../../lower/script-names.ts";
import { groupBy } from "../../model/group-by.ts";
import type { Branch, Field, Message, Oneof, Union } from "../../model/model.ts";
import { isOneof, itemOf, propertiesOf } from "../../model/queries.ts";
import { quote, UNKNOWN_BRANCH, unknownKey } from "../script.ts";
import { type Context, literalKey, namesOf, place, readerOf } from "./context.ts";
import { collectorOf, emptyOf, initialOf } from "./literals.ts";
import {
  holdsMessages,
  isClosedEnum,
  printCases,
  printExtensionCases,
  printNumberCase,
} from "./read-fields.ts";

const PARAMETERS = "reader, span, key, index";

/** A reader's own variables, and those that bundlers look for. A field's gives way to them. */
const FIXED_LOCALS = `reader span key index position end start unknown result item itemKey itemStart
  entryTag outerEnd slots branch owner payload require module exports`.split(/\s+/);

/** A message with more keeps its fields in an object, so that the default depth fits the stack. */
const MAX_VARIABLES = 32;

type Member = Field | Oneof;
type Locals = Map<Member, string>;

/** Prints `$readT`. It reads the fields into variables, and then builds the value once. */
export function printReader(message: Message, context: Context): void {
  const { printer, linker } = context;
  const head = `${context.exports.declare("function", readerOf(message, context), message.schema)}(${PARAMETERS}) {`;
  if (message.bodyOf === undefined) {
    printer.block(head, () => printBody(message, context));
    return;
  }
  // A body is nearly always read as a branch, so that is the form which is built directly.
  const asBranch = linker.refer(message, "$branch");
  printer.block(`function ${asBranch}(${PARAMETERS}) {`, () => printBody(message, context));
  printer.gap();
  printer.block(head, () => printer.line(`return $.untag(${asBranch}(${PARAMETERS}));`));
}

function printBody(message: Message, context: Context): void {
  const { printer } = context;
  const { union, bodyOf, schema } = message;
  const repeatedPayloads = message.fields.filter(
    (field) => field.branch && field.label === "repeated",
  );
  const members = [...propertiesOf(message), ...repeatedPayloads];
  const isWide = members.length > MAX_VARIABLES;
  printer.line("const { position, end } = reader;", "$.enter(reader, span, key, index);");
  // Singular payloads get no variable of their own: at most one may come, so they share one.
  printer.line(union ? "let unknown, branch, owner, payload;" : "let unknown;");
  const locals = isWide
    ? declareSlots(message, members, context)
    : declareVariables(members, context);
  printer.block("while ($.hasField(reader, span)) {", () => {
    printer.line("const start = reader.position;");
    printer.block("switch ($.readTag(reader)) {", () => {
      for (const field of message.fields) {
        printer.from(schema.source, field.span, () => {
          if (field === union?.tagField) printNumberCase(field, union.tags, "branch", context);
          else printCases(message, field, locals.get(field.oneof ?? field) ?? "payload", context);
        });
      }
      printExtensionCases(message, context);
    });
    printer.line("unknown = $.readUnknown(reader, start, unknown);");
  });

  const printProperties = (print: (property: string, value: string) => void): void => {
    for (const member of propertiesOf(message)) {
      const value = finalValue(member, `${locals.get(member)}`, isWide, context);
      printer.from(schema.source, member.span, () => {
        if (union || !isWide) printer.docComment(member.doc);
        print(member.property, value);
      });
    }
  };
  const leave = (result: string): string =>
    `return $.leave(reader, position, end, ${result}, unknown${bodyOf ? `, ${quote(unknownKey(message))}` : ""});`;
  if (union || isWide) {
    if (union) printBranches(message, union, locals, context);
    printProperties((property, value) => {
      if (value !== `result.${property}`) printer.line(`result.${property} = ${value};`);
    });
    printer.line(leave("result"));
    return;
  }
  const [open = "", close] = leave("{\n}").split("\n");
  printer.block(
    open,
    () => {
      if (bodyOf) printer.line(`type: ${quote(bodyOf.name)},`);
      printProperties((property, value) =>
        printer.line(property === value ? `${property},` : `${property}: ${value},`),
      );
    },
    close,
  );
}

function localName(member: Member, taken: Set<string>): string {
  const branch = isOneof(member) ? undefined : member.branch;
  return claimName(branch ? `payloadOf${branch.name}` : member.property, taken, isReservedWord);
}

function isList(member: Member): member is Field {
  return !isOneof(member) && member.label === "repeated" && !member.branch;
}

function declareVariables(members: Member[], { printer }: Context): Locals {
  const taken = new Set(FIXED_LOCALS);
  const locals: Locals = new Map(members.map((member) => [member, localName(member, taken)]));
  const declarations = [...locals].map(([member, name]) =>
    isList(member) ? `${name} = ${collectorOf(member)}` : name,
  );
  if (declarations.length > 0) printer.line(`let ${declarations.join(", ")};`);
  return locals;
}

/** Unless it is a `data`, whose shape is not known yet, the object is the result itself. */
function declareSlots({ union, bodyOf }: Message, members: Member[], context: Context): Locals {
  const { printer } = context;
  const object = union ? "slots" : "result";
  const taken = new Set<string>();
  const locals: Locals = new Map();
  printer.block(
    `const ${object} = {`,
    () => {
      if (bodyOf) printer.line(`type: ${quote(bodyOf.name)},`);
      for (const member of members) {
        const name = union ? localName(member, taken) : member.property;
        const isFilled = isList(member) || isPresetZero(member);
        locals.set(member, `${object}.${name}`);
        if (!union) printer.docComment(member.doc);
        printer.line(
          `${literalKey(name)}: ${isFilled ? initialOf(member, context.options) : undefined},`,
        );
      }
    },
    "};",
  );
  return locals;
}

/** Empty bytes take an allocation, so they are only made once the field has failed to come. */
function isPresetZero(member: Member): member is Field {
  return !isOneof(member) && member.label === "implicit" && itemOf(member).type.name !== "bytes";
}

function printBranches(
  data: Message,
  { isOpen, tags, branches }: Union,
  locals: Locals,
  context: Context,
): void {
  const { printer } = context;
  const table = namesOf(tags, context);
  if (isOpen) printer.line(`if (unknown && ${table}[branch]) unknown = $.dropTags(unknown);`);
  else printer.line(`if (!${table}[branch]) $.missingEnum(branch, "type");`);
  printer.line("let result;");
  printer.block(`switch ($.${isOpen ? "claimOpen" : "claim"}(${table}, owner, branch)) {`, () => {
    // Branches that differ only in their name share a case, which is shorter and more predictable.
    const alike = groupBy(branches, (branch) =>
      branchValue(branch, `${table}[branch]`, locals, context),
    );
    for (const [value, group] of alike) {
      const [first] = group as [Branch];
      printer.from(data.schema.source, first.span, () => {
        for (const { tag, name, doc } of group) {
          printer.docComment(doc);
          printer.line(`case ${tag.number}: // ${name}`);
        }
        const result =
          group.length > 1 ? value : branchValue(first, quote(first.name), locals, context);
        printer.indented(() => printer.line(`result = ${result};`, "break;"));
      });
    }
    if (!isOpen) return;
    printer.line("default:");
    printer.indented(() => printer.line(`result = { type: ${quote(UNKNOWN_BRANCH)} };`));
  });
}

function branchValue(
  { name, payload, body }: Branch,
  type: string,
  locals: Locals,
  context: Context,
): string {
  if (body)
    return `${context.linker.refer(body, "$branch")}(reader, payload ?? $.missingPayload(${quote(name)}))`;
  if (payload === undefined) return `{ type: ${type} }`;
  const local =
    payload.label === "repeated" ? `${locals.get(payload)} ?? ${emptyOf(payload)}` : "payload";
  return `{ type: ${type}, value: ${finalValue(payload, local, false, context)} }`;
}

/** Turns what the loop left in a variable into the property's value. */
function finalValue(member: Member, local: string, isWide: boolean, context: Context): string {
  if (isOneof(member)) {
    return holdsMessages(member)
      ? `$.settleMember(reader, ${local}, ${place(`${member.property}.value`)})`
      : local;
  }
  const { type, label } = member;
  const at = place(member.property);
  if (type.kind === "map" && type.value.type.kind === "message") {
    return `$.settleEntries(reader, ${local}, ${readerOf(type.value.type, context)}, ${at})`;
  }
  if (label === "implicit")
    return isWide && isPresetZero(member)
      ? local
      : `${local} ?? ${initialOf(member, context.options)}`;
  if (label === "required" && type.kind !== "map" && isClosedEnum(type) && !member.branch)
    return `${namesOf(type, context)}[${local}] ?? $.missingEnum(${local}, ${at})`;
  const present = label === "required" ? `${local} ?? $.missing(${at})` : local;
  if (type.kind !== "message" || label === "repeated") return present;
  const read = `${readerOf(type, context)}(reader, ${present}, ${at})`;
  // A span follows its tag, and so is never 0.
  return label === "required" ? read : `${local} && ${read}`;
}
