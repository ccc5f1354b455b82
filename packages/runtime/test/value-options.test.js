import { describe, expect, test } from "vitest";
import { fromHex, generate, load, thrownBy, toHex } from "#testing/schemas.js";

const faultOf = (action) => {
  const { name, code, message } = thrownBy(action);
  return `${name} ${code} ${message}`;
};

const IMPORTS = ["timestamp", "wrappers", "struct", "field_mask", "duration"]
  .map((name) => `import "google/protobuf/${name}.proto";`)
  .join("");

const KNOWN = `${IMPORTS} package google;
  message M {
    optional protobuf.Timestamp at;
    optional protobuf.Int64Value count;
    repeated protobuf.StringValue names;
    optional protobuf.Struct meta;
    optional protobuf.Value any;
    optional protobuf.ListValue list;
    optional protobuf.FieldMask mask;
    map<string, protobuf.Value> named;
    optional protobuf.Duration wait;
  }`;

describe.each(["speed", "size"])("for %s", (optimize) => {
  describe('maps: "object"', () => {
    const { M } = load(
      "message M { map<string, int> s; map<sint64, bool> l; map<bool, M> b; map<uint32, string> u; }",
      { optimize, maps: "object" },
    );
    const empty = { s: {}, l: {}, b: {}, u: {} };

    test("every kind of key is a string, and __proto__ is one like any other", () => {
      const value = {
        s: JSON.parse('{ "__proto__": 1, "constructor": 2, "": 3 }'),
        l: { "-9223372036854775808": true },
        b: { false: empty },
        u: { 4294967295: "x" },
      };
      const decoded = M.decode(M.encode(value));
      expect(JSON.stringify(decoded)).toBe(JSON.stringify(value));
      expect(Object.getPrototypeOf(decoded.s)).toBe(Object.prototype);
      expect(JSON.stringify(M.from(value))).toBe(JSON.stringify(value));
      expect([M.create(), M.from({})]).toStrictEqual([empty, empty]);
      expect(M.from({ l: new Map([[1n, true]]) }).l).toStrictEqual({ 1: true });
    });

    test.each([
      [{ s: new Map([["a", 1]]) }, "M.s: expected an object, got an instance of Map"],
      [{ s: [1] }, "M.s: expected an object, got an instance of Array"],
      [{ s: { a: undefined } }, 'M.s["a"]: expected a signed 32-bit integer, got undefined'],
      [{ u: { "01": "" } }, 'M.u["01"]: expected an unsigned 32-bit integer, got a string'],
      [{ u: { "": "" } }, 'M.u[""]: expected an unsigned 32-bit integer, got a string'],
      [{ b: { 1: empty } }, 'M.b["1"]: expected a boolean, got a string'],
      [{ s: undefined }, "M.s: required field is missing; `from` fills it in"],
    ])("encode refuses %o", (change, message) => {
      expect(() => M.encode({ ...empty, ...change })).toThrow(message);
    });

    test("it reaches a Struct's fields", () => {
      const { M } = load(KNOWN, { optimize, maps: "object" });
      const value = M.from({
        meta: { fields: { a: { kind: { type: "boolValue", value: true } } } },
      });
      expect(Object.keys(M.decode(M.encode(value)).meta.fields)).toEqual(["a"]);
    });
  });

  describe('wellKnown: "native"', () => {
    const { M } = load(KNOWN, { optimize, wellKnown: "native" });
    const plain = load(KNOWN).M;
    const empty = M.from({});
    const kind = (type, value) => ({ kind: { type, value } });
    const NULL = kind("nullValue", "NULL_VALUE");

    test.each([
      [{ at: new Date(-1) }, { at: { seconds: -1n, nanos: 999e6 } }],
      [{ at: new Date(0) }, { at: {} }],
      [
        { at: new Date("9999-12-31T23:59:59.999Z") },
        { at: { seconds: 253402300799n, nanos: 999e6 } },
      ],
      [
        { count: 0n, names: ["", "a"] },
        { count: {}, names: [{}, { value: "a" }] },
      ],
      [
        { any: null, named: new Map([["a", null]]) },
        { any: NULL, named: { a: NULL } },
      ],
      [{ any: "" }, { any: kind("stringValue", "") }],
      [{ any: -0 }, { any: kind("numberValue", -0) }],
      [
        { list: [false, []] },
        { list: { values: [kind("boolValue", false), kind("listValue", {})] } },
      ],
      [{ meta: { a: {} } }, { meta: { fields: { a: kind("structValue", {}) } } }],
      [{ mask: ["a_b.c"] }, { mask: { paths: ["a_b.c"] } }],
      [{ wait: { seconds: 1n, nanos: 0 } }, { wait: { seconds: 1n } }],
    ])("%o has the bytes of its message", (native, message) => {
      const bytes = plain.encode(plain.from(message));
      expect(toHex(M.encode(M.from(native)))).toBe(toHex(bytes));
      expect(M.decode(bytes)).toEqual({ ...empty, ...native });
    });

    test("a key of JSON is never the prototype, and one that is undefined is absent", () => {
      const meta = { ...JSON.parse('{ "__proto__": { "a": 1 } }'), gone: undefined };
      expect(JSON.stringify(M.decode(M.encode({ ...empty, meta })).meta)).toBe(
        '{"__proto__":{"a":1}}',
      );
    });

    test("a wrapper follows int64, and from loosens it", () => {
      const { M } = load(KNOWN, { optimize, wellKnown: "native", int64: "string" });
      const value = M.from({ count: 7, at: new Date(5) });
      expect(M.decode(M.encode(value))).toMatchObject({ count: "7", at: new Date(5) });
    });

    test("a Timestamp is read to the millisecond, also when it comes in parts", () => {
      expect(M.decode(fromHex("0a 02 08 01 0a 04 10 ff 88 7a")).at).toEqual(new Date(1001));
    });

    const cyclic = {};
    cyclic.self = cyclic;

    test.each([
      [
        { at: new Date(Number.NaN) },
        "invalid-value M.at: expected a Date in the years 1 to 9999, got Invalid Date",
      ],
      [
        { at: new Date("0000-12-31") },
        "invalid-value M.at: expected a Date in the years 1 to 9999, got Sun, 31 Dec 0000",
      ],
      [
        { at: { seconds: 1n, nanos: 0 } },
        "invalid-value M.at: expected a Date, got an instance of Object",
      ],
      [{ count: 1 }, "invalid-value M.count: expected a signed 64-bit bigint, got 1"],
      [{ count: null }, "invalid-value M.count: expected a signed 64-bit bigint, got null"],
      [{ names: [undefined] }, "invalid-value M.names[0]: expected a value, got undefined"],
      [{ mask: ["a", 1] }, "invalid-value M.mask[1]: expected a string, got 1"],
      [{ meta: [] }, "invalid-value M.meta: expected an object, got an instance of Array"],
      [
        { meta: { a: [{ b: 1n }] } },
        'invalid-value M.meta["a"][0]["b"]: expected JSON data, got 1n',
      ],
      [{ any: new Date() }, "invalid-value M.any: expected JSON data, got an instance of Date"],
      [{ list: [undefined] }, "invalid-value M.list[0]: expected a value, got undefined"],
      [{ meta: cyclic }, "too-deep M.meta"],
    ])("encode refuses %o", (change, fault) => {
      expect(faultOf(() => M.encode({ ...empty, ...change }))).toContain(`EncodeError ${fault}`);
    });

    test.each([
      [
        "0a 07 08 80 80 80 80 80 08",
        "invalid-value M.at: expected a Timestamp in the years 1 to 9999, got 274877906944 seconds",
      ],
      ["0a 06 10 80 94 eb dc 03", "invalid-value M.at: expected a Timestamp"],
      ["2a 00", "missing-field M.any: it has no kind"],
      ["22 05 0a 03 0a 01 61", 'missing-field M.meta["a"]: it has no kind'],
    ])("decode refuses %s", (hex, fault) => {
      expect(faultOf(() => M.decode(fromHex(hex)))).toContain(`DecodeError ${fault}`);
    });

    test("it holds for a field that is written as a group", () => {
      const source = `edition = "2023"; ${IMPORTS} option features.message_encoding = DELIMITED;
        message G { google.protobuf.Timestamp at = 1; repeated google.protobuf.Value all = 2; }`;
      const { G } = load({ "g.proto": source }, { optimize, wellKnown: "native" });
      const [value, hex] = [{ at: new Date(1000), all: [null] }, "0b 08 01 0c 13 08 00 14"];
      expect([toHex(G.encode(value)), G.decode(fromHex(hex))]).toEqual([hex, value]);
    });
  });

  describe("required", () => {
    const { Feature } = load(
      {
        "x.proto": `syntax = "proto3"; package map; message Point {}
          message Feature { Point location = 1; oneof id { int32 n = 2; string s = 4; } optional int32 rank = 3; }`,
      },
      { optimize, required: ["map.Feature.location", "map.Feature.id"] },
    );

    test("absence is a fault in both directions", () => {
      const value = { location: {}, id: { type: "n", value: 0 }, rank: undefined };
      expect(Feature.decode(Feature.encode(value))).toStrictEqual(value);
      expect(Feature.check({}).map(({ path }) => path)).toEqual(["Feature.location", "Feature.id"]);
      expect(() => Feature.from({ location: {} })).toThrow("Feature.id: required field is missing");
      expect(faultOf(() => Feature.decode(fromHex("10 01")))).toBe(
        "DecodeError missing-field Feature.location: required field is missing",
      );
      expect(() => Feature.decode(fromHex("0a 00"))).toThrow(
        "Feature.id: required field is missing",
      );
    });
  });

  describe("types", () => {
    const types = {
      Id: "./convert.js#id",
      Shout: "./convert.js#shout",
      Tags: "./convert.js#tags",
      Level: "./convert.js#level",
      Nested: "./convert.js#nested",
      Hook: "./convert.js#hook",
      Money: "./convert.js#money",
    };
    const folder = generate(
      {
        "x.adt": `import "ids.adt";
          alias Shout = Id; alias Tags = map<string, Id>; alias Nested = bytes; alias Hook = int;
          enum Rank { LOW; HIGH; } alias Level = Rank;
          data D { branch One = Level; }
          message M {
            Id id [default = "none"];
            map<Id, Money> prices;
            Tags tags;
            repeated Level levels [packed = true];
            optional Shout shout;
            optional Nested nested;
            optional Hook hook;
            repeated double after [packed = true];
            optional D d;
          }`,
        "ids.adt": "alias Id = string; message Money { int cents; }",
      },
      { optimize, types },
    );
    folder.write({
      "convert.js": `import { M } from "./x.adt.js";
        export class Id { constructor(text) { this.text = text; } }
        export const id = { toWire: (id) => id.text, fromWire: (text) => new Id(text) };
        export const shout = { toWire: (text) => new Id(text.toLowerCase()), fromWire: (id) => id.text.toUpperCase() };
        export const tags = { toWire: (pairs) => new Map(pairs), fromWire: (map) => [...map] };
        export const level = { toWire: (is) => (is ? "HIGH" : "LOW"), fromWire: (name) => name === "HIGH" || null };
        export const money = { toWire: (sum) => ({ cents: sum * 100 }), fromWire: ({ cents }) => cents / 100 };
        export const nested = { toWire: (value) => M.encode(value), fromWire: (bytes) => M.decode(bytes) };
        export const hook = {};`,
    });
    const { M } = folder.load();
    const { Id, hook } = folder.load("convert");
    const empty = M.from({});

    test("converters apply wherever their type is used, and follow each other along aliases", () => {
      const value = {
        ...empty,
        id: new Id("a"),
        prices: new Map([[new Id("b"), 2]]),
        tags: [["c", new Id("d")]],
        levels: [true, null],
        shout: "E",
        d: { type: "One", value: null },
      };
      const hex =
        "0a 01 61 12 08 0a 01 62 12 03 08 c8 01 1a 06 0a 01 63 12 01 64 22 02 01 00 2a 01 65 4a 04 08 00 10 00";
      expect(toHex(M.encode(value))).toBe(hex);
      expect(M.decode(fromHex(hex))).toEqual(value);
      expect(M.from(M.decode(fromHex(hex)))).toEqual(value);
      expect(folder.load("ids.adt").Money.decode(fromHex("08 01"))).toEqual({ cents: 1 });
    });

    test("defaults and empty maps are converted too", () => {
      const filled = { id: new Id("none"), prices: new Map(), tags: [], levels: [], after: [] };
      expect([empty, M.create(), M.defaults]).toStrictEqual([filled, filled, { id: filled.id }]);
    });

    test("a converter may call the codec", () => {
      const inner = { ...empty, after: Array(40).fill(1.5), $unknown: fromHex("78 02") };
      const value = { ...empty, nested: { ...inner, nested: inner }, after: Array(40).fill(2.5) };
      const bytes = Uint8Array.of(0x78, 1, ...M.encode(value));
      expect(M.decode(bytes)).toEqual({ ...value, $unknown: fromHex("78 01") });
      const wrong = { ...empty, nested: { ...empty, after: [""] } };
      expect(thrownBy(() => M.encode(wrong))).toMatchObject({
        path: "M.nested",
        cause: { path: "M.after[0]" },
      });
      expect(thrownBy(() => M.decode(fromHex("0a 00 32 00")))).toMatchObject({
        path: "M.nested",
        cause: { path: "M.id" },
      });
    });

    test("one that throws or returns nothing is named, with its cause", () => {
      const cause = new RangeError("too odd");
      const both = () => [
        () => M.encode({ ...empty, hook: 1 }),
        () => M.decode(fromHex("0a 00 38 01")),
      ];
      hook.toWire = hook.fromWire = () => {
        throw cause;
      };
      expect(both().map(faultOf)).toEqual([
        "EncodeError converter-failed M.hook: toWire threw: too odd",
        "DecodeError converter-failed M.hook: fromWire threw: too odd",
      ]);
      for (const action of both()) expect(thrownBy(action).cause).toBe(cause);
      hook.toWire = hook.fromWire = () => {};
      expect(both().map(faultOf)).toEqual([
        "EncodeError converter-failed M.hook: toWire returned undefined",
        "DecodeError converter-failed M.hook: fromWire returned undefined",
      ]);
      hook.toWire = () => "text";
      expect(both()[0]).toThrow("M.hook: expected a signed 32-bit integer, got a string");
    });

    test("two keys may not become one", () => {
      const prices = new Map([
        [new Id("a"), 1],
        [new Id("a"), 2],
      ]);
      expect(() => M.encode({ ...empty, prices })).toThrow(
        "M.prices: toWire made two keys the same",
      );
    });
  });
});
