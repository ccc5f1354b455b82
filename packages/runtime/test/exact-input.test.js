// JSON and text format must not change a value without a word.

import { DecodeError } from "@adtproto/runtime";
import { fromJsonString, fromText, toJson } from "@adtproto/runtime/reflect";
import { expect, test } from "vitest";
import { load } from "#testing/schemas.js";

const { MSchema } = load(`
  import "google/protobuf/any.proto";
  import "google/protobuf/struct.proto";
  import "google/protobuf/wrappers.proto";
  message M {
    optional int64 one; repeated uint64 list; map<string, M> named; optional string text;
    optional google.protobuf.Int64Value wrapped; optional google.protobuf.Any any;
    optional google.protobuf.Value free; extensions 100;
  }
  extend M { sfixed64 more = 100; }`);

test.each([
  '{"one": <9007199254740993>, "text": "\\" 9007199254740993"}',
  '{"list": [<18446744073709551615>], "free": {"one": 9007199254740994}}',
  '{"named": {"__proto__": {"wrapped": <-9007199254740993>}}}',
  '{"any": {"@type": "x/M", "[more]": <9223372036854775807>}}',
  '{"any": {"@type": "x/google.protobuf.Int64Value", "value": <9007199254740993>}}',
])("a 64-bit integer without quotes is exact: %s", (text) => {
  const read = (quote) => fromJsonString(MSchema, text.replace(/[<>]/g, quote));
  expect(read("")).toEqual(read('"'));
  expect(JSON.stringify(toJson(MSchema, read("")))).toContain(`"${/<(.*)>/.exec(text)[1]}"`);
});

test.each([
  ['{"one": 9223372036854775808}', "M.one: "],
  ['{"one": 9007199254740993, "one": 1}', "duplicate"],
  [
    `{"one": 9007199254740993, ${'"named": {"k": {'.repeat(20_000)}${"}}".repeat(20_000)}}`,
    "maxDepth (1000)",
  ],
])("beside one, a fault is still a fault, case %#", (text, message) => {
  expect(() => fromJsonString(MSchema, text)).toThrow(DecodeError);
  expect(() => fromJsonString(MSchema, text)).toThrow(message);
});

test("an escape that is not UTF-8 is refused", () => {
  expect(() => fromText(MSchema, String.raw`text: "caf\351"`)).toThrow(/line 1.*UTF-8/);
});

test("text that nests too deep names the limit", () => {
  expect(() => fromText(MSchema, "named { value {".repeat(5000))).toThrow("maxDepth (1000)");
});
