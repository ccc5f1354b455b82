import { checkArgument, checkOptions } from "../arguments.ts";
import { DecodeError, EncodeError } from "../errors.ts";
import type { NoInfer } from "../no-infer.ts";
import type { Bytes, Codec, DecodeOptions } from "../types.ts";
import { asBytes } from "../values.ts";
import { checkNamed } from "./handles.ts";

/** @throws EncodeError as the type's `encode` does. */
export function packAny<Value>(
  schema: Pick<Codec<Value>, "typeName" | "encode">,
  value: NoInfer<Value>,
  options?: DecodeOptions,
): { typeUrl: string; value: Bytes } {
  checkNamed(EncodeError, schema, "encode");
  checkOptions(EncodeError, options);
  return {
    typeUrl: `type.googleapis.com/${schema.typeName}`,
    value: schema.encode(value, options),
  };
}

/**
 * Undefined if the `Any` is absent or holds another type.
 *
 * @throws DecodeError if it is no `Any`, or names this type and holds no well-formed message of it.
 */
export function unpackAny<Value>(
  schema: Pick<Codec<Value>, "typeName" | "decode">,
  any: { readonly typeUrl: string; readonly value: Uint8Array } | undefined,
  options?: DecodeOptions,
): Value | undefined {
  checkNamed(DecodeError, schema, "decode");
  checkOptions(DecodeError, options);
  if (any === undefined) return undefined;
  const expected = "a google.protobuf.Any, with a typeUrl and the bytes of a value";
  checkArgument(
    DecodeError,
    "any",
    expected,
    any,
    ({ typeUrl, value }) => typeof typeUrl === "string" && asBytes(value),
  );
  if (typeNameIn(any.typeUrl) !== schema.typeName) return undefined;
  return schema.decode(any.value, options);
}

export function typeNameIn(typeUrl: string): string {
  return typeUrl.slice(typeUrl.lastIndexOf("/") + 1);
}
