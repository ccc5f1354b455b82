import * as protobuf from "@bufbuild/protobuf";
import { refuseArgument } from "../arguments.ts";
import { DecodeError, EncodeError } from "../errors.ts";
import type { Schema } from "../handles.ts";
import type { NoInfer } from "../no-infer.ts";
import { type Bridge, type ConvertOptions, createBridge, toValue, writeWith } from "./bridge.ts";
import { codeOf } from "./codes.ts";
import { parseExactly } from "./exact-integers.ts";
import { locateInTree, reasonOf } from "./locate.ts";
import { checkPlainJson } from "./plain-json.ts";

export type JsonWriteOptions = Partial<protobuf.JsonWriteOptions> & ConvertOptions;
export type JsonWriteStringOptions = Partial<protobuf.JsonWriteStringOptions> & ConvertOptions;
export type JsonReadOptions = Partial<protobuf.JsonReadOptions> & ConvertOptions;

/** @throws EncodeError if the value does not belong to the type, or has no form in ProtoJSON. */
export function toJson<Value>(
  schema: Schema<Value>,
  value: NoInfer<Value>,
  options: JsonWriteOptions = {},
): protobuf.JsonValue {
  const bridge = createBridge(schema, options, EncodeError);
  return writeWith(bridge, value, (message) =>
    protobuf.toJson(bridge.type, message, bridge.options),
  );
}

/** @throws EncodeError as `toJson` does. */
export function toJsonString<Value>(
  schema: Schema<Value>,
  value: NoInfer<Value>,
  options: JsonWriteStringOptions = {},
): string {
  const bridge = createBridge(schema, options, EncodeError);
  return writeWith(bridge, value, (message) =>
    protobuf.toJsonString(bridge.type, message, bridge.options),
  );
}

/** @throws DecodeError unless it is the ProtoJSON of a well-formed value. */
export function fromJson<Value>(
  schema: Schema<Value>,
  json: protobuf.JsonValue,
  options: JsonReadOptions = {},
): Value {
  const bridge = createBridge(schema, options, DecodeError);
  checkPlainJson(bridge.name, json);
  let message: protobuf.Message;
  try {
    message = protobuf.fromJson(bridge.type, json, bridge.options);
  } catch (cause) {
    throw failure(bridge, json, cause);
  }
  return toValue(bridge, message, maxValueDepth(options ?? {}));
}

/** @throws DecodeError as `fromJson` does, and for bad syntax or a key that comes twice. */
export function fromJsonString<Value>(
  schema: Schema<Value>,
  text: string,
  options: JsonReadOptions = {},
): Value {
  const bridge = createBridge(schema, options, DecodeError);
  if (typeof text !== "string") refuseArgument(DecodeError, bridge.name, "a string", text);
  let message: protobuf.Message | undefined;
  let cause: unknown;
  try {
    message = protobuf.fromJsonString(bridge.type, text, bridge.options);
  } catch (thrown) {
    const isSyntax = thrown instanceof Error && thrown.cause instanceof SyntaxError;
    if (isSyntax || reasonOf(thrown).includes("duplicate object key"))
      throw failure(bridge, null, thrown);
    // Rounded, the largest integers are out of range. The exact tree shows any other fault again.
    cause = thrown;
  }
  const exact = parseExactly(bridge.type, text, bridge.options.registry);
  if (exact !== undefined) return fromJson(schema, exact, options);
  if (message === undefined) throw failure(bridge, JSON.parse(text), cause);
  return toValue(bridge, message, maxValueDepth(options ?? {}));
}

/** The conformance suite has a parser refuse free-form JSON of 200 levels, whatever else it takes. */
function maxValueDepth({ maxDepth, recursionLimit }: JsonReadOptions): number {
  return maxDepth ?? recursionLimit ?? 100;
}

function failure<Value>(
  { type, name, options }: Bridge<Value, JsonReadOptions>,
  json: protobuf.JsonValue,
  cause: unknown,
): DecodeError {
  const reason = reasonOf(cause);
  const path = locateInTree(json, reason, (tree) => protobuf.fromJson(type, tree, options));
  return new DecodeError(name + path, reason, { code: codeOf(cause), cause });
}
