import type {
  Check,
  EnumValue,
  Field,
  Message,
  Schema,
  Union,
  ValueType,
} from "../../model/model.ts";
import { itemOf } from "../../model/queries.ts";
import type { Rule } from "../../model/rules.ts";
import { cppFieldName, cppTypeName } from "../../naming/cpp-spelling.ts";
import { CHECK_FUNCTION, HELPER_NAMESPACE } from "../../naming/symbol-table.ts";
import type { Printer } from "../printer.ts";
import { quoteC } from "../proto/literals.ts";
import { aliasRulesAt, ruleComment } from "../proto/rules.ts";
import { enumerator, translateRule } from "./rules.ts";

const ITEM_PARTS = { element: "item", key: "item.first", value: "item.second" };

export function signature(message: Message): string {
  return `bool ${CHECK_FUNCTION}(const ${cppTypeName(message)}& self)`;
}

/**
 * Whether the checker must validate the field's UTF-8. For a .proto, protobuf's parser does so
 * where the edition asks for it.
 */
export function holdsText(field: Field, { source }: Schema): boolean {
  return (
    !source.isProto &&
    (isText(itemOf(field).type) || (field.type.kind === "map" && isText(field.type.key.type)))
  );
}

/** Prints `well_formed` for one message. Rules and checks come last, so they see a sound structure. */
export function printChecker(printer: Printer, message: Message): void {
  printer.gap();
  printer.lineComment(message.doc);
  printer.block(`${signature(message)} {`, () => {
    const start = printer.nextLine;
    for (const field of message.fields) {
      if (field.branch === undefined) printField(printer, field, message.schema);
    }
    if (message.union) printUnion(printer, message.union);
    const ignoresSelf = printer.nextLine === start && !message.rules.some(readsSubject);
    if (ignoresSelf || message.checks.length > 0) printer.line("static_cast<void>(self);");
    for (const field of message.fields) printAliasRules(printer, field, message.union);
    for (const rule of message.rules) printRule(printer, rule, "self");
    for (const check of message.checks) printCheck(printer, check, message.schema);
    printer.line("return true;");
  });
}

/**
 * protobuf's parser leaves `type` unset for an unknown tag. A closed `data` has then already failed
 * its `has_type` check.
 */
function printUnion(printer: Printer, union: Union): void {
  const { isOpen, tags, tagField, branches } = union;
  if (isOpen)
    reject(
      printer,
      `!${presence(tagField)} && !::${HELPER_NAMESPACE}::has_tag(self.unknown_fields())`,
    );
  for (const { tag, payload, doc } of branches) {
    if (payload === undefined) continue;
    printer.lineComment(doc);
    reject(
      printer,
      `${presence(payload)} ${payload.label === "required" ? "!= " : "&& !"}${isChosen(union, tag)}`,
    );
    printContents(printer, payload, tags.schema);
  }
}

function isChosen({ isOpen, tags, tagField }: Union, tag: EnumValue): string {
  const guard = isOpen ? `${presence(tagField)} && ` : "";
  return `(${guard}${getter(tagField)} == ${enumerator(tags, tag)})`;
}

function printField(printer: Printer, field: Field, schema: Schema): void {
  const isChecked =
    field.label === "required" || holdsText(field, schema) || itemOf(field).type.kind === "message";
  if (isChecked) printer.lineComment(field.doc);
  if (field.label === "required") reject(printer, `!${presence(field)}`);
  printContents(printer, field, schema);
}

/** Prints the checks of a field's strings and nested messages. */
function printContents(printer: Printer, field: Field, schema: Schema): void {
  const { type } = field;
  const checksText = holdsText(field, schema);
  const faultsOf = (item: ValueType, value: string): string[] => {
    if (item.kind === "message") return [`!${checkOf(item, value)}`];
    return checksText && isText(item) ? [`!::${HELPER_NAMESPACE}::is_utf8(${value})`] : [];
  };
  if (field.label !== "repeated") {
    const guard = field.label === "required" && !field.branch ? "" : `${presence(field)} && `;
    for (const fault of faultsOf(itemOf(field).type, getter(field))) reject(printer, guard + fault);
    return;
  }
  const faults =
    type.kind === "map"
      ? [...faultsOf(type.key.type, "item.first"), ...faultsOf(type.value.type, "item.second")]
      : faultsOf(type, "item");
  if (faults.length === 0) return;
  printer.block(`for (const auto& item : ${getter(field)}) {`, () => {
    for (const fault of faults) reject(printer, fault);
  });
}

function printAliasRules(printer: Printer, field: Field, union: Union | undefined): void {
  const placed = aliasRulesAt(field);
  for (const { rule, part } of placed) {
    if (part === undefined) printRule(printer, rule, getter(field), guardOf(field, union));
  }
  const ofItems = placed.flatMap(({ rule, part }) => (part ? [{ rule, part }] : []));
  if (ofItems.length === 0) return;
  printer.block(`for (const auto& item : ${getter(field)}) {`, () => {
    if (!ofItems.some(({ rule }) => readsSubject(rule))) printer.line("static_cast<void>(item);");
    for (const { rule, part } of ofItems) printRule(printer, rule, ITEM_PARTS[part]);
  });
}

/**
 * The condition under which a field's alias rules apply, or undefined if they always do. An empty
 * map is checked too, but a payload only in its own branch.
 */
function guardOf(field: Field, union: Union | undefined): string | undefined {
  const { branch, label } = field;
  if (label === "repeated") return union && branch && isChosen(union, branch.tag);
  return label === "required" && !branch ? undefined : presence(field);
}

function printRule(printer: Printer, rule: Rule, subject: string, guard?: string): void {
  printer.lineComment([ruleComment(rule)]);
  reject(printer, (guard ? `${guard} && ` : "") + translateRule(rule, subject).fault);
}

function readsSubject(rule: Rule): boolean {
  return translateRule(rule, "self").readsSubject;
}

/**
 * The call that checks a nested message. Argument-dependent lookup finds the checker of another
 * package. The built-in files have no checker.
 */
function checkOf({ schema }: Message, value: string): string {
  return schema.source.isBuiltIn ? `${value}.IsInitialized()` : `${CHECK_FUNCTION}(${value})`;
}

/** Each check runs in a lambda, so that its `return true` does not skip the later checks. */
function printCheck(printer: Printer, check: Check, { source }: Schema): void {
  const { line, column } = check.source.positionAt(check.span.start);
  printer.lineComment(check.doc);
  printer.line("if (![&]() -> bool {");
  printer.verbatim(`#line ${line} ${quoteC(check.source.name)}`);
  // Pad the first line, so that the C++ compiler's columns match those in the schema.
  const lines = (" ".repeat(Math.min(column - 1, 200)) + check.code).split(/\r\n?|\n/);
  for (const text of lines) printer.verbatim(text);
  printer.indented(() => printer.line("return true;"));
  printer.verbatim(`#line ${printer.nextLine + 1} ${quoteC(`${source.name}.cc`)}`);
  printer.line("}()) return false;");
}

function reject(printer: Printer, condition: string): void {
  printer.line(`if (${condition}) return false;`);
}

function getter(field: Field): string {
  return `self.${cppFieldName(field.protoName)}()`;
}

function presence(field: Field): string {
  const name = cppFieldName(field.protoName);
  return field.label === "repeated" ? `self.${name}_size() > 0` : `self.has_${name}()`;
}

function isText(type: ValueType): boolean {
  return type.kind === "scalar" && type.name === "string";
}
