// Turns a descriptor back into a .proto, so that the plugin and `adtproto build` share one compiler.
// Only the compiler reads the text, so every name in it is fully qualified, and nothing is indented.

import { isFieldSet, type Message } from "@bufbuild/protobuf";
import {
  type DescriptorProto,
  DescriptorProtoSchema,
  Edition,
  type EnumDescriptorProto,
  EnumDescriptorProtoSchema,
  type FieldDescriptorProto,
  FieldDescriptorProtoSchema,
  type FileDescriptorProto,
  FileDescriptorProtoSchema,
  FieldDescriptorProto_Label as Label,
  type MethodDescriptorProto,
  MethodDescriptorProtoSchema,
  OneofDescriptorProtoSchema,
  type ServiceDescriptorProto,
  ServiceDescriptorProtoSchema,
  SymbolVisibility,
  FieldDescriptorProto_Type as Type,
} from "@bufbuild/protobuf/wkt";
import { type Definitions, oneofIndexOf, scopeOf } from "./definitions.ts";
import { quote } from "./literals.ts";
import { Locations, type Path } from "./locations.ts";
import { OptionPrinter } from "./options.ts";
import { inSourceOrder, type Layout, layOut, type Statement } from "./statements.ts";

export interface Restored extends Layout {
  /** The options that were left out because the request does not declare them. */
  readonly undeclared: readonly string[];
}

/** A file or a message, as a place that declares types and extensions. */
interface Scope {
  readonly name: string;
  readonly messages: readonly Located<DescriptorProto>[];
  readonly enums: readonly Located<EnumDescriptorProto>[];
  readonly extensions: readonly Located<FieldDescriptorProto>[];
}

type Located<Descriptor> = readonly [descriptor: Descriptor, path: Path];

/** A field, a oneof or an `extend`, with the messages that its groups and maps declare. */
interface Member {
  readonly statement: Statement;
  readonly implied: readonly DescriptorProto[];
}

const FILE = FileDescriptorProtoSchema.field;
const MESSAGE = DescriptorProtoSchema.field;
const FIELD = FieldDescriptorProtoSchema.field;
const ENUM = EnumDescriptorProtoSchema.field;
const SERVICE = ServiceDescriptorProtoSchema.field;

const VISIBILITIES: Partial<Record<SymbolVisibility, string>> = {
  [SymbolVisibility.VISIBILITY_LOCAL]: "local ",
  [SymbolVisibility.VISIBILITY_EXPORT]: "export ",
};

export function restoreSource(file: FileDescriptorProto, definitions: Definitions): Restored {
  const options = new OptionPrinter(file, definitions);
  const layout = layOut(new Restorer(file, options).file());
  return { ...layout, undeclared: [...options.undeclared] };
}

class Restorer {
  readonly #file: FileDescriptorProto;
  readonly #options: OptionPrinter;
  readonly #locations: Locations;
  readonly #isEdition: boolean;
  readonly #isProto2: boolean;

  constructor(file: FileDescriptorProto, options: OptionPrinter) {
    this.#file = file;
    this.#options = options;
    this.#locations = new Locations(file);
    this.#isEdition = file.syntax === "editions";
    this.#isProto2 = file.syntax === "" || file.syntax === "proto2";
  }

