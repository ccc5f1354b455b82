// What generated code for JSON needs around its fields. As with bytes, it gives up on anything but
// the common, well-formed case, and what it accepts has to give the interpreter's result.

import { decode } from "../decode/decode.ts";
import { createReader, type Read } from "../decode/reader.ts";
import { skipField } from "../decode/unknown.ts";
import { readTag } from "../decode/varints.ts";
import { encode } from "../encode/encode.ts";
import type { Shortcuts } from "../json/codec.ts";
import type { JsonCall, JsonInfo } from "../json/info.ts";
import { FREE_FORM_DEPTH, shapeOf } from "../json/messages.ts";
import { printObject } from "../json/objects.ts";
import { bytesOfJson, jsonOfBytes } from "../json/transcode.ts";
import { DEFAULT_MAX_DEPTH } from "../path-stack.ts";
import type { Properties } from "../tables/value-type.ts";
import { isBytes, isRecord } from "../values.ts";
import { giveUp } from "./give-up.ts";
import { hasNoMoreKeys } from "./json-keys.ts";

/** Turns a value into JSON, or JSON into a value. `depth` is how many messages may nest. */
export type JsonConversion = (input: unknown, depth: number, call: JsonCall) => unknown;

export function jsonShortcuts(toJson: JsonConversion, fromJson: JsonConversion): Shortcuts {
  return {
    encode: (value, call) => tryConvert(toJson, value, call),
    decode: (json, call) => tryConvert(fromJson, json, call),
    parse(text, call) {
      const value = tryConvert((_, depth) => fromJson(JSON.parse(text), depth, call), text, call);
      return value !== undefined && hasNoMoreKeys(text, call.keys) ? value : undefined;
    },
  };
}

function tryConvert(convert: JsonConversion, input: unknown, call: JsonCall): unknown {
  try {
    if (call.options.recursionLimit === undefined) return convert(input, call.maxDepth, call);
  } catch {
    // It gave up, a getter or a converter threw, or the stack ran out.
  }
  return undefined;
}

/** Completes a message's object, under the options and with its extensions. */
export function endJson(
  json: Properties,
  unknown: unknown,
  info: JsonInfo,
  depth: number,
  call: JsonCall,
): Properties {
  return unknown === undefined && call.isPlain
    ? json
    : completeJson(json, unknown, info, depth, call);
}

function completeJson(
  json: Properties,
  unknown: unknown,
  info: JsonInfo,
  depth: number,
  call: JsonCall,
): Properties {
  if (unknown !== undefined) {
    const reader = createReader(isBytes(unknown) && unknown.length > 0 ? unknown : giveUp(), depth);
    while (reader.position < reader.end) {
      const tag = readTag(reader);
      // On the wire, an unknown field with a known field's number could replace that field.
      if (shapeOf(info).columns.some(({ number }) => number === tag >>> 3)) giveUp();
      skipField(reader, tag);
    }
  }
  if (!call.isPlain) return printObject(shapeOf(info), json, unknown, depth, call);
  info.extensions?.print(unknown as Uint8Array, json, depth, call);
  return json;
}

/** Skips a key that the message lacks, if the options allow that and it is not an extension. */
export function skipKey(key: string, json: unknown, depth: number, call: JsonCall): void {
  if (!call.options.ignoreUnknownFields || key.startsWith("[")) giveUp();
  countKeysIn(json, depth, call);
}

function countKeysIn(json: unknown, depth: number, call: JsonCall): void {
  if (typeof json !== "object" || json === null) return;
  if (depth <= 0) giveUp();
  const items = Object.values(json);
  if (!Array.isArray(json)) call.keys += items.length;
  for (const item of items) countKeysIn(item, depth - 1, call);
}

/** Free-form JSON has a lower limit. This gives up well before that, and the interpreter then counts. */
export function checkFreeForm(depth: number, { options }: JsonCall): void {
  if (options.maxDepth === undefined && depth < DEFAULT_MAX_DEPTH - FREE_FORM_DEPTH) giveUp();
}

/** Leaves one message to the interpreter, and the rest of the value to generated code. */
export function interpretToJson(
  info: JsonInfo,
  value: unknown,
  depth: number,
  call: JsonCall,
): unknown {
  const bytes = encode("", info.table.write, value, { maxDepth: depth, pooled: true });
  return jsonOfBytes("", info, bytes, depth, call);
}

export function interpretFromJson(
  info: JsonInfo,
  json: unknown,
  depth: number,
  call: JsonCall,
): unknown {
  countKeysIn(json, depth, call);
  const bytes = bytesOfJson("", info, json, depth, call);
  return decode("", info.table.readAt as Read<unknown>, bytes, { maxDepth: depth });
}

/** Starts on an object, in either direction. Returns how many messages may nest in it. */
export function beginObject(isPlain: boolean, input: unknown, depth: number): number {
  return depth > 0 && (isPlain || isRecord(input)) ? depth - 1 : giveUp();
}
