// `$parseT`, which reads the common, well-formed message. On any fault, and on a message that is
// sent in parts, it gives up and the interpreter starts over. So it keeps no path, and whatever it
// accepts has to give the value that the interpreter would.

import { groupBy } from "../../model/group-by.ts";
import type { Branch, Field, Message, Oneof, Union } from "../../model/model.ts";
import { isOneof, propertiesOf } from "../../model/queries.ts";
import { WireType } from "../../model/scalars.ts";
import { isReservedWord, takeFreeName } from "../../naming/script-names.ts";
import { DELIMITED, type ValueForm } from "../forms/value-form.ts";
import { emptyMap, formOf, initialOf, type MapForm, mapFromWire, tagOf } from "../forms.ts";
import { quote, UNKNOWN_BRANCH } from "../script.ts";
import { isRequiredByOption } from "../value-options.ts";
import { type Context, GIVE_UP, once } from "./context.ts";
import { hasRules } from "./rules/read-sets.ts";
import { printReturn } from "./rules/shortcuts.ts";
import { checkedExtensionsOf } from "./tables.ts";

const PARAMETERS = "bytes, position, end, depth";

/**
 * A parser's own variables, and the names that bundlers treat specially. A field's variable is
 * renamed to avoid them.
 */
const FIXED_LOCALS = `bytes position end depth start tag number high unknown item result branch
  owner payload require module exports`.split(/\s+/);

type Member = Field | Oneof;

export function printParser(message: Message, context: Context): void {
  const { printer, linker, exports } = context;
  const head = `${exports.declare("function", linker.refer(message, "$parse"), message.schema)}(${PARAMETERS}) {`;
  for (const field of message.fields)
    if (field.type.kind === "map") printEntryParser(field, context);
  if (message.bodyOf === undefined) {
    printer.block(head, () => printBody(message, context));
    return;
  }
  // A body is nearly always read as part of its branch, so the main parser builds the branch and
  // `$parseT` removes its `type`.
  const asBranch = linker.refer(message, "$branch");
  printer.block(`function ${asBranch}(${PARAMETERS}) {`, () => printBody(message, context));
  printer.gap();
  printer.block(head, () => printer.line(`return $.untag(${asBranch}(${PARAMETERS}));`));
}

/** Prints a parser's body, which reads the fields into variables and then builds the value once. */
function printBody(message: Message, context: Context): void {
  const { printer } = context;
  const { union, bodyOf, schema } = message;
  const taken = new Set(FIXED_LOCALS);
  const locals = new Map<Member, string>(
    propertiesOf(message).map((each) => [each, takeFreeName(each.property, taken, isReservedWord)]),
  );
  // At most one payload may come, so they share a variable.
  const variables = [
    "unknown = 0",
    ...(hasRules(message) ? ["$start = position"] : []),
    ...(union ? ["branch, owner, payload"] : []),
    ...locals.values(),
  ];
  printer.line(
    `if (depth-- === 0 || end > bytes.length) ${GIVE_UP};`,
    `let ${variables.join(", ")};`,
  );
  printer.block("while (position < end) {", () => {
    printer.line("const start = position;");
    printFieldStart(context);
    printer.block("switch (tag) {", () => {
      for (const field of message.fields) {
        printer.from(schema.source, field.span, () => {
          if (field === union?.tagField) printTagCase(union, context);
          else printCases(field, locals.get(field.oneof ?? field) ?? "payload", context);
        });
      }
      for (const { field } of checkedExtensionsOf(message)) {
        const tag = tagOf(field.number, WireType.lengthDelimited);
        printer.line(`case ${tag}: $.getString(bytes, position, position + number); break;`);
      }
    });
    printer.line("position = $.skip(bytes, start, position, tag, number, depth);", "unknown++;");
  });

  const kept = bodyOf ? ', "body"' : union?.isOpen ? ', "branch"' : "";
  const rest = `position === end, bytes, unknown${kept}`;
  const values = [...locals].map(([each, local]) => [
    each.property,
    finalValue(each, local, context),
  ]);
  if (union) {
    printBranches(union, context);
    for (const [property, value] of values) printer.line(`result.${property} = ${value};`);
  }
  const printProperties = (): void => {
    if (bodyOf) printer.line(`type: ${quote(bodyOf.name)},`);
    for (const [property, value] of values)
      printer.line(property === value ? `${property},` : `${property}: ${value},`);
  };
  printReturn(message, context, (head) => {
    if (union) printer.line(`${head} $.finish(result, ${rest});`);
    else printer.block(`${head} $.finish({`, printProperties, `}, ${rest});`);
  });
}

/** Reads the tag, and the varint or the length that follows it, with no call if they are one byte. */
function printFieldStart({ printer }: Context): void {
  printer.line(
    "let tag = bytes[position++], number = 0, high = 0;",
    "if (tag > 127) { tag = $.varint(bytes, position, 2); position = $.cursor.position; }",
    "if ((tag & 5) === 0) number = bytes[position++];",
    "if (number > 127) { number = $.varint(bytes, position, tag); ({ position, high } = $.cursor); }",
  );
}

function printTagCase({ isOpen, tags, tagField }: Union, { printer, linker }: Context): void {
  const end = isOpen
    ? `if (${linker.refer(tags, "$names")}[number]) continue; break;`
    : "continue;";
  printer.line(
    `case ${tagOf(tagField.number, WireType.varint)}: branch = ${once("branch", "number")}; ${end}`,
  );
}

