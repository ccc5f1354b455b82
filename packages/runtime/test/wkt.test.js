import {
  Duration,
  durationFromMilliseconds,
  durationToMilliseconds,
  Struct,
  Timestamp,
  timestampFromDate,
  timestampToDate,
} from "@adtproto/runtime/wkt";
import { fromBinary } from "@bufbuild/protobuf";
import * as peer from "@bufbuild/protobuf/wkt";
import fc from "fast-check";
import { expect, test } from "vitest";
import { generate } from "#testing/schemas.js";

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
  () => timestampFromDate(new Date(NaN)),
  () => timestampFromDate(new Date("+010000-01-01T00:00:00Z")),
  () => timestampToDate({ seconds: 2n ** 60n, nanos: 0 }),
  () => timestampToDate({ seconds: 0n, nanos: -1 }),
  () => durationFromMilliseconds(Infinity),
])("what has no counterpart is refused: %s", (convert) => {
  expect(convert).toThrow(RangeError);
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
  expect(folder.read("x.adt.js")).not.toContain("function $readTimestamp");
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
