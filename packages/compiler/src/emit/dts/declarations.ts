import type {
  Alias,
  Branch,
  Doc,
  Enum,
  Extension,
  Field,
  Message,
  Oneof,
  Option,
  Schema,
  Service,
  TypeUse,
  Union,
} from "../../model/model.ts";
import { optionOf } from "../../model/options.ts";
import { isOneof, propertiesOf } from "../../model/queries.ts";
import { scriptTypeOf } from "../forms.ts";
import { header } from "../header.ts";
import { Linker } from "../linker.ts";
import { Printer } from "../printer.ts";
import {
  filledFields,
  filledFieldsOfBranch,
  quote,
  runtimeSpecifier,
  type ScriptOptions,
  UNKNOWN_BRANCH,
  unknownKey,
} from "../script.ts";

/** The globals that declarations name. A schema may have types of the same names. */
const GLOBALS = ["Map", "Uint8Array"];

/** The text of `x.adt.d.ts`. */
export function emitDeclarations(schema: Schema, options: ScriptOptions = {}): string {
  return new DeclarationsEmitter(schema, options).emit();
}

/** A part of a schema that has a TypeScript form of its own. */
export type Shaped =
  | Alias
  | Enum
  | Message
  | { readonly kind: "service"; readonly service: Service }
  | { readonly kind: "extension"; readonly extension: Extension }
  | { readonly kind: "branch"; readonly data: Message; readonly branch: Branch }
  | { readonly kind: "property"; readonly member: Field | Oneof };

/** The lines that the declarations of `schema` have for one of its parts. */
export function emitShape(schema: Schema, part: Shaped, options: ScriptOptions): string {
  return new DeclarationsEmitter(schema, options).emitShape(part);
}

class DeclarationsEmitter {
  readonly #schema: Schema;
  readonly #options: ScriptOptions;
  readonly #linker: Linker;
  readonly #printer = new Printer();
  readonly #shadowed: Set<string>;

