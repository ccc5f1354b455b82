// The type of a message or `data`. One walk prints both the value and the input of `from`.

import type { Branch, Field, Message, Oneof, Union } from "../../model/model.ts";
import { isOneof, propertiesOf } from "../../model/queries.ts";
import { quote, UNKNOWN_BRANCH, unknownKey } from "../script.ts";
import { isRequiredByOption, labelOf } from "../value-options.ts";
import type { Context } from "./context.ts";
import { docOf, docOfField } from "./docs.ts";
import { BYTES, inputTypeOf, parameterListOf, valueTypeOf } from "./field-types.ts";

export type Side = "value" | "input";

const UNKNOWN_FIELDS_DOC = [
  "The bytes of fields that the schema lacks, if `decode` met any. `encode` writes them back.",
];
const UNKNOWN_BRANCH_DOC = [
  "The bytes of the branch, and of other fields that the schema lacks. `encode` writes them back.",
];

export class MessagePrinter {
  readonly #context: Context;
  readonly #message: Message;
  readonly #isInput: boolean;
  /** An input that is an interface inherits its doc comments. */
  readonly #hasDocs: boolean;
  /** The type that an omitted property may also have. */
  readonly #absent: string;

  constructor(message: Message, side: Side, context: Context) {
    this.#context = context;
    this.#message = message;
    this.#isInput = side === "input";
    this.#hasDocs = !this.#isInput || !isInterface(message);
    this.#absent = this.#isInput ? "$.Absent" : "undefined";
  }

  print(): void {
    const [context, message] = [this.#context, this.#message];
    const suffix = this.#isInput ? "$Input" : parameterListOf(message, context);
    const head = `${context.head("type", message, suffix)} =`;
    if (message.union) {
      this.#printUnion(head, message.union);
      return;
    }
    if (!isInterface(message)) {
      context.printer.block(`${head} {`, () => this.#printProperties(message), "};");
      return;
    }
    const base = this.#isInput ? ` extends $.InputKeys<${context.linker.refer(message)}>` : "";
    context.printer.block(`${context.head("interface", message, suffix)}${base} {`, () =>
      this.#printProperties(message),
    );
  }

  printBranch(branch: Branch, withShared = true): void {
    const { name, doc, tag, payload, body } = branch;
    const { printer } = this.#context;
    this.#context.fromMember(this.#message, branch, () => {
      printer.docComment(
        docOf({ doc, options: (payload ?? tag).options, rules: body?.rules ?? [] }),
      );
      printer.line(`type: ${quote(name)};`);
    });
    if (body) this.#printProperties(body);
    else if (payload) this.printMember(payload);
    if (withShared) this.#printProperties(this.#message);
  }

  printMember(member: Field | Oneof): void {
    this.#context.fromMember(member.owner ?? this.#message, member, () => {
      if (isOneof(member)) this.#printOneof(member);
      else this.#printField(member);
    });
  }

  #printUnion(head: string, { isOpen, branches }: Union): void {
    const { printer } = this.#context;
    const data = this.#message;
    const isApart = factorsOutSharedFields(data);
    if (isApart) printer.block(`${head} {`, () => this.#printProperties(data), "} & (");
    else printer.line(head);
    const printCase = (print: () => void, isLast: boolean): void =>
      printer.block("| {", () => printer.indented(print), isLast && !isApart ? "  };" : "  }");
    printer.indented(() => {
      for (const branch of branches)
        printCase(() => this.printBranch(branch, !isApart), branch === branches.at(-1) && !isOpen);
      if (!isOpen) return;
      printCase(() => {
        printer.docComment(["A branch of a newer schema. Its tag and payload are in `$unknown`."]);
        printer.line(`type: ${quote(UNKNOWN_BRANCH)};`);
        for (const member of propertiesOf(data)) this.printMember(member);
        printer.docComment(UNKNOWN_BRANCH_DOC);
        printer.line(`${unknownKey(data)}: ${BYTES};`);
      }, true);
    });
    if (isApart) printer.line(");");
  }

  #printProperties(message: Message): void {
    const { printer } = this.#context;
    for (const member of propertiesOf(message)) this.printMember(member);
    if (!this.#isInput) printer.docComment(UNKNOWN_FIELDS_DOC);
    printer.line(`${unknownKey(message)}?: ${BYTES} | ${this.#absent};`);
  }

  #printField(field: Field): void {
    const { printer, options } = this.#context;
    const label = labelOf(field, options);
    const mayBeLeftOut = this.#isInput
      ? label !== "required" || field.default !== undefined
      : label === "optional";
    const type = this.#typeOf(field);
    if (this.#hasDocs) printer.docComment(docOfField(field));
    printer.line(
      mayBeLeftOut
        ? `${field.property}?: ${type} | ${this.#absent};`
        : `${field.property}: ${type};`,
    );
  }

  #printOneof(oneof: Oneof): void {
    const { printer, options } = this.#context;
    const isRequired = isRequiredByOption(oneof, options);
    if (this.#hasDocs) printer.docComment(oneof.doc);
    printer.line(`${oneof.property}${isRequired ? "" : "?"}:`);
    printer.indented(() => {
      for (const field of oneof.fields) {
        const end = isRequired && field === oneof.fields.at(-1) ? ";" : "";
        this.#context.fromMember(oneof.owner, field, () => {
          if (this.#hasDocs) printer.docComment(docOfField(field));
          printer.line(`| { type: ${quote(field.property)}; value: ${this.#typeOf(field)} }${end}`);
        });
      }
      if (!isRequired) printer.line(`| ${this.#absent};`);
    });
  }

  #typeOf(field: Field): string {
    return (this.#isInput ? inputTypeOf : valueTypeOf)(field, this.#context);
  }
}

/**
 * An anonymous instance is not exported, so it is a type alias: tsc can inline that in the
 * declarations of a user's module, but not an interface.
 */
function isInterface({ union, isAnonymous }: Message): boolean {
  return !union && !isAnonymous;
}

/**
 * Whether a `data`'s shared fields are printed once, in an intersection. They read best repeated in
 * each branch, but that output grows as branches times fields.
 */
export function factorsOutSharedFields({ union, fields }: Message): boolean {
  const shared = fields.filter((field) => !field.branch && field !== union?.tagField);
  return (union?.branches.length ?? 0) * shared.length > 1000;
}
