/**
 * The options that shape generated code by a choice, each with its default first. The config, the
 * command's flags and every cache key are derived from this table.
 */
export const CODE_OPTIONS = {
  int64: ["bigint", "number", "string"],
  optimize: ["speed", "size"],
  maps: ["Map", "object"],
  unknownFields: ["keep", "drop"],
  wellKnown: ["messages", "native"],
} as const;

type Choice<Name extends keyof typeof CODE_OPTIONS> = (typeof CODE_OPTIONS)[Name][number];

export type Int64 = Choice<"int64">;

export interface CodeOptions {
  /** How 64-bit integers are represented. The default is "bigint". */
  int64?: Int64 | undefined;
  /** "size" gives the same API and results from compact tables alone. The default is "speed". */
  optimize?: Choice<"optimize"> | undefined;
  /** What `decode` does with fields that the schema lacks, unless told. The default is "keep". */
  unknownFields?: Choice<"unknownFields"> | undefined;
  /** "object" makes a map field a `Record<string, V>`. The default is "Map". */
  maps?: Choice<"maps"> | undefined;
  /**
   * In fields, "native" makes a `Timestamp` a `Date`, a wrapper its bare value, `Struct`, `Value`
   * and `ListValue` plain JSON, and a `FieldMask` a `string[]`. The default is "messages".
   */
  wellKnown?: Choice<"wellKnown"> | undefined;
  /** The full names of optional fields and oneofs that have to be present. */
  required?: readonly string[] | undefined;
  /**
   * From the full name of an alias or a message to an exported converter, as `"./ids.ts#orderId"`.
   * Fields of that type then have the converter's type.
   */
  types?: Readonly<Record<string, string>> | undefined;
}

/** The other options that shape generated code. They name parts of schemas, and have no default. */
export const NAMING_OPTIONS = ["required", "types"] as const;

export type NamingOption = (typeof NAMING_OPTIONS)[number];

export type CodeSettings = {
  readonly [Name in keyof typeof CODE_OPTIONS]: Choice<Name>;
} & Readonly<Pick<CodeOptions, NamingOption>>;

/** Picks out the code options, each from the first source that sets it, or else its default. */
export function codeSettings(...sources: Readonly<CodeOptions>[]): CodeSettings {
  const given = (name: string): unknown =>
    sources.map((source) => source[name as keyof CodeOptions]).find(Boolean);
  return Object.fromEntries([
    ...Object.entries(CODE_OPTIONS).map(([name, [fallback]]) => [name, given(name) ?? fallback]),
    ...NAMING_OPTIONS.filter(given).map((name) => [name, given(name)]),
  ]);
}
