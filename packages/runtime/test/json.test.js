import { DecodeError, EncodeError } from "@adtproto/runtime";
import { getExtension, packAny, setExtension, unpackAny } from "@adtproto/runtime/reflect";
import { Duration, DurationJson } from "@adtproto/runtime/wkt";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fromHex, load, thrownBy, toHex } from "#testing/schemas.js";

const IMPORTS = ["any", "duration", "field_mask", "struct", "timestamp", "wrappers"];
const SCHEMA = {
  "x.proto": `edition = "2023";
    package p;
    ${IMPORTS.map((name) => `import "google/protobuf/${name}.proto";`).join("")}
    message All {
      float single = 1; double real = 2; string text = 3; bytes blob = 4;
      repeated float singles = 5; map<string, string> labels = 6;
      double plain = 7 [features.field_presence = IMPLICIT];
      google.protobuf.Any any = 8;
      google.protobuf.Timestamp time = 9;
      google.protobuf.Duration span = 10;
      google.protobuf.FieldMask mask = 11;
      google.protobuf.Value free = 12;
      google.protobuf.Int64Value count = 13;
      google.protobuf.FloatValue ratio = 14;
      repeated google.protobuf.Int64Value counts = 15;
      extensions 100 to 199;
    }
    message Send { string to = 1; }
    extend All { sint64 weight = 100; repeated Send copies = 101; }
    message Bag { option message_set_wire_format = true; extensions 4 to max; }
    message Coin { extend Bag { Coin message_set_extension = 100; } int32 cents = 1; }`,
};