  file(): Statement[] {
    const file = this.#file;
    const scope = {
      name: scopeOf(file),
      messages: locate(file.messageType, [], FILE.messageType),
      enums: locate(file.enumType, [], FILE.enumType),
      extensions: locate(file.extension, [], FILE.extension),
    };
    const edition = Edition[file.edition]?.replace("EDITION_", "") ?? `number ${file.edition}`;
    const modifierOf = (index: number): string =>
      file.publicDependency.includes(index)
        ? "public "
        : file.weakDependency.includes(index)
          ? "weak "
          : "";
    return [
      this.#isEdition
        ? this.#at([FILE.edition.number], `edition = ${quote(edition)}`)
        : this.#at([FILE.syntax.number], `syntax = ${quote(file.syntax || "proto2")}`),
      ...(file.package ? [this.#at([FILE.package.number], `package ${file.package}`)] : []),
      ...locate(file.dependency, [], FILE.dependency).map(([name, path], index) =>
        this.#at(path, `import ${modifierOf(index)}${quote(name)}`),
      ),
      ...locate(file.optionDependency, [], FILE.optionDependency).map(([name, path]) =>
        this.#at(path, `import option ${quote(name)}`),
      ),
      ...this.#optionStatements(file.options, [FILE.options.number]),
      ...inSourceOrder([
        ...this.#declarations(scope, []),
        ...locate(file.service, [], FILE.service).map((each) => this.#service(each)),
      ]),
    ];
  }

  /**
   * Lists a scope's declarations in an order that compiles to the same descriptor, for a request
   * without source locations. Groups and maps declare messages implicitly, so each such field goes
   * where its message is in the descriptor's list.
   */
  #declarations(scope: Scope, fields: Member[]): Statement[] {
    const extensions = scope.extensions.map((extension): Member => {
      const { statement, implied } = this.#field(extension, scope);
      const location = statement.location && { ...statement.location, leading: [], trailing: [] };
      const head = `extend ${extension[0].extendee}`;
      return { statement: { head, body: [statement], location }, implied };
    });
    const implied = new Set([...fields, ...extensions].flatMap((member) => member.implied));
    const takeUpTo = (message: DescriptorProto, members: Member[]): Statement[] =>
      members
        .splice(0, members.findIndex((member) => member.implied.includes(message)) + 1)
        .map(({ statement }) => statement);
    const messages = scope.messages.flatMap(([message, path]) => {
      if (implied.has(message)) return [fields, extensions].flatMap((of) => takeUpTo(message, of));
      const head = `${VISIBILITIES[message.visibility] ?? ""}message ${message.name}`;
      return this.#at(path, head, this.#messageBody([message, path], scope));
    });
    return [
      ...messages,
      ...[...fields, ...extensions].map(({ statement }) => statement),
      ...scope.enums.map((each) => this.#enum(each)),
    ];
  }

  #messageBody([message, path]: Located<DescriptorProto>, outer: Scope): Statement[] {
    const scope = {
      name: `${outer.name}.${message.name}`,
      messages: locate(message.nestedType, path, MESSAGE.nestedType),
      enums: locate(message.enumType, path, MESSAGE.enumType),
      extensions: locate(message.extension, path, MESSAGE.extension),
    };
    return [
      ...this.#optionStatements(message.options, [...path, MESSAGE.options.number]),
      ...inSourceOrder(this.#declarations(scope, this.#fieldsAndOneofs([message, path], scope))),
      ...locate(message.extensionRange, path, MESSAGE.extensionRange).map(([range, at]) =>
        this.#at(at, `extensions ${range.start} to ${range.end - 1}${this.#list(range.options)}`),
      ),
      ...locate(message.reservedRange, path, MESSAGE.reservedRange).map(([range, at]) =>
        this.#at(at, `reserved ${range.start} to ${range.end - 1}`),
      ),
      ...this.#reservedNames(locate(message.reservedName, path, MESSAGE.reservedName)),
    ];
  }

  #fieldsAndOneofs([message, path]: Located<DescriptorProto>, scope: Scope): Member[] {
    const fields = locate(message.field, path, MESSAGE.field);
    const oneofs = locate(message.oneofDecl, path, MESSAGE.oneofDecl);
    const seen = new Set<number | undefined>();
    return fields.flatMap((field) => {
      const index = oneofIndexOf(field[0]);
      const [oneof, at] = oneofs[index ?? -1] ?? [];
      if (!oneof || !at) return this.#field(field, scope);
      if (seen.has(index)) return [];
      seen.add(index);
      const members = fields
        .filter(([other]) => oneofIndexOf(other) === index)
        .map((each) => this.#field(each, scope));
      const statement = this.#at(at, `oneof ${oneof.name}`, [
        ...this.#optionStatements(oneof.options, [
          ...at,
          OneofDescriptorProtoSchema.field.options.number,
        ]),
        ...members.map((member) => member.statement),
      ]);
      return { statement, implied: members.flatMap((member) => member.implied) };
    });
  }

  #field([field, path]: Located<FieldDescriptorProto>, scope: Scope): Member {
    const rest = `= ${field.number}${this.#list(field.options, pseudoOptionsOf(field))}`;
    const nested = field.typeName.startsWith(`${scope.name}.`)
      ? scope.messages.find(([{ name }]) => field.typeName === `${scope.name}.${name}`)
      : undefined;
    if (nested?.[0].options?.mapEntry) {
      const head = `map<${nested[0].field.map(typeOf).join(", ")}> ${field.name} ${rest}`;
      return { statement: this.#at(path, head), implied: [nested[0]] };
    }
    const label = this.#labelOf(field);
    if (nested && field.type === Type.GROUP && !this.#isEdition) {
      const [group, at] = nested;
      // A group's comments are those of its message.
      const head = `${label}group ${group.name} ${rest}`;
      return { statement: this.#at(at, head, this.#messageBody(nested, scope)), implied: [group] };
    }
    const head = `${label}${typeOf(field)} ${field.name} ${rest}`;
    return { statement: this.#at(path, head), implied: [] };
  }

  #labelOf(field: FieldDescriptorProto): string {
    if (field.label === Label.REPEATED) return "repeated ";
    if (field.proto3Optional) return "optional ";
    if (!this.#isProto2 || oneofIndexOf(field) !== undefined) return "";
    return field.label === Label.REQUIRED ? "required " : "optional ";
  }

  #enum([type, path]: Located<EnumDescriptorProto>): Statement {
    return this.#at(path, `${VISIBILITIES[type.visibility] ?? ""}enum ${type.name}`, [
      ...this.#optionStatements(type.options, [...path, ENUM.options.number]),
      ...locate(type.value, path, ENUM.value).map(([value, at]) =>
        this.#at(at, `${value.name} = ${value.number}${this.#list(value.options)}`),
      ),
      // Unlike a message's, an enum's ranges include their end.
      ...locate(type.reservedRange, path, ENUM.reservedRange).map(([range, at]) =>
        this.#at(at, `reserved ${range.start} to ${range.end}`),
      ),
      ...this.#reservedNames(locate(type.reservedName, path, ENUM.reservedName)),
    ]);
  }

  #service([service, path]: Located<ServiceDescriptorProto>): Statement {
    return this.#at(path, `service ${service.name}`, [
      ...this.#optionStatements(service.options, [...path, SERVICE.options.number]),
      ...locate(service.method, path, SERVICE.method).map((each) => this.#method(each)),
    ]);
  }

  #method([method, path]: Located<MethodDescriptorProto>): Statement {
    const input = `${method.clientStreaming ? "stream " : ""}${method.inputType}`;
    const output = `${method.serverStreaming ? "stream " : ""}${method.outputType}`;
    const at = [...path, MethodDescriptorProtoSchema.field.options.number];
    // Empty braces give a method empty options, and a semicolon gives it none.
    const body = method.options && this.#optionStatements(method.options, at);
    return this.#at(path, `rpc ${method.name}(${input}) returns (${output})`, body);
  }

  #reservedNames(names: Located<string>[]): Statement[] {
    return names.map(([name, path]) =>
      this.#at(path, `reserved ${this.#isEdition ? name : quote(name)}`),
    );
  }

  #optionStatements(options: Message | undefined, path: Path): Statement[] {
    return this.#options.assignments(options).map((each) => this.#at(path, `option ${each}`));
  }

  #list(options: Message | undefined, first: string[] = []): string {
    const assignments = [...first, ...this.#options.assignments(options)];
    return assignments.length > 0 ? ` [${assignments.join(", ")}]` : "";
  }

  #at(path: Path, head: string, body?: Statement[]): Statement {
    return { head, body, location: this.#locations.at(path) };
  }
}

function locate<Item>(
  items: readonly Item[],
  owner: Path,
  field: { readonly number: number },
): Located<Item>[] {
  return items.map((item, index) => [item, [...owner, field.number, index]]);
}

function typeOf({ type, typeName }: FieldDescriptorProto): string {
  return typeName || Type[type].toLowerCase();
}

/** `default` and `json_name`, which are written like options but are fields of the descriptor. */
function pseudoOptionsOf(field: FieldDescriptorProto): string[] {
  const { name, type, jsonName, defaultValue } = field;
  const usualJsonName = name.replace(/_+(.?)/g, (_, next: string) => next.toUpperCase());
  const hasJsonName = isFieldSet(field, FIELD.jsonName) && jsonName !== usualJsonName;
  // The default of a bytes field is escaped already.
  const literal =
    type === Type.STRING
      ? quote(defaultValue)
      : type === Type.BYTES
        ? `"${defaultValue}"`
        : defaultValue;
  return [
    ...(isFieldSet(field, FIELD.defaultValue) ? [`default = ${literal}`] : []),
    ...(hasJsonName ? [`json_name = ${quote(jsonName)}`] : []),
  ];
}
