import type { Span } from "../source.ts";

// The tree holds what was written and no more. It is lenient: any statement may stand in any
// block, and later passes say where it must not.

export interface FileNode {
  readonly statements: Statement[];
  /**
   * The file's first token. It precedes the first statement if the file starts with `;` or a syntax
   * error.
   */
  readonly firstToken: Span;
  /** Every comment, in order, whether or not it documents something. */
  readonly comments: Comment[];
  /** The comments at the top that belong to no declaration. */
  readonly doc: Doc;
  /** The words of the statements that were lost to syntax errors. One may have named a type. */
  readonly lostWords: ReadonlySet<string>;
}

export interface Comment extends Span {
  /** The comment's text, including its markers. */
  readonly text: string;
  /** Line breaks since the token or comment before it. */
  readonly breaksBefore: number;
}

/** Lines of documentation, without comment markers. */
export type Doc = readonly string[];

export type Statement = Span & { readonly doc: Doc } & StatementContent;

export type StatementContent =
  | { readonly kind: "syntax"; readonly keyword: Name; readonly value: StringLiteral }
  | { readonly kind: "package"; readonly name: Name }
  | { readonly kind: "import"; readonly modifier?: Name | undefined; readonly path: StringLiteral }
  | { readonly kind: "option"; readonly option: OptionNode }
  | {
      readonly kind: "alias";
      readonly name: Name;
      readonly type: TypeNode;
      readonly rules: RuleNode[];
    }
  | { readonly kind: "rule"; readonly rule: RuleNode }
  | {
      readonly kind: "rpc";
      readonly name: Name;
      readonly input: MethodType;
      readonly output: MethodType;
      readonly body?: Body | undefined;
    }
  | BlockContent
  | FieldContent
  | ValueContent
  | BranchContent
  | RangesContent
  | CheckContent;

export type Node<Kind extends Statement["kind"]> = Statement & { readonly kind: Kind };

export type BlockKind = "message" | "data" | "enum" | "oneof" | "service" | "extend";

export interface BlockContent {
  readonly kind: BlockKind;
  /** The keyword of an `open data`. */
  readonly open?: Name | undefined;
  /** `export` or `local`, in edition 2024. */
  readonly visibility?: Name | undefined;
  readonly name: Name;
  /** The parameters of a generic type. */
  readonly parameters?: Name[] | undefined;
  readonly body: Body;
}

export interface Body extends Span {
  readonly statements: Statement[];
  /** A statement was lost to a syntax error, so what seems to be missing may have been there. */
  readonly damaged: boolean;
}

export interface FieldContent {
  readonly kind: "field";
  readonly label?: Label | undefined;
  readonly type: TypeNode;
  readonly name: Name;
  readonly number?: IntegerLiteral | undefined;
  readonly options: OptionNode[];
  /** The body of a proto2 group. */
  readonly body?: Body | undefined;
}

export interface ValueContent {
  readonly kind: "value";
  readonly name: Name;
  readonly number?: IntegerLiteral | undefined;
  readonly options: OptionNode[];
}

/** Only a statement with one branch has a payload: a `type` or a `body`. */
export interface BranchContent {
  readonly kind: "branch";
  readonly branches: BranchHead[];
  readonly label?: Label | undefined;
  readonly type?: TypeNode | undefined;
  readonly body?: Body | undefined;
}

export interface BranchHead {
  readonly name: Name;
  readonly options: OptionNode[];
  /** In a list, what documents this branch alone. */
  readonly doc?: Doc;
}

export interface RangesContent {
  readonly kind: "reserved" | "reservedTags" | "extensions";
  readonly ranges: RangeNode[];
  /** The reserved names. Editions write them without quotes. */
  readonly names: (StringLiteral | Identifier)[];
  readonly options: OptionNode[];
}

export interface RangeNode extends Span {
  readonly from: IntegerLiteral;
  readonly to: IntegerLiteral | "max";
}

export interface CheckContent {
  readonly kind: "check";
  readonly keyword: Name;
  readonly language?: Name | undefined;
  /** What stands between the braces. */
  readonly code: Span;
}

export interface MethodType {
  /** The offset of the opening parenthesis. */
  readonly start: number;
  readonly stream: boolean;
  readonly name: NamedType;
}

/** An identifier, or several with dots. */
export interface Name extends Span {
  readonly text: string;
}

export interface Label extends Span {
  readonly text: "required" | "optional" | "repeated";
}

/** Its span is that of the name alone. */
export interface NamedType extends Name {
  readonly kind: "named";
  /** What stands in angle brackets after a generic type's name. The span has the brackets. */
  readonly arguments?: (Span & { readonly types: TypeNode[] }) | undefined;
}

/** `check (expression) "message"`. */
export interface RuleNode extends Span {
  readonly expression: ExpressionNode;
  /** The expression on one line, without its comments. */
  readonly text: string;
  readonly message: StringLiteral | undefined;
}

export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=";

export type ExpressionNode = Span &
  (
    | { readonly kind: "name"; readonly text: string }
    | { readonly kind: "integer"; readonly value: bigint; readonly isUnsigned: boolean }
    | { readonly kind: "float"; readonly value: number }
    | { readonly kind: "string" | "bytes"; readonly literal: StringLiteral }
    | { readonly kind: "list"; readonly items: ExpressionNode[] }
    | { readonly kind: "member"; readonly target: ExpressionNode; readonly name: Name }
    | {
        readonly kind: "call";
        readonly target: ExpressionNode | undefined;
        readonly name: Name;
        readonly arguments: ExpressionNode[];
      }
    | { readonly kind: "not"; readonly operand: ExpressionNode }
    | { readonly kind: "&&" | "||"; readonly operands: ExpressionNode[] }
    | {
        readonly kind: "relation";
        readonly operator: Comparison | "in";
        readonly left: ExpressionNode;
        readonly right: ExpressionNode;
      }
  );

export type TypeNode =
  NamedType | (Span & { readonly kind: "map"; readonly key: TypeNode; readonly value: TypeNode });

export interface OptionNode {
  /** The whole dotted name, with the parentheses of a custom option. */
  readonly name: Name;
  readonly parts: (Name & { readonly isExtension: boolean })[];
  readonly value: Constant;
}

export type Constant =
  | StringLiteral
  | IntegerLiteral
  | (Span & { readonly kind: "float"; readonly value: number })
  | Identifier
  | Aggregate;

/** As a constant, it may start with a minus. */
export interface Identifier extends Name {
  readonly kind: "identifier";
}

/** A message in text format. Only the option's own type gives it a meaning. */
export interface Aggregate extends Span {
  readonly kind: "aggregate";
  readonly entries: Entry[];
}

export interface Entry {
  readonly start: number;
  /**
   * The field's name. For an extension or the content of an `Any`, it is given without its
   * brackets.
   */
  readonly name: Name;
  readonly isBracketed: boolean;
  readonly hasColon: boolean;
  readonly value: Constant | (Span & { readonly kind: "list"; readonly items: Constant[] });
}

export interface IntegerLiteral extends Span {
  readonly kind: "integer";
  readonly value: bigint;
  /** Tells `-0` from `0`. */
  readonly negative: boolean;
  /** Neither hexadecimal nor octal. */
  readonly isDecimal: boolean;
}

export interface StringLiteral extends Span {
  readonly kind: "string";
  readonly bytes: Uint8Array;
  /** Undefined unless the bytes are UTF-8. */
  readonly text: string | undefined;
}
