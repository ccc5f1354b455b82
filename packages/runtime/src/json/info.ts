import type { Numbers } from "../enum-tables.ts";
import type { Properties, ValueType } from "../tables/value-type.ts";
import type { JsonReadOptions, JsonStringifyOptions } from "./types.ts";

/** What a generated module has for each message, as `$jsonT`: all that JSON needs besides the table. */
export interface JsonInfo {
  readonly table: ValueType;
  /**
   * By field number: the message that the field holds, its enum's values if JSON has other names
   * for them, or null for `google.protobuf.NullValue`. A message is left out if its table and this
   * `isCamelCase` say all about it.
   */
  readonly types?: () => Readonly<Record<number, JsonInfo | Numbers | null>>;
  /** By field number, the name in the .proto where it does not follow from the property. */
  readonly names?: Readonly<Record<number, string | [protoName: string, jsonName: string]>>;
  /** The names in the .proto are the properties, and not those in snake case. */
  readonly isCamelCase?: boolean | undefined;
  readonly form?: Form | undefined;
  /** Set if the message can be extended, so that other bundles do not have this code. */
  readonly extensions?: Extensions | undefined;
}

/**
 * A well-known type's special JSON, such as a Timestamp's string. It converts to and from the
 * object that an ordinary message would be. `depth` is how many messages may still nest in it.
 */
export interface Form {
  print(fields: Properties, depth: number, call: JsonCall): unknown;
  parse(json: unknown, depth: number, call: JsonCall): Properties;
  /** Set for `google.protobuf.Value`, to which null is a value. */
  readonly isFreeForm?: boolean;
}

export interface Extensions {
  /** Adds to `json` the known extensions among a message's unknown fields. */
  print(unknown: Uint8Array, json: Properties, depth: number, call: JsonCall): void;
  /** The extension that has this key, if it is known. */
  find(key: string, call: JsonCall): JsonExtension | undefined;
  /** Encodes the extensions as the message's unknown fields. */
  parse(entries: [JsonExtension, unknown][], depth: number, call: JsonCall): Uint8Array;
}

/** A `TJson`. */
export interface NamedJsonInfo {
  readonly typeName: string;
  readonly $json: JsonInfo;
}

/** Its `$json` is of a message that has the extension as its only field. */
export interface JsonExtension extends NamedJsonInfo {
  readonly extendee: { readonly typeName: string };
  readonly number: number;
  readonly isItem: boolean;
}

/** Finds what an `Any` holds, and extensions, among other types than those of `types`. */
export interface Resolver {
  message(typeName: string): JsonInfo | undefined;
  extension(extendee: string, nameOrNumber: string | number): JsonExtension | undefined;
}

/** The options and the state of one call. */
export interface JsonCall {
  readonly options: JsonStringifyOptions & JsonReadOptions;
  readonly root: NamedJsonInfo;
  /** Set by `reflect`, which has descriptors. */
  readonly resolver: Resolver | undefined;
  /** No option changes an object's keys. */
  readonly isPlain: boolean;
  /** How many keys generated code has read. */
  keys: number;
  readonly maxDepth: number;
  /** For the open message of each level, how many `google.protobuf.Value`s are open. */
  readonly values: number[];
  /** How many `Any`s are open. */
  anys: number;
  hasNegativeZero: boolean;
}
