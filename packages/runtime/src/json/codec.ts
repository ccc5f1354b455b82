// `TJson`. In speed mode generated code takes the common, well-formed case. Otherwise, and whenever
// that gives up, the value goes through its bytes and the JSON table.

import { asError, type ErrorClass } from "../arguments.ts";
import { decode } from "../decode/decode.ts";
import { type Read, reject } from "../decode/reader.ts";
import { encode } from "../encode/encode.ts";
import { DecodeError, EncodeError } from "../errors.ts";
import { DEFAULT_MAX_DEPTH, depthLimit } from "../path-stack.ts";
import { describe } from "../values.ts";
import type { JsonCall, JsonInfo, NamedJsonInfo, Resolver } from "./info.ts";
import { parseExactly } from "./syntax.ts";
import { bytesOfJson, jsonOfBytes, reasonOf } from "./transcode.ts";
import type { JsonReadOptions, JsonStringifyOptions } from "./types.ts";

export type JsonOptions = JsonStringifyOptions & JsonReadOptions;

/** How a value becomes bytes and back. */
export interface Binary {
  encode(value: unknown, options: { maxDepth: number; pooled: true }): Uint8Array;
  decode(bytes: Uint8Array, options: { maxDepth: number; unknownFields: "keep" }): unknown;
}

/** Generated code. Each gives undefined if it has given up. */
export interface Shortcuts {
  encode(value: unknown, call: JsonCall): unknown;
  decode(json: unknown, call: JsonCall): unknown;
  parse(text: string, call: JsonCall): unknown;
}

export interface AnyJsonCodec extends NamedJsonInfo {
  encode(value: unknown, options?: JsonOptions): unknown;
  decode(json: unknown, options?: JsonOptions): unknown;
  stringify(value: unknown, options?: JsonOptions): string;
  parse(text: string, options?: JsonOptions): unknown;
}

/** No string that is written has a lone surrogate, so this one can stand for -0. */
const NEGATIVE_ZERO = "\ud800";

export function jsonCodec(
  name: string,
  typeName: string,
  info: JsonInfo,
  shortcuts?: Shortcuts,
  binary: Binary = {
    encode: (value, options) => encode(name, info.table.write, value, options),
    decode: (bytes, options) => decode(name, info.table.readAt as Read<unknown>, bytes, options),
  },
  resolver?: Resolver,
): AnyJsonCodec {
  const root = { typeName, $json: info };

  /** Runs one call, and turns whatever it throws into an `ErrorClass`. */
  function run<Result>(
    ErrorClass: ErrorClass,
    given: JsonOptions | undefined,
    work: (call: JsonCall) => Result,
  ): Result {
    try {
      const options = given ?? {};
      const { types } = options;
      if (!resolver && types && !(Array.isArray(types) && types.every((type) => type?.$json)))
        refuseInput("types to be a list of TJsons and extensions", types);
      const isPlain = !options.alwaysEmitImplicit && !options.useProtoFieldName;
      return work({
        options,
        root,
        resolver,
        isPlain,
        keys: 0,
        maxDepth: maxDepthOf(options),
        values: [],
        anys: 0,
        hasNegativeZero: false,
      });
    } catch (cause) {
      throw asError(ErrorClass, name, cause);
    }
  }

  function print(value: unknown, call: JsonCall): unknown {
    const json = shortcuts?.encode(value, call);
    if (json !== undefined) return json;
    const { maxDepth } = call;
    const bytes = binary.encode(value, { maxDepth, pooled: true });
    try {
      return jsonOfBytes(name, info, bytes, maxDepth, call);
    } catch (thrown) {
      throw thrown instanceof DecodeError
        ? new EncodeError(thrown.path, reasonOf(thrown), thrown)
        : thrown;
    }
  }

  function read(json: unknown, call: JsonCall): unknown {
    const { maxDepth } = call;
    try {
      const bytes = bytesOfJson(name, info, json, maxDepth, { ...call, values: [] });
      // Its unknown fields are the extensions that the JSON has spelled out.
      return binary.decode(bytes, { maxDepth, unknownFields: "keep" });
    } catch (thrown) {
      if (thrown instanceof EncodeError)
        throw new DecodeError(thrown.path, reasonOf(thrown), thrown);
      throw withoutPayloadKey(thrown);
    }
  }

  return {
    ...root,
    encode: (value, options) => run(EncodeError, options, (call) => print(value, call)),
    decode: (json, options) =>
      run(DecodeError, options, (call) => shortcuts?.decode(json, call) ?? read(json, call)),
    stringify: (value, options) =>
      run(EncodeError, options, (call) => textOf(print(value, call), call)),
    parse: (text, options) =>
      run(DecodeError, options, (call) => {
        if (typeof text !== "string") refuseInput("a string", text);
        return shortcuts?.parse(text, call) ?? read(parseExactly(text, call.maxDepth), call);
      }),
  };
}

function refuseInput(expected: string, input: unknown): never {
  reject({ code: "invalid-argument", reason: `expected ${expected}, got ${describe(input)}` });
}

/** `JSON.stringify` alone would write -0 as 0. */
function textOf(json: unknown, { hasNegativeZero, options: { prettySpaces } }: JsonCall): string {
  if (!hasNegativeZero) return JSON.stringify(json, undefined, prettySpaces);
  const text = JSON.stringify(
    json,
    (_, item) => (Object.is(item, -0) ? NEGATIVE_ZERO : item),
    prettySpaces,
  );
  return text.split(JSON.stringify(NEGATIVE_ZERO)).join("-0");
}

function maxDepthOf({ maxDepth, recursionLimit = 0 }: JsonOptions): number {
  return depthLimit({ maxDepth: maxDepth ?? Math.max(DEFAULT_MAX_DEPTH, 2 * recursionLimit) });
}

/**
 * The JSON table has already reported any missing required field, so a missing `.value` is a
 * branch's payload. JSON has no such key, so it is dropped from the path.
 */
function withoutPayloadKey(thrown: unknown): unknown {
  const isPayload =
    thrown instanceof DecodeError &&
    thrown.code === "missing-field" &&
    thrown.path.endsWith(".value");
  return isPayload
    ? new DecodeError(
        thrown.path.slice(0, -".value".length),
        "the payload of its branch is missing",
        thrown,
      )
    : thrown;
}
