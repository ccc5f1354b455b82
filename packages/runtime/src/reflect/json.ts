import type * as protobuf from "@bufbuild/protobuf";
import type { ErrorClass } from "../arguments.ts";
import { DecodeError, EncodeError } from "../errors.ts";
import type { Schema } from "../handles.ts";
import { type AnyJsonCodec, type JsonOptions, jsonCodec } from "../json/codec.ts";
import type { NoInfer } from "../no-infer.ts";
import type { ReadonlyValue } from "../readonly-value.ts";
import { type ConvertOptions, prepareConversion } from "./conversion.ts";
import { tableOf } from "./handles.ts";
import { jsonInfoOf, resolverOf } from "./json-info.ts";

export type JsonWriteOptions = Partial<protobuf.JsonWriteOptions> & ConvertOptions;
export type JsonWriteStringOptions = Partial<protobuf.JsonWriteStringOptions> & ConvertOptions;
export type JsonReadOptions = Partial<protobuf.JsonReadOptions> & ConvertOptions;

/** @throws EncodeError if the value does not belong to the type, or has no form in ProtoJSON. */
export function toJson<Value>(
  schema: Schema<Value>,
  value: NoInfer<ReadonlyValue<Value>>,
  options: JsonWriteOptions = {},
): protobuf.JsonValue {
  return codecOf(schema, options, EncodeError).encode(
    value,
    options as JsonOptions,
  ) as protobuf.JsonValue;
}

/** @throws EncodeError as `toJson` does. */
export function toJsonString<Value>(
  schema: Schema<Value>,
  value: NoInfer<ReadonlyValue<Value>>,
  options: JsonWriteStringOptions = {},
): string {
  return codecOf(schema, options, EncodeError).stringify(value, options as JsonOptions);
}

/** @throws DecodeError unless it is the ProtoJSON of a well-formed value. */
export function fromJson<Value>(
  schema: Schema<Value>,
  json: protobuf.JsonValue,
  options: JsonReadOptions = {},
): Value {
  return codecOf(schema, options, DecodeError).decode(json, options as JsonOptions) as Value;
}

/** @throws DecodeError as `fromJson` does, and for bad syntax or a key that comes twice. */
export function fromJsonString<Value>(
  schema: Schema<Value>,
  text: string,
  options: JsonReadOptions = {},
): Value {
  return codecOf(schema, options, DecodeError).parse(text, options as JsonOptions) as Value;
}

function codecOf<Value>(
  schema: Schema<Value>,
  given: ConvertOptions,
  ErrorClass: ErrorClass,
): AnyJsonCodec {
  const { name, type, types } = prepareConversion(ErrorClass, schema, given);
  return jsonCodec(
    name,
    type.typeName,
    jsonInfoOf(type, tableOf(schema)),
    undefined,
    schema,
    resolverOf(types),
  );
}
