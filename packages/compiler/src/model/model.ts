import type { Source, Span } from "../source.ts";
import type { Rule } from "./rules.ts";
import type { Scalar } from "./scalars.ts";

// The resolved form of a schema, and all that emitters see. `analyze` fills it in and `lower`
// adds the names; after that nothing changes it.

/** As descriptor.proto numbers them, so that they compare by age. An .adt is proto2. */
export const Edition = { proto2: 998, proto3: 999, 2023: 1000, 2024: 1001 } as const;

/** Programs may read `source`, and hand the rest to an emitter. The rest may change in any release. */
export interface Schema {
  readonly source: Source;
  readonly edition: number;
  readonly doc: Doc;
  readonly package: readonly string[];
  readonly packageSpan: Span | undefined;
  protoPackage: readonly string[];
  readonly imports: Import[];
  /** What the .proto imports. Erasing aliases can both add to `imports` and take from it. */
  protoImports: Import[];
  readonly options: Option[];
  /** Every declaration at any depth, in source order, by its full name as written. */
  readonly declarations: Map<string, Declaration>;
  /**
   * The generic types and what they declare inside, likewise. Only TypeScript has a form for those, so
   * they are not among `declarations`, which has their instances.
   */
  readonly generics: Map<string, Message | Enum>;
  /** Likewise. */
  readonly extensions: Map<string, Extension>;
  readonly services: Service[];
  /** The names that are not types, but share a scope with them. */
  readonly members: Map<string, Member>;
  /** The top level of the .proto. */
  readonly protoNested: (Message | Enum)[];
  /** The names that it takes outside its messages, in protobuf and in C++. */
  readonly symbols: Map<string, Claim>;
}

/** Two claims to one name can stand together only if both are of the same `family`. */
export interface Claim {
  readonly family?: string | undefined;
}

/** An .adt has only the last three, since lowering keeps the others apart. */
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
  /** Of the path. */
  readonly span: Span;
}

export type Doc = readonly string[];

export interface Named {
  /** As written, or as derived from a branch. */
  readonly name: string;
  /** The same, unless protobuf or C++ would not take that. */
  protoName: string;
  /** Of the name. */
  readonly span: Span;
  readonly doc: Doc;
}

/** A field that is set in one of descriptor.proto's options messages, or in a message within. */
export interface Option {
  readonly field: Field;
  /** A number stands for a value that an open enum lacks. The `value` of an `Any` is a message. */
  readonly value: Default | Aggregate;
  /** Of the name. */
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
  /** With the package and the enclosing types, as written. */
  readonly fullName: string;
  /** The name of its export. */
  scriptName: string;
}

interface Reserving {
  readonly reserved: Range[];
  readonly reservedNames: Map<string, Span>;
  readonly options: Option[];
  /** As written, in edition 2024. */
  readonly visibility: "export" | "local" | undefined;
  /** Other files may use it. */
  isExported: boolean;
  /** `parent`, unless that lies deeper than protoc can nest. */
  protoParent: Message | undefined;
  /** It is, or lies in, the instance that a field names. No schema can name it, and no module exports it. */
  isAnonymous?: boolean;
}

export interface Message extends Declared, Reserving {
  readonly kind: "message";
  /** As protobuf has them, in source order: a `data`'s tag and payloads, and oneof members too. */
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
  /** Set for an instance, and for what that declares inside: the generic declaration that it copies. */
  origin?: Message;
  /** Set for an instance itself. */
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
  /** What it declares inside, at any depth, each after its parent. */
  readonly nested: (Message | Enum)[];
  /** Of its source and its doc comment. Every output repeats some of that for each instance. */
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
  /** It is the tags of `parent`, and its values are named after the branches. */
  readonly isTags: boolean;
  allowsAlias: boolean;
  /** A number that it lacks is a value too, and not an unknown field. */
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
  /** With aliases followed to their end. */
  readonly type: Type;
  /** The alias that was written, if any. */
  readonly alias?: Alias | undefined;
  /**
   * Set where the type is not known before instantiation, and `type` only stands in for it. Afterwards
   * that is so only in generic types, and in the target of an alias of a map.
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
  /** The message that has it. An extension has none. */
  readonly owner?: Message | undefined;
  readonly oneof?: Oneof | undefined;
  /** Set if it is a branch's payload. */
  readonly branch?: Branch | undefined;
  /** Its key in a JavaScript value. For a oneof's member, its `type` there. */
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
  /** It says `optional` in proto3. */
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
  /** It ends in braces, which a descriptor tells from a semicolon even when they are empty. */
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

/** Both ends belong to it. */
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
  /** That of `span`. For an instance it is the generic type's. */
  readonly source: Source;
  readonly span: Span;
  readonly doc: Doc;
}

export const MAX_FIELD_NUMBER: number = 2 ** 29 - 1;
export const MAX_ENUM_NUMBER: number = 2 ** 31 - 1;
/** protoc refuses a message that is nested deeper. */
export const MAX_PROTO_DEPTH = 31;
