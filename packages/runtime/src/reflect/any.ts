import type { NoInfer } from "../no-infer.ts";
import type { Bytes, Codec, DecodeOptions } from "../types.ts";

/** @throws EncodeError as the type's `encode` does. */
export function packAny<Value>(
  schema: Pick<Codec<Value>, "typeName" | "encode">,
  value: NoInfer<Value>,
  options?: DecodeOptions,
): { typeUrl: string; value: Bytes } {
  return {
    typeUrl: `type.googleapis.com/${schema.typeName}`,
    value: schema.encode(value, options),
  };
}

/**
 * Undefined if the `Any` is absent or holds another type.
 *
 * @throws DecodeError if it names this type, and its bytes are not a well-formed message of it.
 */
export function unpackAny<Value>(
  schema: Pick<Codec<Value>, "typeName" | "decode">,
  any: { readonly typeUrl: string; readonly value: Uint8Array } | undefined,
  options?: DecodeOptions,
): Value | undefined {
  if (any === undefined || typeNameIn(any.typeUrl) !== schema.typeName) return undefined;
  return schema.decode(any.value, options);
}

export function typeNameIn(typeUrl: string): string {
  return typeUrl.slice(typeUrl.lastIndexOf("/") + 1);
}
