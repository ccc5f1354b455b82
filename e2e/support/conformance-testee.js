// Answers Google's conformance runner. It only picks the function that a request asks for: what
// that function returns or throws is the answer.

import { readSync, writeSync } from "node:fs";
import { DecodeError, EncodeError } from "@adtproto/runtime";
import { fromJsonString, fromText, toJsonString, toText } from "@adtproto/runtime/reflect";

/** Serves until the input ends. The arguments are generated modules. */
export function serve({ ConformanceRequest, ConformanceResponse }, modules) {
  const schemas = new Map(
    modules
      .flatMap(Object.entries)
      .filter(([name]) => name.endsWith("Schema"))
      .map(([, schema]) => [schema.typeName, schema]),
  );
  for (let prefix = read(4); prefix !== undefined; prefix = read(4)) {
    const request = ConformanceRequest.decode(read(prefix.readUInt32LE()));
    const response = ConformanceResponse.encode({ result: answer(request, schemas) });
    prefix.writeUInt32LE(response.length);
    write(Buffer.concat([prefix, response]));
  }
}

const PARSERS = {
  protobufPayload: (schema, bytes) => schema.decode(bytes),
  jsonPayload: (schema, text, types, { testCategory }) =>
    fromJsonString(schema, text, {
      types,
      ignoreUnknownFields: testCategory === "JSON_IGNORE_UNKNOWN_PARSING_TEST",
    }),
  textPayload: (schema, text, types) => fromText(schema, text, { types }),
};

const SERIALIZERS = {
  PROTOBUF: (schema, value) => ({ type: "protobufPayload", value: schema.encode(value) }),
  JSON: (schema, value, types) => ({
    type: "jsonPayload",
    value: toJsonString(schema, value, { types }),
  }),
  TEXT_FORMAT: (schema, value, types, { printUnknownFields }) => ({
    type: "textPayload",
    value: toText(schema, value, { types, printUnknownFields }),
  }),
};

function answer(request, schemas) {
  const { messageType, payload, requestedOutputFormat } = request;
  if (messageType.startsWith("protobuf_test_messages.edition_unstable.")) {
    return { type: "skipped", value: "the edition in development is not supported" };
  }
  const schema = schemas.get(messageType);
  // The tests of `Any` put this type in the messages of other files too.
  const types = [schemas.get("protobuf_test_messages.proto3.TestAllTypesProto3")];
  let value;
  try {
    value = PARSERS[payload.type](schema, payload.value, types, request);
  } catch (thrown) {
    return failure(thrown, DecodeError, "parseError");
  }
  try {
    return SERIALIZERS[requestedOutputFormat](schema, value, types, request);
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
