import { DecodeError, EncodeError } from "@adtproto/runtime";
import {
  Duration,
  durationFromMilliseconds,
  durationToMilliseconds,
  ListValue,
  listValueFromJson,
  listValueToJson,
  Struct,
  structFromJson,
  structToJson,
  Timestamp,
  timestampFromDate,
  timestampToDate,
  Value,
  valueFromJson,
  valueToJson,
} from "@adtproto/runtime/wkt";
import { fromBinary, toJson } from "@bufbuild/protobuf";
import * as peer from "@bufbuild/protobuf/wkt";
import fc from "fast-check";
import { expect, test } from "vitest";
import { generate, thrownBy } from "#testing/schemas.js";

const seed = Number(process.env.SEED ?? 1);

test("a Timestamp is its Date, here and in protobuf-es", () => {
  const range = {
    min: new Date("0001-01-01T00:00:00Z"),
    max: new Date("9999-12-31T23:59:59.999Z"),
  };
  const property = fc.property(fc.date({ ...range, noInvalidDate: true }), (date) => {
    const bytes = Timestamp.encode(timestampFromDate(date));
    expect(timestampToDate(Timestamp.decode(bytes))).toEqual(date);
    expect(peer.timestampDate(fromBinary(peer.TimestampSchema, bytes))).toEqual(date);
  });
  fc.assert(property, { seed });
  expect(timestampFromDate(new Date(-1))).toEqual({ seconds: -1n, nanos: 999_000_000 });
});

test.each([
  [1500.25, 1n, 500_250_000],
  [-1500, -1n, -500_000_000],
  [-1, 0n, -1_000_000],
  [-2000, -2n, 0],
  [999.9999999, 1n, 0],
])("%d ms as a Duration", (milliseconds, seconds, nanos) => {
  const duration = durationFromMilliseconds(milliseconds);
  expect(duration).toEqual({ seconds, nanos });
  expect(durationToMilliseconds(Duration.decode(Duration.encode(duration)))).toBeCloseTo(
    milliseconds,
  );
});

test.each([
  [() => timestampFromDate(new Date(NaN)), EncodeError],
  [() => timestampFromDate(new Date("+010000-01-01T00:00:00Z")), EncodeError],
  [() => timestampToDate({ seconds: 2n ** 60n, nanos: 0 }), DecodeError],
  [() => timestampToDate({ seconds: 0n, nanos: -1 }), DecodeError],
  [() => timestampToDate({ seconds: "", nanos: 0 }), DecodeError],
  [() => durationFromMilliseconds(Infinity), EncodeError],
  [() => durationToMilliseconds({ seconds: 1n }), DecodeError],
])("what has no counterpart is refused: %s", (convert, Failure) => {
  expect(convert).toThrow(RangeError);
  expect(convert).toThrow(Failure);
  expect(thrownBy(convert)).toMatchObject({ name: "RangeError", code: "invalid-value" });
});

const SCHEMA = `import "google/protobuf/timestamp.proto"; import "google/protobuf/struct.proto";
  data Log { branch At = google.protobuf.Timestamp; branch Details = google.protobuf.Struct; }`;

test("a schema uses the runtime's well-known types", () => {
  const folder = generate(SCHEMA);
  const { Log } = folder.load();
  const value = Struct.create({
    fields: new Map([["a", { kind: { type: "numberValue", value: 1 } }]]),
  });
  expect(Log.decode(Log.encode({ type: "Details", value })).value).toEqual(value);
  const parsers = folder.read("x.adt.js").match(/(?<=function \$parse)\w+/g);
  expect(parsers).toEqual(["Log"]);
});

test.each([
  ["bigint", 1n],
  ["number", 1],
  ["string", "1"],
])("with int64: %s, so are a Timestamp's seconds", (int64, seconds) => {
  const { Log } = generate(SCHEMA, { int64 }).load();
  const { value } = Log.decode(
    Log.encode({ type: "At", value: timestampFromDate(new Date(1002), int64) }),
  );
  expect(value).toEqual({ seconds, nanos: 2_000_000 });
  expect(timestampToDate(value)).toEqual(new Date(1002));
});

test("a Value is its JSON, here and in protobuf-es", () => {
  const property = fc.property(fc.jsonValue({ stringUnit: "grapheme" }), (json) => {
    const bytes = Value.encode(valueFromJson(json));
    expect(valueToJson(Value.decode(bytes))).toEqual(json);
    // protobuf-es loses the key `__proto__`.
    if (!JSON.stringify(json).includes("__proto__"))
      expect(toJson(peer.ValueSchema, fromBinary(peer.ValueSchema, bytes))).toEqual(json);
  });
  fc.assert(property, { seed });
  const list = ListValue.decode(ListValue.encode(listValueFromJson([1, [null]])));
  expect(listValueToJson(list)).toEqual([1, [null]]);
  expect(structToJson(structFromJson({ absent: undefined }))).toStrictEqual({});
});

test.each(["Map", "object"])("with maps: %s, __proto__ is a key of a Struct", (maps) => {
  const { Log } = generate(SCHEMA, { maps }).load();
  const text = '{"__proto__":{"__proto__":[1]},"constructor":null}';
  const bytes = Log.encode({ type: "Details", value: structFromJson(JSON.parse(text), maps) });
  expect(JSON.stringify(structToJson(Log.decode(bytes).value))).toBe(text);
});

test("JSON nests exactly as deep as encode allows", () => {
  const nested = (levels) => JSON.parse("[".repeat(levels) + "]".repeat(levels));
  const deepest = valueFromJson(nested(500));
  expect(valueToJson(Value.decode(Value.encode(deepest)))).toEqual(nested(500));
  const deeper = { kind: { type: "listValue", value: { values: [deepest] } } };
  const cyclic = {};
  cyclic.self = cyclic;
  for (const convert of [
    () => Value.encode(deeper),
    () => valueToJson(deeper),
    () => valueFromJson(nested(501)),
    () => structFromJson(cyclic),
  ])
    expect(thrownBy(convert).code).toBe("too-deep");
});

test.each([
  [
    () => structFromJson({ a: [new Date(0)] }),
    'EncodeError: Struct["a"][0]: expected JSON data, got an instance of Date',
  ],
  [() => valueFromJson([1, undefined]), "EncodeError: Value[1]: expected JSON data, got undefined"],
  [() => valueFromJson(NaN), "EncodeError: Value: expected a finite number, got NaN"],
  [
    () => valueFromJson(1, "objects"),
    'EncodeError: maps: expected one of "Map", "object", got a string',
  ],
  [() => structToJson({ a: 1 }), "DecodeError: Struct: it has no fields"],
  [() => structToJson({ fields: { a: {} } }), 'DecodeError: Struct.fields["a"]: it has no kind'],
])("what is not JSON is refused: %s", (convert, message) => {
  expect(`${thrownBy(convert)}`).toBe(message);
});
