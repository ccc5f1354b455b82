// Text format. A value meets its text as bytes, so it always passes through the generated codec,
// which alone knows what makes a `data` well-formed and how a value is represented.
//
//   toText:   value -> bytes -> tree -> text
//   fromText: text -> tree -> bytes -> value

import type * as protobuf from "@bufbuild/protobuf/txtpb";
import { asError, type ErrorClass, refuseArgument } from "../arguments.ts";
import { Rejection } from "../decode/reader.ts";
import { DecodeError, EncodeError } from "../errors.ts";
import type { Schema } from "../handles.ts";
import type { NoInfer } from "../no-infer.ts";
import { DEFAULT_MAX_DEPTH } from "../path-stack.ts";
import type { ReadonlyValue } from "../readonly-value.ts";
import { type ConvertOptions, prepareConversion } from "./conversion.ts";
import { layoutOf } from "./text/layout.ts";
import { parseTree } from "./text/parse.ts";
import { printLines } from "./text/print.ts";
import { readTree } from "./text/read.ts";
import { Scanner } from "./text/scanner.ts";
import { type Written, writeTree } from "./text/write.ts";

export type TextWriteOptions = Partial<protobuf.TextWriteOptions> & ConvertOptions;
export type TextReadOptions = Partial<protobuf.TextReadOptions> & ConvertOptions;

/** @throws EncodeError if the value does not belong to the type. */
export function toText<Value>(
  schema: Schema<Value>,
  value: NoInfer<ReadonlyValue<Value>>,
  options: TextWriteOptions = {},
): string {
  const { type, name, types, options: checked } = prepareConversion(EncodeError, schema, options);
  const maxDepth = maxDepthOf(checked);
  const bytes = schema.encode(value as Value, { maxDepth });
  const settings = { types, maxDepth, printUnknownFields: Boolean(checked.printUnknownFields) };
  let lines: string[];
  try {
    lines = printLines(readTree(bytes, layoutOf(type), settings, 0), settings);
  } catch (cause) {
    if (!(cause instanceof Rejection)) throw toPublicError(EncodeError, name, cause);
    // The codec wrote the other fields, so only an extension or an Any can hold invalid bytes.
    throw new EncodeError(name, `in an extension or an Any: ${cause.reason}`, cause);
  }
  try {
    return lines.join("");
  } catch (cause) {
    throw new EncodeError(name, "the text is too long for a string", { code: "too-large", cause });
  }
}

/** @throws DecodeError unless it is the text format of a well-formed value. */
export function fromText<Value>(
  schema: Schema<Value>,
  text: string,
  options: TextReadOptions = {},
): Value {
  const { type, name, types, options: checked } = prepareConversion(DecodeError, schema, options);
  if (typeof text !== "string") refuseArgument(DecodeError, name, "a string", text);
  const maxDepth = maxDepthOf(checked);
  // Each message may lie in a map's entry, whose braces count towards this limit.
  const recursionLimit = checked.recursionLimit ?? 2 * maxDepth;
  const scanner = new Scanner(text);
  let written: Written;
  try {
    const tree = parseTree(scanner, layoutOf(type), { types, maxDepth, recursionLimit });
    written = writeTree(tree, scanner);
  } catch (cause) {
    throw toPublicError(DecodeError, name, cause);
  }
  try {
    // Its unknown fields are the extensions that the text has spelled out.
    return schema.decode(written.bytes, { maxDepth, unknownFields: "keep" });
  } catch (thrown) {
    const isMissing = thrown instanceof DecodeError && thrown.code === "missing-field";
    if (!isMissing || written.lacksRequired) throw thrown;
    // Only a payload is needed without being `required`. The codec calls it `value`, and text does not.
    const path = thrown.path.replace(/\.value$/, "");
    throw new DecodeError(path, "the payload of its branch is missing", { code: "missing-field" });
  }
}

function maxDepthOf({ maxDepth, recursionLimit }: TextReadOptions): number {
  return maxDepth ?? Math.max(DEFAULT_MAX_DEPTH, recursionLimit ?? 0);
}

/** A `maxDepth` far above the default lets the stack run out first. */
function toPublicError(ErrorClass: ErrorClass, name: string, cause: unknown): Error {
  return cause instanceof RangeError
    ? new ErrorClass(name, "nested deeper than the stack allows", { code: "too-deep", cause })
    : asError(ErrorClass, name, cause);
}
