/** `Uint8Array<ArrayBuffer>`, spelled so that TypeScript before 5.7 reads it too. */
export type Bytes = ReturnType<Uint8Array["slice"]>;

// Type arguments select the generic constructors, and the last of those counts. Before TypeScript
// 5.7 `Uint8Array` has none, which leaves the first.
declare const BytesConstructor: (new <_Buffer>() => Uint8Array) & Uint8ArrayConstructor;

/**
 * A `bytes` field, which is `Uint8Array<any>` since TypeScript 5.7. Any `Uint8Array` or `Buffer`
 * goes in, and what comes out is taken by `Blob`, `fetch` and others that refuse shared memory.
 */
// biome-ignore lint/suspicious/noExplicitAny: no other buffer type is assignable in both directions
export type AnyBytes = InstanceType<typeof BytesConstructor<any>>;

/** What `decode` reads. */
export type ByteSource = Uint8Array | ArrayBufferLike | DataView;

export interface DecodeOptions {
  /** How many messages deep the value may nest. The default is 1,000. */
  maxDepth?: number | undefined;
  /**
   * Whether `decode` keeps the fields that the schema does not know, extensions among them. The
   * default is the project's option of this name. An unknown branch keeps its bytes either way.
   */
  unknownFields?: "keep" | "drop" | undefined;
}

export interface EncodeOptions extends DecodeOptions {
  /**
   * Return a view of a slab that other results share. It is faster for small messages, but the
   * result's `buffer` holds their bytes too: do not send or transfer it.
   */
  pooled?: boolean | undefined;
}

export interface FromOptions {
  /** Leave out the keys that the type lacks. The default is to refuse them. */
  ignoreUnknownKeys?: boolean | undefined;
  /** How many messages deep the value may nest. The default is 1,000. */
  maxDepth?: number | undefined;
}

/**
 * What the `types` option names. Either function may throw to refuse a value. The codec may call
 * them more than once for one value, so they should have no side effects.
 */
export interface Converter<Value, Wire> {
  toWire(value: Value): Wire;
  fromWire(wire: Wire): Value;
}

/** The type that a converter gives its fields. */
export type Converted<Export extends { fromWire(wire: never): unknown }> = ReturnType<
  Export["fromWire"]
>;

/** A `google.protobuf.Value` as plain data. */
export type JsonValue = null | boolean | number | string | JsonValue[] | JsonObject;

/** A `google.protobuf.Struct` as plain data. */
export type JsonObject = { [key: string]: JsonValue };

export interface Fault {
  /** Such as `Expr.args[2].name`. */
  readonly path: string;
  readonly message: string;
}

/** Reads, writes and checks one type. A generated module's are `GeneratedCodec`s, which have more. */
export interface Codec<Value, Initial = Value> {
  /** The full protobuf name. */
  readonly typeName: string;
  /** @throws EncodeError if the value has a wrong type, range or branch. */
  readonly encode: (value: Value, options?: EncodeOptions) => Bytes;
  /** @throws DecodeError unless the bytes are a well-formed message. */
  readonly decode: (bytes: Uint8Array, options?: DecodeOptions) => Value;
  /** Fills in this type's empty lists, empty maps and declared defaults. */
  readonly create: Record<never, never> extends Initial
    ? (partial?: Initial) => Value
    : (partial: Initial) => Value;
  /** True exactly when `encode` would succeed. */
  readonly wellFormed: (value: unknown) => value is Value;
  /** Every fault of the value, in the order of the field numbers. */
  readonly check: (value: unknown) => Fault[];
  /** The same check as a Standard Schema. */
  readonly "~standard": StandardSchema<Value>;
}

/** Version 1 of the interface at https://standardschema.dev. */
export interface StandardSchema<Value> {
  readonly version: 1;
  readonly vendor: string;
  readonly validate: (value: unknown) => StandardResult<Value>;
  readonly types?: { readonly input: Value; readonly output: Value } | undefined;
}

export type StandardResult<Value> =
  | { readonly value: Value; readonly issues?: undefined }
  | { readonly issues: readonly { message: string; path: (string | number)[] }[] };

/** The argument of a message's `create`, where the `Filled` properties may be left out. */
export type Init<Value, Filled> = {
  [Key in keyof Value as Key extends Filled ? never : Key]: Value[Key];
} & {
  [Key in keyof Value as Key extends Filled ? Key : never]?: Value[Key] | undefined;
};

/** The same for a `data`. `Filled` lists such properties by branch. */
export type BranchInit<Value, Filled> = Value extends { type: infer Branch }
  ? Branch extends keyof Filled
    ? Init<Value, Filled[Branch]>
    : Value
  : never;

/** The tags of an `open data`, as a field may have them. */
export type Known<Tags> = Exclude<Tags, "$unknown">;
