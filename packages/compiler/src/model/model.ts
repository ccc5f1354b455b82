import type { Source, Span } from "../source.ts";
import type { Rule } from "./rules.ts";
import type { Scalar } from "./scalars.ts";

// The resolved form of a schema, and all that emitters see. `analyze` fills it in and `naming` adds
// the generated names; after that nothing changes it.
//
// To "lower" an .adt is to express it as plain protobuf: a `data` becomes a tag and payload fields,
// aliases are erased, and a name that protoc or C++ would reject gets a suffix.

/** The numbers are descriptor.proto's, so a later edition compares greater. An .adt is proto2. */
export const Edition = { proto2: 998, proto3: 999, 2023: 1000, 2024: 1001 } as const;

/**
 * The resolved model of one .adt or .proto file. Programs may read `source`, and pass the schema to
 * an emitter. Its other properties may change in any release.
 */
export interface Schema {
  readonly source: Source;
  readonly edition: number;
  readonly doc: Doc;
  readonly package: readonly string[];
  readonly packageSpan: Span | undefined;
  protoPackage: readonly string[];
  readonly imports: Import[];
  /** The imports of the .proto. Erasing aliases can add to `imports`, and remove from them. */
  protoImports: Import[];
  readonly options: Option[];
  /** Every declaration at any depth, in source order, by its full name as written. */
  readonly declarations: Map<string, Declaration>;
  /**
   * The generic types and the types nested in them, by full name. Only TypeScript can express them,
   * so `declarations` has their instances instead.
   */
  readonly generics: Map<string, Message | Enum>;
  /** The extensions at any depth, by full name. */
  readonly extensions: Map<string, Extension>;
  readonly services: Service[];
  /** The declarations that are not types but share a scope with types, by full name. */
  readonly members: Map<string, Member>;
  /** The top-level types of the .proto. */
  readonly protoNested: (Message | Enum)[];
  /** The protobuf and C++ symbols that an .adt defines outside its messages. */
  readonly symbols: Map<string, SymbolEntry>;
}

/** One definition of a protobuf or C++ symbol. */
export interface SymbolEntry {
  /**
   * Two definitions of a symbol can coexist only if both have this set to the same value. Examples
   * are overloaded methods, and a package that several files declare.
   */
  readonly shareKey?: string | undefined;
}

/**
 * A name that is not a type. An .adt records only extensions, services and rpcs, since `naming`
 * renames the other kinds if they collide.
 */
export interface Member {
  readonly kind: "field" | "oneof" | "enum value" | "map entry" | "extension" | "service" | "rpc";
  readonly schema: Schema;
  readonly fullName: string;
  readonly isTopLevel: boolean;
  readonly span: Span;
}

export interface Import {
  readonly schema: Schema;
  readonly modifier: "public" | "weak" | "option" | undefined;
  /** The span of the quoted path. */
  readonly span: Span;
}

export type Doc = readonly string[];

export interface Named {
  /** As written, or as derived from a branch. */
  readonly name: string;
  /** The name in the .proto: `name`, with a suffix if protoc or C++ would reject it. */
  protoName: string;
  /** The span of the name. */
  readonly span: Span;
  readonly doc: Doc;
}

/** A field that is set in one of descriptor.proto's options messages, or in a message within. */
export interface Option {
  readonly field: Field;
  /**
   * An enum option holds a plain number if its open enum has no such value. The `value` field of an
   * `Any` holds an `Aggregate`, not bytes.
   */
  readonly value: Default | Aggregate;
  /** The span of the name. */
  readonly span: Span;
}

export interface Aggregate {
  readonly type: Message;
  readonly options: Option[];
}

export type Declaration = Message | Enum | Alias;

export interface Declared extends Named {
  readonly schema: Schema;
  readonly parent: Message | undefined;
  /** The name as written, qualified by the package and the enclosing types. */
  readonly fullName: string;
  /** Its name in JavaScript and TypeScript. */
  scriptName: string;
}

interface Reserving {
  readonly reserved: Range[];
  readonly reservedNames: Map<string, Span>;
  readonly options: Option[];
  /** The `export` or `local` keyword of edition 2024, if written. */
  readonly visibility: "export" | "local" | undefined;
  /** Other files may use it. */
  isExported: boolean;
  /** The parent in the .proto: `parent`, or undefined if the type is nested too deep for protoc. */
  protoParent: Message | undefined;
  /**
   * Set for an instance written as a field's type, as in `Page<User> users`, and for the types
   * nested in it. No schema can refer to it by name, and no module exports it.
   */
  isAnonymous?: boolean;
}

export interface Message extends Declared, Reserving {
  readonly kind: "message";
  /**
   * The fields of the .proto, in source order. They include a `data`'s tag and payloads, and the
   * members of oneofs.
   */
  readonly fields: Field[];
  readonly oneofs: Oneof[];
  readonly protoNested: (Message | Enum)[];
  readonly extensions: ExtensionRange[];
  /** Its extensions are on the wire as the items of a group. */
  isMessageSet: boolean;
  readonly checks: Check[];
  readonly rules: Rule[];
  /** Set if it is a generic type. */
  generic?: Generic;
  /** For an instance or a message nested in one, the generic declaration that it is a copy of. */
  origin?: Message;
  /** The type arguments of an instance. The messages nested in it have none. */
  arguments?: readonly TypeUse<ValueType>[];
  /** Set if it is a `data`. */
  union?: Union;
  /** Set if it is a branch's body. */
  bodyOf?: Branch;
  encodeName: string;
  decodeName: string;
  schemaName: string;
  /** The export `TJson`. */
  jsonCodecName: string;
}

