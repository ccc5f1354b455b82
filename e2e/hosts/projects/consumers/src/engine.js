// Runs in an engine that has no test runner. `INPUT` is defined by the bundler, and `print` by the engine.

import { DecodeError, EncodeError } from "@adtproto/runtime";
import { decodeAllDelimited, encodeDelimited } from "@adtproto/runtime/stream";
import { Struct, structFromJson, structToJson, timestampFromDate } from "@adtproto/runtime/wkt";
import { Sample } from "./samples.proto.js";

function attempt(action) {
  try {
    return action();
  } catch (error) {
    const classes = { DecodeError, EncodeError, RangeError, Error };
    const is = Object.keys(classes).filter((name) => error instanceof classes[name]);
    return { is, code: error.code, path: error.path };
  }
}

function roundTrip(input) {
  const bytes = Sample.encode(Sample.from(input));
  return { bytes: bytes.join(), value: Sample.decode(bytes) };
}

const decode = (tag, content) => Sample.decode(Uint8Array.from([tag, content.length, ...content]));

const report = {
  globals: [typeof TextEncoder, typeof TextDecoder, typeof Buffer],
  texts: INPUT.texts.map((strict) => {
    const { bytes, value } = roundTrip({ strict });
    return { bytes, text: value.strict };
  }),
  strict: INPUT.invalid.map((content) => attempt(() => decode(10, content))),
  lenient: INPUT.invalid.map((content) => decode(18, content).lenient),
  numbers: roundTrip(INPUT.numbers),
  errors: [
    () => Sample.from({ strcit: "" }),
    () => Sample.from({ fixed: [0, -1] }),
    () => Sample.decode(Uint8Array.of(10, 5)),
    () => timestampFromDate(new Date(NaN)),
  ].map(attempt),
  framed: decodeAllDelimited(Sample, encodeDelimited(Sample, Sample.from({ strict: "é" })))[0]
    .strict,
  struct: structToJson(Struct.decode(Struct.encode(structFromJson({ é: [1.5, null] })))),
};

const asJson = (_key, value) => {
  if (value instanceof Map) return Object.fromEntries(value);
  return typeof value === "bigint" ? `${value}` : value;
};
print(JSON.stringify(report, asJson));
