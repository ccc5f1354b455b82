// Our values and protobuf-es's messages meet as bytes. Every format so passes through the generated
// codec, which alone knows what makes a `data` well-formed and how a value is represented.

import { type DescMessage, fromBinary, type Message, toBinary } from "@bufbuild/protobuf";
import { checkOptions, type Failure, reading } from "../arguments.ts";
import { Rejection } from "../decode/reader.ts";
import { DecodeError, EncodeError } from "../errors.ts";
import type { Schema } from "../handles.ts";
import { DEFAULT_MAX_DEPTH } from "../trail.ts";
import type { DecodeOptions } from "../types.ts";
import { codeOf } from "./codes.ts";
import { messageOf, nameOf } from "./descriptors.ts";
import { tableOf } from "./handles.ts";
import { keysInTree, locateInTree, reasonOf } from "./locate.ts";
import { ownPath } from "./places.ts";
import { checkTypes, type TypeOptions, Types } from "./registry.ts";
import { translate } from "./translate.ts";

const MISSING = "required field is missing";

export interface ConvertOptions extends TypeOptions, DecodeOptions {}

/** What protobuf-es needs for one conversion. */
export interface Bridge<Value, Options> {
  readonly schema: Schema<Value>;
  readonly type: DescMessage;
  /** With which the paths of errors start, as in the codec. */
  readonly name: string;
  readonly maxDepth: number;
  /** The caller's, completed. */
  readonly options: Options & { readonly registry: Types; readonly recursionLimit: number };
}

export function createBridge<Value, Options extends ConvertOptions & { recursionLimit?: number }>(
  schema: Schema<Value>,
  given: Options,
  Failure: Failure,
): Bridge<Value, Options> {
  const type = messageOf(Failure, schema);
  checkOptions(Failure, given);
  const options = reading(Failure, "options", () => checkTypes(Failure, { ...given }));
  const name = nameOf(type);
  const maxDepth = options.maxDepth ?? Math.max(DEFAULT_MAX_DEPTH, options.recursionLimit ?? 0);
  // It counts a map's entry as a level too. The codec applies the exact limit.
  const recursionLimit = options.recursionLimit ?? 2 * maxDepth;
  const registry = new Types(schema.file, options);
  return { schema, type, name, maxDepth, options: { ...options, registry, recursionLimit } };
}

/** Hands the value to `write` as a message of protobuf-es. */
export function writeWith<Value, Result>(
  bridge: Bridge<Value, unknown>,
  value: Value,
  write: (message: Message) => Result,
): Result {
  const { schema, type, name, maxDepth } = bridge;
  const { registry } = bridge.options;
  const bytes = schema.encode(value, { maxDepth });
  let message: Message | undefined;
  try {
    const translated = translate(type, bytes, {
      direction: "outward",
      registry,
      maxDepth,
      maxValueDepth: Infinity,
    });
    message = fromBinary(type, translated, { recursionLimit: maxDepth });
    return write(message);
  } catch (cause) {
    // The codec has written all else, so only those can hold bytes that are wrong.
    const reason =
      (cause instanceof Rejection ? "in an extension or an Any: " : "") + explain(cause);
    const path = message ? locate(bridge, message, reason, write) : "";
    throw new EncodeError(name + path, reason, { code: codeOf(cause), cause });
  }
}

/** Turns a message of protobuf-es into a well-formed value. */
export function toValue<Value>(
  bridge: Bridge<Value, unknown>,
  message: Message,
  maxValueDepth: number = Infinity,
): Value {
  const { schema, type, name, maxDepth } = bridge;
  const { registry } = bridge.options;
  const write = (written: Message): Uint8Array => toBinary(type, written);
  let bytes: Uint8Array;
  try {
    bytes = translate(type, write(message), {
      direction: "inward",
      registry,
      maxDepth,
      maxValueDepth,
    });
  } catch (cause) {
    const reason = explain(cause);
    const path = locate(bridge, message, reason, write);
    const code = codeOf(cause);
    throw new DecodeError(name + path, code === "missing-field" ? MISSING : reason, {
      code,
      cause,
    });
  }
  try {
    // Its unknown fields are the extensions that the text has spelled out.
    return schema.decode(bytes, { maxDepth, unknownFields: "keep" });
  } catch (thrown) {
    // protobuf-es has found any required field missing, so this is a payload. JSON has no `value`.
    if (!(thrown instanceof DecodeError && thrown.message.endsWith(`.value: ${MISSING}`)))
      throw thrown;
    throw new DecodeError(
      thrown.path.replace(/\.value$/, ""),
      "the payload of its branch is missing",
      { code: "missing-field" },
    );
  }
}

function explain(cause: unknown): string {
  return cause instanceof Rejection ? cause.reason : reasonOf(cause);
}

function locate<Value>(
  { schema, type }: Bridge<Value, unknown>,
  message: Message,
  reason: string,
  write: (message: Message) => unknown,
): string {
  const table = tableOf(schema);
  return table
    ? ownPath(table, type, message, keysInTree(message, reason, write))
    : locateInTree(message, reason, write);
}
