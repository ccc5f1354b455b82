import type { Extension } from "../handles.ts";
import type { ReadonlyValue } from "../readonly-value.ts";
import type { JsonObject, JsonValue } from "../types.ts";

/** A `float` or a `double`. */
export type JsonFloat = number | "NaN" | "Infinity" | "-Infinity";

/** A `google.protobuf.Any`: its type's URL beside its content. An empty one has neither. */
export type JsonAny = { "@type"?: string } & JsonObject;

/** Ties the codec `T` to the type `TJson`. */
export interface HasJson<Json> {
  /** Only for `JsonOf`. No codec has it at run time. */
  readonly "~json"?: [Json];
}

/** `JsonOf<typeof T>` is `TJson`, or any JSON if the declarations of `T` have no such type. */
export type JsonOf<Codec> = "~json" extends keyof Codec
  ? Codec extends HasJson<infer Json>
    ? Json
    : never
  : JsonValue;

/** A `TJson`, or an extension. A `T` and a `TSchema` know nothing of JSON. */
export type JsonType =
  | Pick<JsonCodec<unknown, unknown>, "typeName" | "$json">
  | Pick<Extension<unknown, unknown>, "typeName" | "number" | "isItem">;

interface JsonOptions {
  /** How many messages deep the value may nest. The default is 1,000. */
  maxDepth?: number | undefined;
  /** The `TJson`s of what an `Any` may hold, and extensions. */
  types?: readonly JsonType[] | undefined;
}

export interface JsonWriteOptions extends JsonOptions {
  /** Also write empty lists and maps, and fields without presence that are zero. */
  alwaysEmitImplicit?: boolean | undefined;
  enumAsInteger?: boolean | undefined;
  /** Write `item_count`, and not `itemCount`. */
  useProtoFieldName?: boolean | undefined;
}

/** The options under which the JSON has the type `TJson`. */
export interface TypedJsonOptions extends JsonWriteOptions {
  enumAsInteger?: false | undefined;
  useProtoFieldName?: false | undefined;
}

export interface JsonStringifyOptions extends JsonWriteOptions {
  /** Indent by this many spaces. */
  prettySpaces?: number | undefined;
}

export interface JsonReadOptions extends JsonOptions {
  /** Pass over unknown keys and enum names, which are errors otherwise. */
  ignoreUnknownFields?: boolean | undefined;
  /** protobuf-es's limit on nesting, to which a level of a `Struct` counts once. Prefer `maxDepth`. */
  recursionLimit?: number | undefined;
}

/** `TJson`, for a message or `data` named `T`. `Json` is the type of its ProtoJSON. */
export interface JsonCodec<Value, Json> {
  /** The full protobuf name. */
  readonly typeName: string;
  /** What another `TJson` needs of this one in its `types`. Its content may change in any release. */
  readonly $json: object;
  /** @throws EncodeError if the value does not belong to the type, or has no form in ProtoJSON. */
  readonly stringify: (value: ReadonlyValue<Value>, options?: JsonStringifyOptions) => string;
  /** @throws DecodeError unless the text is the ProtoJSON of a well-formed value. */
  readonly parse: (text: string, options?: JsonReadOptions) => Value;
  /** As `stringify`, but it gives objects and arrays. */
  encode(value: ReadonlyValue<Value>, options?: TypedJsonOptions): Json;
  /** With `useProtoFieldName` or `enumAsInteger`, the JSON does not have the type `TJson`. */
  encode(value: ReadonlyValue<Value>, options: JsonWriteOptions | undefined): JsonValue;
  /** As `parse`, for what has been parsed already. */
  readonly decode: (json: unknown, options?: JsonReadOptions) => Value;
}