export interface Generic {
  readonly parameters: readonly Parameter[];
  /** The types nested in the generic type at any depth, each after its parent. */
  readonly nested: (Message | Enum)[];
  /**
   * The length of its source text and doc comment. It estimates how much output each instance adds.
   */
  readonly length: number;
  /** The files that declare its custom options, which the .proto of an instance has to import. */
  readonly optionFiles: Set<Schema>;
}

export interface Parameter {
  readonly kind: "parameter";
  readonly name: string;
  readonly index: number;
  readonly span: Span;
}

/** A generic type with its arguments, as in `Page<T>`. */
export interface Application {
  readonly kind: "application";
  readonly generic: Message;
  readonly arguments: readonly TypeUse<ValueType>[];
  readonly span: Span;
}

export interface Union {
  /** A reader accepts a branch that it does not know. */
  readonly isOpen: boolean;
  readonly tags: Enum;
  readonly tagField: Field;
  readonly branches: Branch[];
}

export interface Branch {
  readonly name: string;
  readonly span: Span;
  readonly doc: Doc;
  readonly tag: EnumValue;
  payload?: Field;
  /** Set if the payload is a message of the branch's own. */
  body?: Message;
}

export interface Enum extends Declared, Reserving {
  readonly kind: "enum";
  readonly values: EnumValue[];
  /**
   * Whether this is the enum of tags of the `data` in `parent`. Its values are named after the
   * branches.
   */
  readonly isTags: boolean;
  allowsAlias: boolean;
  /** Whether an undeclared number is a valid value. In a closed enum it is an unknown field. */
  isOpen: boolean;
  /** The exports `ENumbers` and `ENames`. A `data`'s tags have none. */
  numbersName: string;
  namesName: string;
  /** Set inside an instance: the enum of the generic type that it copies. */
  origin?: Enum;
}

export interface Numbered extends Named {
  number: number;
  /** Set if the source gives the number. */
  readonly explicitNumber: (Span & { readonly value: bigint }) | undefined;
  readonly options: Option[];
}

export type EnumValue = Numbered;

export interface Alias extends Declared {
  readonly kind: "alias";
  target: TypeUse;
  readonly rules: Rule[];
}

export type ValueType = Scalar | Message | Enum;

export interface MapType {
  readonly kind: "map";
  readonly key: TypeUse<Scalar>;
  readonly value: TypeUse<ValueType>;
}

export interface TypeUse<Type = ValueType | MapType> {
  /** The type, with all aliases resolved. */
  readonly type: Type;
  /** The alias that was written, if any. */
  readonly alias?: Alias | undefined;
  /**
   * Set if the type is a parameter or a use of a generic type, and `type` is only a placeholder.
   * After instantiation it remains set only inside generic types, and in the target of an alias of
   * a map.
   */
  readonly pending?: Parameter | Application | undefined;
}

export interface Field extends Numbered, TypeUse {
  /**
   * A map is repeated, and a oneof's member is optional. A required payload is required of its own
   * branch only, so the .proto calls it optional. An implicit field has no presence: it is zero
   * when absent, and absent when zero.
   */
  label: "required" | "optional" | "repeated" | "implicit";
  /** The message that declares the field. Undefined for an extension and for a `data`'s tag. */
  readonly owner?: Message | undefined;
  readonly oneof?: Oneof | undefined;
  /** Set if it is a branch's payload. */
  readonly branch?: Branch | undefined;
  /** Its key in a JavaScript value. For a member of a oneof, the string in the oneof's `type`. */
  property: string;
  default?: Default | undefined;
  /** Set if the source gives one. */
  jsonName?: (Span & { readonly text: string }) | undefined;
  /** A list that is written as one run of numbers. */
  isPacked?: boolean;
  /** A message that is written between a start tag and an end tag, as a group is. */
  isDelimited?: boolean;
  /** Invalid UTF-8 in its strings is no error. */
  isLenient?: boolean;
  /** Whether it is declared `optional` in proto3. */
  readonly isProto3Optional?: boolean;
  /** Set if an `extend` declares it. */
  extension?: Extension | undefined;
  /** Set in an instance: the field of the generic type that it copies. */
  readonly origin?: Field | undefined;
}

/** A field that is declared apart from its message. The field has its `protoName`. */
export interface Extension extends Omit<Declared, "protoName"> {
  readonly field: Field;
  readonly extendee: Message;
}

export interface Service extends Declared {
  readonly methods: Method[];
  schemaName: string;
  readonly options: Option[];
}

export interface Method extends Named {
  readonly input: Message;
  readonly output: Message;
  readonly streamsInput: boolean;
  readonly streamsOutput: boolean;
  readonly options: Option[];
  /**
   * Whether the rpc ends in braces rather than a semicolon. A descriptor shows the difference even
   * if the braces are empty.
   */
  readonly hasBody: boolean;
  /** Its key in the service's definition. */
  property: string;
}

export type Default = number | bigint | boolean | string | Uint8Array | EnumValue;

export interface Oneof extends Named {
  readonly owner: Message;
  readonly fields: Field[];
  readonly options: Option[];
  property: string;
}

/** A range of numbers that includes both ends. */
export interface Range {
  readonly from: number;
  readonly to: number;
  readonly span: Span;
}

export interface ExtensionRange extends Range {
  readonly options: Option[];
}

export interface Check {
  /** C++ statements. */
  readonly code: string;
  /** The file that `span` is in. For an instance, that is the generic type's file. */
  readonly source: Source;
  readonly span: Span;
  readonly doc: Doc;
}

export const MAX_FIELD_NUMBER: number = 2 ** 29 - 1;
export const MAX_ENUM_NUMBER: number = 2 ** 31 - 1;
/** protoc refuses a message that is nested deeper. */
export const MAX_PROTO_DEPTH = 31;