  constructor(schema: Schema, options: ScriptOptions) {
    this.#schema = schema;
    this.#options = options;
    this.#linker = new Linker(schema, options, GLOBALS);
    this.#shadowed = new Set(
      [...schema.declarations.values(), ...schema.services].map(({ scriptName }) => scriptName),
    );
  }

  emit(): string {
    for (const extension of this.#schema.extensions.values()) this.#printExtension(extension);
    for (const service of this.#schema.services) this.#printService(service);
    for (const declaration of this.#linker.toPrint) {
      this.#printer.gap();
      this.#printer.docComment(docOf(declaration));
      if (declaration.kind === "alias") this.#printAlias(declaration);
      else if (declaration.kind === "enum") this.#printEnum(declaration);
      else this.#printMessage(declaration);
    }
    const file = new Printer();
    file.line(header(this.#schema));
    file.gap();
    file.line(`import type * as $ from ${quote(runtimeSpecifier(this.#options))};`);
    for (const statement of this.#linker.importStatements("import type")) file.line(statement);
    file.gap();
    file.append(this.#printer);
    file.gap();
    // Without this, a declaration file exports even what it does not mark.
    file.line("export {};");
    return file.text();
  }

  emitShape(part: Shaped): string {
    const printer = this.#printer;
    if (part.kind === "alias") this.#printAlias(part);
    else if (part.kind === "enum" && part.isTags)
      printer.line(this.#typeOf({ type: part }, undefined));
    else if (part.kind === "enum") this.#printEnum(part);
    else if (part.kind === "message") this.#printMessage(part);
    else if (part.kind === "service") this.#printService(part.service);
    else if (part.kind === "extension") this.#printExtension(part.extension);
    else if (part.kind === "branch")
      printer.block("{", () => this.#printBranch(part.data, part.branch));
    else if (isOneof(part.member)) this.#printOneof(part.member);
    else this.#printProperty(part.member);
    return printer.text();
  }

  #head(keyword: string, declaration: Alias | Enum | Message): string {
    return `${this.#linker.visibility(declaration)}${keyword} ${this.#linker.refer(declaration)}`;
  }

  #printExtension({ scriptName, extendee, field }: Extension): void {
    const value = this.#typeOf(field, field) + (field.label === "repeated" ? "[]" : " | undefined");
    this.#printer.gap();
    this.#printer.docComment(docOf(field));
    this.#printer.line(
      `export declare const ${scriptName}: $.Extension<${this.#linker.refer(extendee)}, ${value}>;`,
    );
  }

  #printService(service: Service): void {
    const printer = this.#printer;
    const name = service.scriptName;
    printer.gap();
    printer.docComment(docOf(service));
    // Not an interface, which the libraries' index signatures would not take.
    printer.block(
      `export type ${name} = {`,
      () => {
        for (const method of service.methods) {
          const types = [method.input, method.output].map((type) => this.#linker.refer(type));
          printer.docComment(docOf(method));
          printer.line(
            `readonly ${method.property}: $.Method<${[...types, method.streamsInput, method.streamsOutput].join(", ")}>;`,
          );
        }
      },
      "};",
    );
    printer.docComment(docOf(service));
    printer.line(
      `export declare const ${name}: ${name};`,
      `export declare const ${service.schemaName}: $.Described;`,
    );
  }

  #printAlias(alias: Alias): void {
    this.#printer.line(`${this.#head("type", alias)} = ${this.#typeOf(alias.target, undefined)};`);
  }

  #printEnum(type: Enum): void {
    const printer = this.#printer;
    const names = oneOf(type.values.map(({ name }) => name));
    printer.line(`${this.#head("type", type)} = ${names}${type.isOpen ? " | number" : ""};`);
    if (type.schema !== this.#schema) return;
    printer.docComment(docOf(type));
    printer.block(
      `export declare const ${type.scriptName}: {`,
      () => {
        for (const value of type.values) {
          printer.docComment(docOf(value));
          printer.line(`readonly ${value.name}: ${quote(value.name)};`);
        }
      },
      "};",
    );
  }

  #printMessage(message: Message): void {
    const printer = this.#printer;
    if (message.union) this.#printUnion(message, message.union);
    else
      printer.block(`${this.#head("interface", message)} {`, () => this.#printProperties(message));
    if (message.schema !== this.#schema) return;
    const name = message.scriptName;
    printer.docComment(docOf(message));
    printer.line(
      `export declare const ${name}: $.Codec<${[name, ...initialType(message)].join(", ")}>;`,
      `export declare function ${message.encodeName}(value: ${name}, options?: $.EncodeOptions): $.Bytes;`,
      `export declare function ${message.decodeName}(bytes: ${this.#global("Uint8Array")}, options?: $.DecodeOptions): ${name};`,
      `export declare const ${message.schemaName}: $.Schema<${name}>;`,
    );
  }

  #printUnion(data: Message, { isOpen, branches }: Union): void {
    const printer = this.#printer;
    const head = `${this.#head("type", data)} =`;
    const isApart = hasSharedApart(data);
    if (isApart) printer.block(`${head} {`, () => this.#printProperties(data), "} & (");
    else printer.line(head);
    const printCase = (print: () => void, isLast: boolean): void =>
      printer.block("| {", () => printer.indented(print), isLast && !isApart ? "  };" : "  }");
    printer.indented(() => {
      for (const branch of branches)
        printCase(
          () => this.#printBranch(data, branch, !isApart),
          branch === branches.at(-1) && !isOpen,
        );
      if (!isOpen) return;
      printCase(() => {
        printer.docComment(["A branch of a newer schema. Its tag and payload are in `$unknown`."]);
        printer.line(`type: ${quote(UNKNOWN_BRANCH)};`);
        this.#printProperties(data, true);
      }, true);
    });
    if (isApart) printer.line(");");
  }

  #printBranch(data: Message, { name, doc, tag, payload, body }: Branch, withShared = true): void {
    this.#printer.docComment(docOf({ doc, options: (payload ?? tag).options }));
    this.#printer.line(`type: ${quote(name)};`);
    if (body) this.#printProperties(body);
    else if (payload) this.#printProperty(payload);
    if (withShared) this.#printProperties(data);
  }

  #printProperties(message: Message, needsUnknown = false): void {
    for (const member of propertiesOf(message)) {
      if (isOneof(member)) this.#printOneof(member);
      else this.#printProperty(member);
    }
    const [key, bytes] = [unknownKey(message), this.#global("Uint8Array")];
    this.#printer.line(needsUnknown ? `${key}: ${bytes};` : `${key}?: ${bytes} | undefined;`);
  }

  #printProperty(field: Field): void {
    const type = this.#typeOf(field, field);
    const isList = field.label === "repeated" && field.type.kind !== "map";
    this.#printer.docComment(docOf(field));
    if (field.label === "optional") this.#printer.line(`${field.property}?: ${type} | undefined;`);
    else this.#printer.line(`${field.property}: ${type}${isList ? "[]" : ""};`);
  }

  #printOneof(oneof: Oneof): void {
    const printer = this.#printer;
    printer.docComment(oneof.doc);
    printer.line(`${oneof.property}?:`);
    printer.indented(() => {
      for (const field of oneof.fields) {
        printer.docComment(docOf(field));
        printer.line(`| { type: ${quote(field.property)}; value: ${this.#typeOf(field, field)} }`);
      }
      printer.line("| undefined;");
    });
  }

  #typeOf({ type, alias }: TypeUse, field: Field | undefined): string {
    // With `jstype`, the field no longer has its alias's type.
    if (alias && !(field && optionOf(field, "jstype"))) return this.#linker.refer(alias);
    switch (type.kind) {
      case "scalar":
        return this.#global(scriptTypeOf(type, field, this.#options));
      case "map":
        return `${this.#global("Map")}<${this.#typeOf(type.key, undefined)}, ${this.#typeOf(type.value, undefined)}>`;
      default: {
        if (type.kind !== "enum" || !type.isTags || !type.parent) return this.#linker.refer(type);
        const tags = `${this.#linker.refer(type.parent)}["type"]`;
        return type.parent.union?.isOpen ? `$.Known<${tags}>` : tags;
      }
    }
  }

  #global(name: string): string {
    return this.#shadowed.has(name) ? `globalThis.${name}` : name;
  }
}