/** A case ends in `continue`, or in `break` if the field is to be kept as unknown. */
function printCases(field: Field, local: string, context: Context): void {
  const { printer, linker, options } = context;
  const { label, item, map, tag } = formOf(field, options);
  const { branch, oneof } = field;
  const setOwner = branch
    ? `owner = owner === ${branch.tag.number} ? owner : ${once("owner", `${branch.tag.number}`)}; `
    : "";
  const printCase = (wireTag: number, statement: string): void =>
    printer.line(`case ${wireTag}: ${setOwner}${statement}; continue;`);

  if (map) {
    const parser = context.entryParsers.get(entryKey(map, item, context));
    printCase(tag, `${local} = ${parser}(${DELIMITED}, depth, ${local} ?? ${emptyMap(map)})`);
    return;
  }
  let value = branch?.body
    ? `${linker.refer(branch.body, "$branch")}(${DELIMITED}, depth)`
    : item.read(linker);
  let guard = "";
  if (item.isKnown && branch) value += ` ?? ${GIVE_UP}`;
  else if (item.isKnown) guard = `if (!${item.isKnown(linker)}) break; `;
  if (oneof) value = `{ type: ${quote(field.property)}, value: ${value} }`;

  if (label !== "repeated") {
    printCase(tag, `${guard}${local} = ${item.isMessage ? once(local, value) : value}`);
    return;
  }
  // V8 tracks the element kind of arrays by allocation site. Lists of numbers get their own site,
  // so that their elements stay unboxed.
  const append =
    item.script === "number"
      ? `(${local} ??= []).push(${value})`
      : `${local} = $.add(${local}, ${value})`;
  printCase(tag, guard + append);
  if (item.readPacked) {
    const packedTag = tagOf(field.number, WireType.lengthDelimited);
    printCase(packedTag, `${local} = $.join(${local}, ${item.readPacked(linker)})`);
  }
}

function entryKey({ key }: MapForm, item: ValueForm, { linker }: Context): string {
  return `${key.read(linker)} ${item.read(linker)}`;
}

function printEntryParser(field: Field, context: Context): void {
  const { printer, linker, options, entryParsers } = context;
  const { item, map } = formOf(field, options);
  if (map === undefined || entryParsers.has(entryKey(map, item, context))) return;
  const { key } = map;
  const name = `$entry${entryParsers.size}`;
  entryParsers.set(entryKey(map, item, context), name);
  const value = item.read(linker) + (item.isKnown ? ` ?? ${GIVE_UP}` : "");
  printer.block(`function ${name}(${PARAMETERS}, map) {`, () => {
    printer.line(`if (end > bytes.length) ${GIVE_UP};`, "let key, item;");
    printer.block("while (position < end) {", () => {
      printFieldStart(context);
      printer.line(
        `if (tag === ${tagOf(1, key.wireType)}) key = ${key.read(linker)};`,
        `else if (tag === ${tagOf(2, item.wireType)} && item === undefined) item = ${value};`,
        `else ${GIVE_UP};`,
      );
    });
    const entry = `key ?? ${key.zero(linker)}, ${orElse("item", item, item.zero(linker))}`;
    printer.line(
      `if (position !== end) ${GIVE_UP};`,
      `return ${map.isObject ? `$.setEntry(map, ${entry})` : `map.set(${entry})`};`,
    );
  });
  printer.gap();
}

function printBranches({ isOpen, tags, branches }: Union, context: Context): void {
  const { printer, linker } = context;
  printer.line(
    `if (branch === undefined || (owner ?? branch) !== branch) ${GIVE_UP};`,
    "let result;",
  );
  printer.block("switch (branch) {", () => {
    // Branches that differ only in their name share a case, which is shorter and more predictable.
    const byName = `${linker.refer(tags, "$names")}[branch]`;
    for (const [shared, group] of groupBy(branches, (each) => branchValue(each, byName, context))) {
      const [first] = group as [Branch];
      const value = group.length > 1 ? shared : branchValue(first, quote(first.name), context);
      for (const { tag, name } of group) printer.line(`case ${tag.number}: // ${name}`);
      printer.indented(() => printer.line(`result = ${value};`, "break;"));
    }
    printer.line(`default: ${isOpen ? `result = { type: ${quote(UNKNOWN_BRANCH)} }` : GIVE_UP};`);
  });
}

function branchValue({ payload, body }: Branch, type: string, context: Context): string {
  if (body) return `payload ?? ${GIVE_UP}`;
  if (payload === undefined) return `{ type: ${type} }`;
  return `{ type: ${type}, value: ${finalValue(payload, "payload", context)} }`;
}

/** Turns what the loop left in a variable into the property's value. */
function finalValue(member: Member, local: string, { options, linker }: Context): string {
  if (isOneof(member))
    return isRequiredByOption(member, options) ? `${local} ?? ${GIVE_UP}` : local;
  const { label, item, map } = formOf(member, options);
  if (label === "optional") return local;
  if (label === "required") return orElse(local, item, GIVE_UP);
  if (map === undefined) return `${local} ?? ${initialOf(member, options, linker)}`;
  return mapFromWire(map, `${local} ?? ${emptyMap(map)}`, linker);
}

function orElse(local: string, { isConverted }: ValueForm, fallback: string): string {
  return isConverted
    ? `${local} === undefined ? ${fallback} : ${local}`
    : `${local} ?? ${fallback}`;
}
