import type { ReadonlyValue } from "../readonly-value.ts";

/** A `TJson`, or an extension. */
export interface JsonType {
  readonly typeName: string;
}

interface JsonOptions {
  /** How many messages deep the value may nest. The default is 1,000. */
  maxDepth?: number | undefined;
  /** The `TJson`s of what an `Any` may hold, and extensions. Each brings the types of its fields. */
  types?: readonly JsonType[] | undefined;
}

export interface JsonWriteOptions extends JsonOptions {
  /** Also write empty lists and maps, and fields without presence that are zero. */
  alwaysEmitImplicit?: boolean | undefined;
  enumAsInteger?: boolean | undefined;
  /** Write `item_count`, and not `itemCount`. */
  useProtoFieldName?: boolean | undefined;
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
export interface JsonCodec<Value, Json> extends JsonType {
  /** @throws EncodeError if the value does not belong to the type, or has no form in ProtoJSON. */
  readonly stringify: (value: ReadonlyValue<Value>, options?: JsonStringifyOptions) => string;
  /** @throws DecodeError unless the text is the ProtoJSON of a well-formed value. */
  readonly parse: (text: string, options?: JsonReadOptions) => Value;
  /** As `stringify`, but it gives objects and arrays. */
  readonly encode: (value: ReadonlyValue<Value>, options?: JsonWriteOptions) => Json;
  /** As `parse`, for what has been parsed already. */
  readonly decode: (json: unknown, options?: JsonReadOptions) => Value;
}
