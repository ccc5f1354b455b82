import type { Message } from "@bufbuild/protobuf";
import * as protobuf from "@bufbuild/protobuf/txtpb";
import { refuseArgument } from "../arguments.ts";
import { DecodeError, EncodeError } from "../errors.ts";
import type { Schema } from "../handles.ts";
import type { NoInfer } from "../no-infer.ts";
import type { ReadonlyValue } from "../readonly-value.ts";
import { type ConvertOptions, createBridge, toValue, writeWith } from "./bridge.ts";
import { codeOf } from "./codes.ts";
import { locateInText, reasonOf } from "./locate.ts";
import { HIDDEN } from "./translate.ts";

export type TextWriteOptions = Partial<protobuf.TextWriteOptions> & ConvertOptions;
export type TextReadOptions = Partial<protobuf.TextReadOptions> & ConvertOptions;

/** @throws EncodeError if the value does not belong to the type. */
export function toText<Value>(
  schema: Schema<Value>,
  value: NoInfer<ReadonlyValue<Value>>,
  options: TextWriteOptions = {},
): string {
  const bridge = createBridge(schema, options, EncodeError);
  const text = writeWith(bridge, value as Value, (message) =>
    protobuf.toText(bridge.type, message, bridge.options),
  );
  return bridge.options.printUnknownFields ? revealHidden(text) : text;
}

/** Takes the unknown fields that `translate` has hidden out of their groups. */
function revealHidden(text: string): string {
  const group = new RegExp(`(?<=^|\\n)( *)${HIDDEN}: \\{\\n([^]*?\\n)\\1\\}\\n`, "g");
  return text.replace(group, (_group, _indent, fields: string) =>
    fields.replace(/(^|\n) {2}/g, "$1"),
  );
}

/** @throws DecodeError unless it is the text format of a well-formed value. */
export function fromText<Value>(
  schema: Schema<Value>,
  text: string,
  options: TextReadOptions = {},
): Value {
  const bridge = createBridge(schema, options, DecodeError);
  const { type, name } = bridge;
  if (typeof text !== "string") refuseArgument(DecodeError, name, "a string", text);
  const parse = (input: string): Message => protobuf.fromText(type, input, bridge.options);
  let message: Message;
  try {
    message = parse(text);
  } catch (cause) {
    const reason = reasonOf(cause);
    // Its parser takes much stack, and so may run out before it reaches the limit.
    if (cause instanceof RangeError && /stack/.test(reason))
      throw new DecodeError(
        name,
        `nested deeper than maxDepth (${bridge.maxDepth}), or than text format can be`,
        { code: "too-deep", cause },
      );
    throw new DecodeError(name, `${locateInText(text, reason, parse)}: ${reason}`, {
      code: codeOf(cause),
      cause,
    });
  }
  return toValue(bridge, message);
}
