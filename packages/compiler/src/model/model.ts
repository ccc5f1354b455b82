import type { Source, Span } from "../source.ts";
import type { Scalar } from "./scalars.ts";

// The resolved form of a schema, and all that emitters see. `analyze` fills it in and `lower`
// adds the names; after that nothing changes it.

export interface Schema {
  readonly source: Source;
  readonly doc: Doc;
  readonly package: readonly string[];
  readonly packageSpan: Span | undefined;
  protoPackage: readonly string[];
  readonly imports: Import[];
  /** What the .proto imports. Erasing aliases can both add to `imports` and take from it. */
  protoImports: Import[];
  options: Option[];
  /** Every declaration at any depth, in source order, by its full name as written. */
  readonly declarations: Map<string, Declaration>;
  /** The top level of the .proto. */
  readonly protoNested: (Message | Enum)[];
  /** The names that it takes outside its messages, in protobuf and in C++. */
  readonly symbols: Map<string, Claim>;
}

/** Two claims to one name can stand together only if both are of the same `family`. */
export interface Claim {
  readonly family?: string | undefined;
}

export interface Import {
  readonly schema: Schema;
  readonly isPublic: boolean;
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

export interface Option {
  readonly name: string;
  readonly value: string | boolean;
  /** The value is a string, and not the name of an enum value. */
  readonly isQuoted: boolean;
  readonly span: Span;
}

export type Declaration = Message | Enum | Alias;

interface Declared extends Named {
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
  options: Option[];
  /** `parent`, unless that lies deeper than protoc can nest. */
  protoParent: Message | undefined;
}

export interface Message extends Declared, Reserving {
  readonly kind: "message";
  /** As protobuf has them, in source order: a `data`'s tag and payloads, and oneof members too. */
  readonly fields: Field[];
  readonly oneofs: Oneof[];
  readonly protoNested: (Message | Enum)[];
  readonly extensions: Range[];
  readonly checks: Check[];
  /** Set if it is a `data`. */
  union?: Union;
  /** Set if it is a branch's body. */
  bodyOf?: Branch;
  encodeName: string;
  decodeName: string;
}

export interface Union {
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
}

export interface Numbered extends Named {
  number: number;
  /** Set if the source gives the number. */
  readonly explicitNumber: (Span & { readonly value: bigint }) | undefined;
  options: Option[];
}

export type EnumValue = Numbered;

export interface Alias extends Declared {
  readonly kind: "alias";
  target: TypeUse;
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
}

export interface Field extends Numbered, TypeUse {
  /**
   * A map is repeated, and a oneof's member is optional. A required payload is required of its own
   * branch only, so the .proto calls it optional.
   */
  readonly label: "required" | "optional" | "repeated";
  readonly oneof?: Oneof | undefined;
  /** Set if it is a branch's payload. */
  readonly branch?: Branch | undefined;
  /** Its key in a JavaScript value. For a oneof's member, its `type` there. */
  property: string;
  default?: Default | undefined;
}

export type Default = number | bigint | boolean | string | Uint8Array | EnumValue;

export interface Oneof extends Named {
  readonly fields: Field[];
  property: string;
}

/** Both ends belong to it. */
export interface Range {
  readonly from: number;
  readonly to: number;
  readonly span: Span;
}

export interface Check {
  /** C++ statements. */
  readonly code: string;
  readonly span: Span;
  readonly doc: Doc;
}

export const MAX_FIELD_NUMBER: number = 2 ** 29 - 1;
export const MAX_ENUM_NUMBER: number = 2 ** 31 - 1;
