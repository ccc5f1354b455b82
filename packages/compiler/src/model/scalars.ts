export const WireType = {
  varint: 0,
  fixed64: 1,
  lengthDelimited: 2,
  startGroup: 3,
  endGroup: 4,
  fixed32: 5,
} as const;

export interface Scalar {
  readonly kind: "scalar";
  /** The type's name in a .proto. The runtime's helpers for the type are named after it. */
  readonly name: string;
  /** Its `FieldDescriptorProto.Type`. */
  readonly code: number;
  readonly wireType: number;
  /** Its TypeScript type. The `int64` option and `jstype` can turn a bigint into something else. */
  readonly script: "number" | "bigint" | "boolean" | "string" | "Uint8Array";
  /** The least and greatest value of an integer type. Undefined for other types. */
  readonly range: readonly [min: bigint, max: bigint] | undefined;
  readonly isMapKey: boolean;
}

function integer(
  name: string,
  code: number,
  wireType: number,
  bits: bigint,
  signed: boolean,
): Scalar {
  const min = signed ? -(1n << (bits - 1n)) : 0n;
  const range = [min, min + (1n << bits) - 1n] as const;
  const script = bits === 64n ? "bigint" : "number";
  return { kind: "scalar", name, code, wireType, script, range, isMapKey: true };
}

function other(name: string, code: number, wireType: number, script: Scalar["script"]): Scalar {
  const isMapKey = script === "boolean" || script === "string";
  return { kind: "scalar", name, code, wireType, script, range: undefined, isMapKey };
}

export const INT32: Scalar = integer("int32", 5, WireType.varint, 32n, true);

export const SCALARS: ReadonlyMap<string, Scalar> = new Map(
  [
    INT32,
    integer("uint32", 13, WireType.varint, 32n, false),
    integer("sint32", 17, WireType.varint, 32n, true),
    integer("fixed32", 7, WireType.fixed32, 32n, false),
    integer("sfixed32", 15, WireType.fixed32, 32n, true),
    integer("int64", 3, WireType.varint, 64n, true),
    integer("uint64", 4, WireType.varint, 64n, false),
    integer("sint64", 18, WireType.varint, 64n, true),
    integer("fixed64", 6, WireType.fixed64, 64n, false),
    integer("sfixed64", 16, WireType.fixed64, 64n, true),
    other("float", 2, WireType.fixed32, "number"),
    other("double", 1, WireType.fixed64, "number"),
    other("bool", 8, WireType.varint, "boolean"),
    other("string", 9, WireType.lengthDelimited, "string"),
    other("bytes", 12, WireType.lengthDelimited, "Uint8Array"),
  ].map((scalar) => [scalar.name, scalar]),
);

/**
 * The placeholder for a type whose error has been reported. Later checks skip it, and it never
 * reaches an emitter.
 */
export const UNRESOLVED: Scalar = { ...INT32, name: "unresolved" };
