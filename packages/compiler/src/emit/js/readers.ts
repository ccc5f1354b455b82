import { claimName, isReservedWord } from "../../lower/script-names.ts";
import type { Branch, Field, Message, Oneof, Union } from "../../model/model.ts";
import { isOneof, propertiesOf } from "../../model/queries.ts";
import { WireType } from "../../model/scalars.ts";
import { quote, unknownKey } from "../script.ts";
import { type Context, literalKey, place, readerOf, tableOf, tagOf } from "./context.ts";
import { emptyOf, initialOf } from "./literals.ts";
import { holdsMessages, printCases, printExtensionCases } from "./read-fields.ts";

const PARAMETERS = "reader, span, key, index";

/** A reader's own variables, and those that bundlers look for. A field's gives way to them. */
const FIXED_LOCALS = `reader span key index position end tag unknown result item itemKey entryTag
  entryStart outerEnd more branch owner payload require module exports`.split(/\s+/);

/** Further fields go into an object, so that the default depth of wide messages fits the stack. */
const MAX_VARIABLES = 32;

type Locals = Map<Field | Oneof, string>;

/** Prints `$readT`. It reads the fields into variables, and then builds the value once. */
export function printReader(message: Message, context: Context): void {
  const { printer, linker } = context;
  const head = `${linker.visibility(message)}function ${readerOf(message, context)}(${PARAMETERS}) {`;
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
  printer.line("const { position, end } = reader;", "$.enter(reader, span, key, index);");
  const locals = declareLocals(message, context);
  printer.block("while ($.hasField(reader, span)) {", () => {
    printer.line("const tag = $.readTag(reader);");
    printer.block("switch (tag) {", () => {
      for (const field of message.fields) {
        printer.from(schema.source, field.span, () => {
          if (field === union?.tagField) printTagCase(union, context);
          else printCases(message, field, locals.get(field.oneof ?? field) ?? "payload", context);
        });
      }
      printExtensionCases(message, context);
    });
    printer.line("unknown = $.readUnknown(reader, tag, unknown);");
  });

  const printProperties = (format: (property: string, value: string) => string): void => {
    for (const member of propertiesOf(message)) {
      printer.from(schema.source, member.span, () => {
        printer.docComment(member.doc);
        printer.line(format(member.property, finalValue(member, `${locals.get(member)}`, context)));
      });
    }
  };
  if (union) {
    printBranches(message, union, locals, context);
    printProperties((property, value) => `result.${property} = ${value};`);
  } else {
    printer.block(
      "const result = {",
      () => {
        if (bodyOf) printer.line(`type: ${quote(bodyOf.name)},`);
        printProperties((property, value) =>
          property === value ? `${property},` : `${property}: ${value},`,
        );
      },
      "};",
    );
  }
  printer.line(
    `return $.leave(reader, position, end, result, unknown${bodyOf ? `, ${quote(unknownKey(message))}` : ""});`,
  );
}

/** Singular payloads get no variable of their own: at most one may come, so they share `payload`. */
function declareLocals(message: Message, { printer }: Context): Locals {
  const taken = new Set(FIXED_LOCALS);
  const locals: Locals = new Map();
  const unset = message.union ? ["branch", "owner", "payload"] : [];
  const repeatedPayloads = message.fields.filter(
    (field) => field.branch && field.label === "repeated",
  );
  const members = [...propertiesOf(message), ...repeatedPayloads];
  const slots: string[] = [];
  for (const member of members) {
    const field = isOneof(member) ? undefined : member;
    const name = claimName(
      field?.branch ? `payloadOf${field.branch.name}` : member.property,
      taken,
      isReservedWord,
    );
    const initial = field?.label === "repeated" && !field.branch ? emptyOf(field) : undefined;
    const isSlot = locals.size >= MAX_VARIABLES;
    locals.set(member, isSlot ? `more.${name}` : name);
    if (isSlot) slots.push(`${literalKey(name)}: ${initial},`);
    else if (initial) printer.line(`const ${name} = ${initial};`);
    else unset.push(name);
  }
  printer.line(`let ${[...unset, "unknown"].join(", ")};`);
  if (slots.length > 0) {
    printer.block(
      "const more = {",
      () => {
        for (const slot of slots) printer.line(slot);
      },
      "};",
    );
  }
  return locals;
}

function printTagCase({ tags, tagField }: Union, context: Context): void {
  const { printer } = context;
  printer.block(`case ${tagOf(tagField, WireType.varint)}: { // type`, () => {
    printer.line(
      `const item = $.readBranchTag(reader, ${tableOf(tags, context)});`,
      "if (item === undefined) break;",
      "branch = item;",
      "continue;",
    );
  });
}

function printBranches(
  data: Message,
  { tags, branches }: Union,
  locals: Locals,
  context: Context,
): void {
  const { printer } = context;
  printer.line("let result;");
  printer.block(
    `switch ($.settleBranch(reader, ${tableOf(tags, context)}, branch, owner, unknown)) {`,
    () => {
      for (const branch of branches) {
        printer.from(data.schema.source, branch.span, () => {
          printer.docComment(branch.doc);
          printer.line(`case ${branch.tag.number}:`);
          printer.indented(() =>
            printer.line(`result = ${branchValue(branch, locals, context)};`, "break;"),
          );
        });
      }
    },
  );
}

function branchValue({ name, payload, body }: Branch, locals: Locals, context: Context): string {
  const type = quote(name);
  if (body)
    return `${context.linker.refer(body, "$branch")}(reader, payload ?? $.missingPayload(${type}))`;
  if (payload === undefined) return `{ type: ${type} }`;
  const local =
    payload.label === "repeated" ? `${locals.get(payload)} ?? ${emptyOf(payload)}` : "payload";
  return `{ type: ${type}, value: ${finalValue(payload, local, context)} }`;
}

/** Turns what the loop left in a variable into the property's value. */
function finalValue(member: Field | Oneof, local: string, context: Context): string {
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
  if (label === "implicit") return `${local} ?? ${initialOf(member, context.options)}`;
  const present = label === "required" ? `${local} ?? ${rejection(member)}` : local;
  if (type.kind !== "message" || label === "repeated") return present;
  const read = `${readerOf(type, context)}(reader, ${present}, ${at})`;
  return label === "required" ? read : `${local} === undefined ? undefined : ${read}`;
}

function rejection(field: Field): string {
  const at = place(field.property);
  if (field.type.kind !== "enum" || field.type.isOpen) return `$.missing(${at})`;
  return `$.missingEnum(reader, unknown, ${tagOf(field, WireType.varint)}, ${at})`;
}