describe.each(["speed", "size"])("optimized for %s", (optimize) => {
  const generated = load(SCHEMA, { optimize });
  const { All, AllJson, Send, SendJson, Bag, BagJson, weight, copies } = generated;
  const write = (fields, options) => AllJson.stringify(All.create(fields), options);
  const read = (key, json, options) => AllJson.parse(JSON.stringify({ [key]: json }), options)[key];

  function expectBothWays(key, value, json, options) {
    expect(write({ [key]: value }, options)).toBe(JSON.stringify({ [key]: json }));
    expect(read(key, json, options)).toEqual(value);
  }

  function expectRefused(Failure, key, call) {
    const error = thrownBy(call);
    expect(error).toBeInstanceOf(Failure);
    expect(error.path).toContain(`All.${key}`);
  }

  test("values and JSON are plain objects and arrays, which share nothing", () => {
    const [first, second] = [AllJson.parse("{}"), AllJson.parse("{}")];
    expect(Object.getPrototypeOf(first)).toBe(Object.prototype);
    expect(first.singles).toStrictEqual([]);
    expect(first.singles).not.toBe(second.singles);
    for (const singles of [[0.5], class extends Array {}.of(0.5)]) {
      const json = AllJson.encode({ ...first, singles });
      expect(json.singles).toStrictEqual([0.5]);
      expect(json.singles).not.toBe(singles);
    }
  });

  describe("a float", () => {
    test.each([0.1, -0.3, 16777216, 1e-45, 1.1754944e-38, 1e21, 123456.7, "NaN", "-Infinity"])(
      "%s is written so",
      (json) => expectBothWays("single", Math.fround(json), json),
    );

    test("reads back to itself from the fewest digits, whatever its bits", () => {
      const random = fc.sample(fc.noBias(fc.integer()), { seed: 1, numRuns: 20_000 });
      // Around a power of two, the floats below lie closer together than those above.
      const powers = Array.from({ length: 256 }, (_, at) =>
        [-1, 0, 1].map((by) => (at << 23) + by),
      );
      const bits = Int32Array.from([...random, ...powers.flat()]);
      const singles = [...new Float32Array(bits.buffer)].filter(Number.isFinite);
      const text = write({ singles });
      expect(AllJson.parse(text).singles).toEqual(singles);
      const printed = JSON.parse(text).singles;
      expect(printed.map(Math.fround)).toEqual(singles);
      const couldBeShorter = (number) => {
        const digits = number.toExponential().replace(/\D*e.*|\D/g, "").length;
        const shorter = +number.toPrecision(Math.max(digits - 1, 1));
        return shorter !== number && Math.fround(shorter) === Math.fround(number);
      };
      // The largest float's shortest form is past it, and some readers refuse that.
      expect(printed.filter((number) => number < 3.4028e38 && couldBeShorter(number))).toEqual([]);
    });

    test.each([3.5e38, "-3.5e38", "", " 1", "nan", "0x10", true])("is not %j", (json) =>
      expectRefused(DecodeError, "single", () => read("single", json)),
    );
  });

  test("-0 keeps its sign", () => {
    const free = { kind: { type: "numberValue", value: -0 } };
    const fields = {
      single: -0,
      real: -0,
      singles: [0, -0],
      plain: -0,
      free,
      ratio: { value: -0 },
    };
    const text = '{"single":-0,"real":-0,"singles":[0,-0],"plain":-0,"free":-0,"ratio":-0}';
    expect(write(fields)).toBe(text);
    expect(AllJson.encode(All.create(fields))).toEqual(JSON.parse(text));
    expect(AllJson.parse(text)).toEqual(All.create(fields));
    expect(write({ plain: 0 })).toBe("{}");
  });

  test("a lone surrogate is written as U+FFFD, also beside -0, and is refused when read", () => {
    const labels = new Map([["\udc00", "😀"]]);
    expect(write({ real: -0, text: "\ud800", labels })).toBe(
      '{"real":-0,"text":"\ufffd","labels":{"\ufffd":"😀"}}',
    );
    expect(write({ real: -0, text: "\\ud800" })).toBe('{"real":-0,"text":"\\\\ud800"}');
    expect(write({ real: -0, text: '"\\ud800' })).toBe('{"real":-0,"text":"\\"\\\\ud800"}');
    expect(AllJson.parse('{"text":"\\ud83d\\ude00"}').text).toBe("😀");
    for (const [key, json] of [
      ["text", "a\ud83d"],
      ["text", "\ude00\ud83d"],
      ["labels", { "\ud83d": "" }],
      ["free", { "\ud83d": 1 }],
      ["free", ["\ud83d"]],
    ])
      expectRefused(DecodeError, key, () => read(key, json));
    expect(() => AllJson.parse('{"text":"\ud83d"}')).toThrow("lone surrogate");
  });

  test("unknown fields are left out, unless the bytes would make them known ones", () => {
    expect(SendJson.stringify({ to: "a", $unknown: fromHex("10 01") })).toBe('{"to":"a"}');
    expect(SendJson.stringify({ to: "a", $unknown: fromHex("0a 01 62") })).toBe('{"to":"b"}');
  });

  describe("base64", () => {
    test("of every length is written with padding, and read in either alphabet, with it or without", () => {
      for (let length = 0; length < 300; length++) {
        // A view, whose buffer has other bytes around it.
        const blob = Uint8Array.from({ length: length + 2 }, (_, at) => 255 - at * length).subarray(
          1,
          -1,
        );
        const [standard, url] = ["base64", "base64url"].map((as) => Buffer.from(blob).toString(as));
        expect(write({ blob })).toBe(`{"blob":"${standard}"}`);
        const lines = standard.replace(/.{64}/g, "$&\r\n");
        const padded = url.padEnd(standard.length, "=");
        for (const json of [standard, standard.replaceAll("=", ""), url, padded, lines])
          expect(toHex(read("blob", json))).toBe(toHex(blob));
      }
    });

    test.each(["A", "A===", "AA=A", "=AAA", "AA*A", "AAAé", "AAA\u0141", "AAAA===="])(
      "does not end in %j, however long it is",
      (end) => {
        for (const start of ["", "QUJD".repeat(100)])
          expectRefused(DecodeError, "blob", () => read("blob", start + end));
      },
    );
  });

  describe("the well-known types", () => {
    const parts = (seconds, nanos = 0) => ({ seconds: BigInt(seconds), nanos });

    test.each([
      ["time", parts(0), "1970-01-01T00:00:00Z"],
      ["time", parts(-62135596800), "0001-01-01T00:00:00Z"],
      ["time", parts(253402300799, 999999999), "9999-12-31T23:59:59.999999999Z"],
      ["time", parts(-1, 5e8), "1969-12-31T23:59:59.500Z"],
      ["time", parts(951782400, 1000), "2000-02-29T00:00:00.000001Z"],
      ["span", parts(0), "0s"],
      ["span", parts(0, -1), "-0.000000001s"],
      ["span", parts(-315576000000, -1e7), "-315576000000.010s"],
      ["mask", { paths: [] }, ""],
      ["mask", { paths: ["a_b.c_d", "e"] }, "aB.cD,e"],
      ["count", { value: 0n }, "0"],
      ["ratio", { value: Math.fround(0.1) }, 0.1],
      ["free", { kind: { type: "nullValue", value: "NULL_VALUE" } }, null],
      ["free", { kind: { type: "stringValue", value: "NaN" } }, "NaN"],
      ["free", { kind: { type: "listValue", value: { values: [] } } }, []],
      ["free", { kind: { type: "structValue", value: { fields: new Map() } } }, {}],
      ["any", { typeUrl: "", value: new Uint8Array() }, {}],
    ])("%s %o is %j", (key, value, json) => expectBothWays(key, value, json));

    test.each([
      ["time", "1970-01-01T01:30:00.5+01:30", parts(0, 5e8)],
      ["time", "1969-12-31T16:00:00-08:00", parts(0)],
      ["span", "-1.5s", parts(-1, -5e8)],
      ["count", 7, { value: 7n }],
      ["count", null, undefined],
      ["time", null, undefined],
    ])("%s %j is read", (key, json, value) => expect(read(key, json)).toEqual(value));

    test.each([
      ["time", "0000-12-31T23:59:59Z"],
      ["time", "0001-01-01T00:00:00+00:01"],
      ["time", "9999-12-31T23:59:59-00:01"],
      ["time", "1900-02-29T00:00:00Z"],
      ["time", "2001-04-31T00:00:00Z"],
      ["time", "2001-01-01T24:00:00Z"],
      ["time", "2016-12-31T23:59:60Z"],
      ["time", "2001-01-01T00:00:00"],
      ["time", "2001-01-01T00:00:00+25:00"],
      ["time", "2001-01-01t00:00:00z"],
      ["time", "2001-01-01T00:00:00.0000000001Z"],
      ["time", { seconds: 1 }],
      ["span", "315576000001s"],
      ["span", "1"],
      ["span", "1e3s"],
      ["span", "0.0000000001s"],
      ["mask", "a_b"],
      ["mask", ["a"]],
      ["count", { value: 1 }],
    ])("%s %j is refused", (key, json) => expectRefused(DecodeError, key, () => read(key, json)));

    test.each([
      ["time", parts(253402300800)],
      ["time", parts(-62135596801)],
      ["time", parts(0, -1)],
      ["time", parts(0, 1e9)],
      ["span", parts(315576000001)],
      ["span", parts(1, -1)],
      ["span", parts(0, 1e9)],
      ["mask", { paths: ["aB"] }],
      ["mask", { paths: ["a_1"] }],
      ["mask", { paths: ["a,b"] }],
      ["free", {}],
      ["free", { kind: { type: "numberValue", value: NaN } }],
    ])("%s %o has no JSON", (key, value) =>
      expectRefused(EncodeError, key, () => write({ [key]: value })),
    );

    test("undefined is no wrapper", () =>
      expectRefused(DecodeError, "counts[0]", () => AllJson.decode({ counts: [undefined] })));

    test("free-form JSON may nest 100 levels, unless maxDepth allows more", () => {
      const nested = (depth) => JSON.parse("[".repeat(depth) + "]".repeat(depth));
      expect(write({ free: read("free", nested(100)) })).toBe(
        JSON.stringify({ free: nested(100) }),
      );
      expect(thrownBy(() => read("free", nested(101))).code).toBe("too-deep");
      expect(read("free", nested(101), { maxDepth: 1000 }).kind.type).toBe("listValue");
    });
  });

  describe("an Any", () => {
    const options = { types: [SendJson, DurationJson] };

    test.each(["/p.Send", "example.com/a/p.Send", "type.googleapis.com/p.Send"])(
      "keeps the URL %s",
      (typeUrl) => {
        const any = { typeUrl, value: fromHex("0a 01 61") };
        expectBothWays("any", any, { to: "a", "@type": typeUrl }, options);
        expect(read("any", { "@type": typeUrl, to: "a" }, options)).toEqual(any);
      },
    );

    test("holds a well-known type under value, and the root's own type without being told", () => {
      const any = packAny(All, All.create({ any: packAny(Duration, { seconds: 1n, nanos: 0 }) }));
      const inner = { value: "1s", "@type": "type.googleapis.com/google.protobuf.Duration" };
      const json = { any: inner, "@type": "type.googleapis.com/p.All" };
      expectBothWays("any", any, json, options);
      expect(unpackAny(Duration, unpackAny(All, read("any", json, options)).any).seconds).toBe(1n);
    });

    test("needs its type, and content that fits it", () => {
      const any = packAny(Send, { to: "a" });
      expect(() => write({ any })).toThrow(/^All\.any: .*p\.Send" is not in the type registry/);
      expectRefused(EncodeError, "any", () =>
        write({ any: { ...any, value: fromHex("0a") } }, options),
      );
      for (const json of [
        { "@type": "/p.Other" },
        { to: "a" },
        { "@type": 1 },
        { "@type": "/p.Send", to: 1 },
        { "@type": "/p.Send", from: "" },
        { "@type": "/google.protobuf.Duration", value: "1s", seconds: 1 },
      ])
        expectRefused(DecodeError, "any", () => read("any", json, options));
      const twice = '{"any":{"@type":"/p.Send","to":"a","to":"b"}}';
      expect(() => AllJson.parse(twice, options)).toThrow("duplicate");
    });
  });

  describe("an extension", () => {
    const options = { types: [weight, copies] };
    const text = '{"text":"a","[p.weight]":"-3","[p.copies]":[{"to":"b"},{}]}';
    const value = All.create({ text: "a" });
    setExtension(weight, value, -3n);
    setExtension(copies, value, [{ to: "b" }, {}]);

    test("is written and read through types", () => {
      expect(AllJson.stringify(value, options)).toBe(text);
      expect(toHex(All.encode(AllJson.parse(text, options)))).toBe(toHex(All.encode(value)));
      expect(() => AllJson.parse('{"[p.weight]":"x"}', options)).toThrow("[p.weight]");
    });

    test("is left out, or is an unknown key, without its definition", () => {
      expect(AllJson.stringify(value)).toBe('{"text":"a"}');
      expect(thrownBy(() => AllJson.parse(text)).code).toBe("unknown-key");
      const partly = AllJson.parse(text, { types: [weight], ignoreUnknownFields: true });
      expect([getExtension(weight, partly), getExtension(copies, partly)]).toEqual([-3n, []]);
      expect(thrownBy(() => BagJson.parse('{"[p.weight]":"1"}', options)).code).toBe("unknown-key");
    });

    test("of a MessageSet becomes an item", () => {
      const types = [generated.Coin_messageSetExtension];
      const json = '{"[p.Coin.message_set_extension]":{"cents":5}}';
      const bytes = "0b 10 64 1a 02 08 05 0c";
      expect(BagJson.stringify(Bag.decode(fromHex(bytes)), { types })).toBe(json);
      expect(toHex(Bag.encode(BagJson.parse(json, { types })))).toBe(bytes);
    });
  });
});
