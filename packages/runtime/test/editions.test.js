import { describe, expect, test } from "vitest";
import { fromHex, load, thrownBy, toHex } from "#testing/schemas.js";

const proto = (text, options) => load({ "x.proto": text }, options);

describe("proto3", () => {
  const SCHEMA = `syntax = "proto3";
    enum Level { option allow_alias = true; NONE = 0; OFF = 0; HIGH = 1; }
    message M {
      int32 count = 1; double ratio = 2; string name = 3; bytes raw = 4; Level level = 5;
      int64 big = 6; optional int32 maybe = 7; M inner = 8; repeated Level levels = 9;
      repeated int32 loose = 10 [packed = false]; map<string, Level> byName = 11;
    }`;
  const { M } = proto(SCHEMA);
  const ZERO = {
    count: 0,
    ratio: 0,
    name: "",
    raw: new Uint8Array(),
    level: "NONE",
    big: 0n,
    levels: [],
    loose: [],
    byName: new Map(),
  };

  test("a field without presence is zero when absent, and absent when zero", () => {
    expect(M.decode(new Uint8Array())).toEqual(ZERO);
    expect(M.create()).toEqual(ZERO);
    for (const level of ["NONE", "OFF", 0]) expect(M.encode({ ...ZERO, level })).toHaveLength(0);
    expect(M.encode({ ...ZERO, count: -0 })).toHaveLength(0);
  });

  test.each([
    [{ ratio: -0 }, "11 00 00 00 00 00 00 00 80"],
    [{ maybe: 0 }, "38 00"],
    [{ inner: ZERO }, "42 00"],
    [{ level: 7 }, "28 07"],
    [{ levels: ["HIGH", 7] }, "4a 02 01 07"],
    [{ loose: [1, 2] }, "50 01 50 02"],
    [{ byName: new Map([["a", 7]]) }, "5a 05 0a 01 61 10 07"],
  ])("%o is %s", (fields, hex) => {
    expect(toHex(M.encode(M.create(fields)))).toBe(hex);
    expect(M.decode(fromHex(hex))).toEqual({ ...ZERO, ...fields });
  });

  test.each([
    { count: undefined },
    { name: 0 },
    { raw: [] },
    { level: 1.5 },
    { level: "LOW" },
    { big: 0 },
  ])("%o is no zero", (fields) => {
    expect(thrownBy(() => M.encode({ ...ZERO, ...fields })).path).toBe(`M.${Object.keys(fields)}`);
  });

  test.each([
    ["number", 0, 5],
    ["string", "0", "5"],
  ])("a 64-bit zero as a %s", (int64, zero, five) => {
    const { M } = proto(SCHEMA, { int64 });
    expect(M.decode(new Uint8Array()).big).toBe(zero);
    expect(M.encode(M.create())).toHaveLength(0);
    expect(toHex(M.encode(M.create({ big: five })))).toBe("30 05");
  });
});

test.each([
  ['syntax = "proto2"; message M { optional string s = 1; }', "a\ufffd"],
  ['syntax = "proto3"; message M { string s = 1; }', undefined],
  ['edition = "2023"; message M { string s = 1; }', undefined],
  ['edition = "2024"; message M { string s = 1 [features.utf8_validation = NONE]; }', "a\ufffd"],
])("invalid UTF-8 under %s", (text, expected) => {
  const decode = () => proto(text).M.decode(fromHex("0a 02 61 ff")).s;
  if (expected) expect(decode()).toBe(expected);
  else expect(decode).toThrow("M.s: the string is not valid UTF-8");
});

describe("groups", () => {
  const { M } = proto(`message M {
    optional group One = 1 { optional int32 a = 2; required int32 b = 3; }
    repeated group Many = 4 { optional M m = 5; }
    oneof choice { group Left = 6 { optional int32 x = 1; optional int32 y = 2; } int32 right = 7; }
  }`);

  test("lie between a start tag and an end tag", () => {
    const value = { one: { a: 1, b: 2 }, many: [{}, { m: { many: [{}] } }] };
    const hex = "0b 10 01 18 02 0c 23 24 23 2a 02 23 24 24";
    expect(toHex(M.encode(value))).toBe(hex);
    expect(M.decode(fromHex(hex))).toEqual(value);
  });

  test("merge, in a oneof too", () => {
    expect(M.decode(fromHex("0b 10 01 0c 0b 18 02 0c")).one).toEqual({ a: 1, b: 2 });
    expect(M.decode(fromHex("33 08 01 34 33 10 02 34")).choice.value).toEqual({ x: 1, y: 2 });
    expect(M.decode(fromHex("33 08 01 34 38 00 33 10 02 34")).choice.value).toEqual({ y: 2 });
  });

  test.each([
    ["0b 10 01 0c", "M.one.b: required field is missing"],
    ["0b 18 01", "the bytes end in the middle of a field"],
    ["0b 18 01 24", "invalid tag 36"],
    ["0c", "invalid tag 12"],
  ])("%s is refused", (hex, message) => {
    expect(() => M.decode(fromHex(hex))).toThrow(message);
  });

  test("are each searched for their end once, however deep they nest", () => {
    const { Tree } = proto(`edition = "2023";
      message Tree { Tree child = 1 [features.message_encoding = DELIMITED]; }`);
    const depth = 500;
    let reads = 0;
    const bytes = new Proxy(
      Uint8Array.from({ length: 2 * depth }, (_, at) => (at < depth ? 11 : 12)),
      {
        get(target, key) {
          reads++;
          return typeof target[key] === "function" ? target[key].bind(target) : target[key];
        },
      },
    );
    expect(Tree.encode(Tree.decode(bytes))).toHaveLength(2 * depth);
    expect(reads).toBeLessThan(20 * depth);
  });
});

test("features pass from a file down to its fields", () => {
  const { M } = proto(`edition = "2023";
    option features = { field_presence: IMPLICIT repeated_field_encoding: EXPANDED enum_type: CLOSED };
    enum Shut { A = 1; }
    message M {
      int32 bare = 1;
      int32 needed = 2 [features.field_presence = LEGACY_REQUIRED];
      repeated int32 loose = 3;
      repeated Shut tight = 4 [features.repeated_field_encoding = PACKED];
    }`);
  expect(toHex(M.encode({ bare: 0, needed: 0, loose: [1, 2], tight: ["A"] }))).toBe(
    "10 00 18 01 18 02 22 01 01",
  );
  expect(() => M.decode(new Uint8Array())).toThrow("M.needed: required field is missing");
  expect(M.decode(fromHex("10 00 22 02 01 09"))).toMatchObject({
    tight: ["A"],
    $unknown: fromHex("20 09"),
  });
});

test("fields that protoc tells apart stay apart", () => {
  const { M } = proto("message M { optional int32 foo_bar = 1; optional int32 fooBar = 2; }");
  expect(M.decode(fromHex("08 01 10 02"))).toEqual({ fooBar: 1, fooBar$: 2 });
});