/** The argument of `create`, unless that is the type itself. */
function initialType(message: Message): string[] {
  const keys = (fields: Field[]): string => oneOf(fields.map(({ property }) => property));
  const shared = filledFields(message);
  if (message.union === undefined) {
    return shared.length === 0 ? [] : [`$.Init<${message.scriptName}, ${keys(shared)}>`];
  }
  const name = message.scriptName;
  const isApart = hasSharedApart(message);
  const repeated = isApart ? [] : shared;
  const entries = message.union.branches.flatMap((branch) => {
    const fields = [...filledFieldsOfBranch(branch), ...repeated];
    return fields.length === 0 ? [] : [`${branch.name}: ${keys(fields)}`];
  });
  if (message.union.isOpen && repeated.length > 0)
    entries.push(`${UNKNOWN_BRANCH}: ${keys(shared)}`);
  const own = entries.length === 0 ? [] : [`$.BranchInit<${name}, { ${entries.join("; ")} }>`];
  if (!isApart || shared.length === 0) return own;
  return [`$.BranchInit<${own[0] ?? name}, { [branch: string]: ${keys(shared)} }>`];
}

/** Shared fields read best in each branch, but branches times fields must not grow without bound. */
function hasSharedApart({ union, fields }: Message): boolean {
  const shared = fields.filter((field) => !field.branch && field !== union?.tagField);
  return (union?.branches.length ?? 0) * shared.length > 1000;
}

function oneOf(names: string[]): string {
  return names.map(quote).join(" | ");
}

function docOf({ doc, options = [] }: { doc: Doc; options?: Option[] }): Doc {
  return optionOf({ options }, "deprecated") ? [...doc, "@deprecated"] : doc;
}
