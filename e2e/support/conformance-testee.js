// Answers Google's conformance runner. It only picks the function that a request asks for: what
// that function returns or throws is the answer.

import { readSync, writeSync } from "node:fs";
import { DecodeError, EncodeError } from "@adtproto/runtime";
import { fromJsonString, fromText, toJsonString, toText } from "@adtproto/runtime/reflect";
import * as wellKnown from "@adtproto/runtime/wkt";

/** Serves until the input ends. `jsonBy` is "TJson" or "reflect", and the rest are generated modules. */
export function serve(jsonBy, { ConformanceRequest, ConformanceResponse }, modules) {
  const exported = modules.flatMap(Object.entries).filter(([name]) => !name.startsWith("$"));
  const byName = (suffix) =>
    new Map(
      exported.filter(([name]) => name.endsWith(suffix)).map(([, each]) => [each.typeName, each]),
    );
  const [schemas, jsons] = [byName("Schema"), byName("Json")];
  // The tests of `Any` put this type in the messages of other files too.
  const held = "protobuf_test_messages.proto3.TestAllTypesProto3";
  const forReflect = { types: [schemas.get(held)] };
  const forJson = {
    types: [
      jsons.get(held),
      ...Object.values(wellKnown).filter((each) => each.stringify),
      ...exported.flatMap(([, each]) => (each.extendee ? each : [])),
    ],
  };
  const formatsOf = (typeName) => {
    const [schema, json] = [schemas.get(typeName), jsons.get(typeName)];
    return {
      ...schema,
      toText: (value, options) => toText(schema, value, { ...forReflect, ...options }),
      fromText: (text) => fromText(schema, text, forReflect),
      stringify: (value) =>
        jsonBy === "TJson"
          ? json.stringify(value, forJson)
          : toJsonString(schema, value, forReflect),
      parse: (text, options) =>
        jsonBy === "TJson"
          ? json.parse(text, { ...forJson, ...options })
          : fromJsonString(schema, text, { ...forReflect, ...options }),
    };
  };
  for (let prefix = read(4); prefix !== undefined; prefix = read(4)) {
    const request = ConformanceRequest.decode(read(prefix.readUInt32LE()));
    const response = ConformanceResponse.encode({ result: answer(request, formatsOf) });
    prefix.writeUInt32LE(response.length);
    write(Buffer.concat([prefix, response]));
  }
}

const PARSERS = {
  protobufPayload: (formats, bytes) => formats.decode(bytes),
  jsonPayload: (formats, text, { testCategory }) =>
    formats.parse(text, {
      ignoreUnknownFields: testCategory === "JSON_IGNORE_UNKNOWN_PARSING_TEST",
    }),
  textPayload: (formats, text) => formats.fromText(text),
};

const SERIALIZERS = {
  PROTOBUF: (formats, value) => ({ type: "protobufPayload", value: formats.encode(value) }),
  JSON: (formats, value) => ({ type: "jsonPayload", value: formats.stringify(value) }),
  TEXT_FORMAT: (formats, value, { printUnknownFields }) => ({
    type: "textPayload",
    value: formats.toText(value, { printUnknownFields }),
  }),
};

function answer(request, formatsOf) {
  const { messageType, payload, requestedOutputFormat } = request;
  if (messageType.startsWith("protobuf_test_messages.edition_unstable.")) {
    return { type: "skipped", value: "the edition in development is not supported" };
  }
  const formats = formatsOf(messageType);
  let value;
  try {
    value = PARSERS[payload.type](formats, payload.value, request);
  } catch (thrown) {
    return failure(thrown, DecodeError, "parseError");
  }
  try {
    return SERIALIZERS[requestedOutputFormat](formats, value, request);
  } catch (thrown) {
    return failure(thrown, EncodeError, "serializeError");
  }
}

/** A crash must not pass for a refusal, also where the refusal wraps it. */
function failure(thrown, expected, type) {
  const isCrash = !(thrown instanceof expected) || thrown.cause instanceof TypeError;
  return isCrash
    ? { type: "runtimeError", value: `${thrown.stack}\n${thrown.cause?.stack}` }
    : { type, value: thrown.message };
}

/** Undefined at the end of the input. */
function read(size) {
  const bytes = Buffer.alloc(size);
  for (let filled = 0; filled < size; ) {
    const count = readSync(0, bytes, filled, size - filled);
    if (count === 0) return undefined;
    filled += count;
  }
  return bytes;
}

function write(bytes) {
  for (let sent = 0; sent < bytes.length; ) sent += writeSync(1, bytes, sent);
}
