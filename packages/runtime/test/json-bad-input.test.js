import { DecodeError, EncodeError } from "@adtproto/runtime";
import { describe, expect, test } from "vitest";
import { errorWith, fromHex, load, thrownBy } from "#testing/schemas.js";

const SCHEMA = `import "google/protobuf/struct.proto";
  message Item { string name; optional int32 item_count; }
  message Order {
    optional string note;
    optional Item main_item;
    repeated Item items;
    map<string, Item> by_name;
    map<int32, string> by_number;
    map<string, string> labels;
    optional google.protobuf.Struct meta;
    oneof payment { string card; int32 cash; }
    optional Shape shape;
  }
  data Shape { branch Dot; branch Circle = double; branch Box { int32 side; } }
  open data Event { branch Start; }
  message Longs { optional int64 signed; optional uint64 unsigned; repeated sfixed64 list; }
  message Odd { optional Item inherited [json_name = "__proto__"]; }
  message Node { optional Node next; repeated Node list; map<string, Node> named; }
  data Chain { branch End; branch Link = Chain; }`;

const IGNORING = { ignoreUnknownFields: true };

describe.each(["speed", "size"])("optimized for %s", (optimize) => {
  const generated = load(SCHEMA, { optimize });
  const { OrderJson, Event, EventJson, LongsJson, OddJson } = generated;

  function refusal(codec, text, options) {
    const error = thrownBy(() => codec.parse(text, options));
    expect(error).toBeInstanceOf(DecodeError);
    return error;
  }

  test.each([
    ['{"note":1}', "invalid-value", "Order.note"],
    ['{"nope":1}', "unknown-key", "Order.nope"],
    ['{"mainItem":{}}', "missing-field", "Order.mainItem.name"],
    [
      '{"items":[{"name":""},{"name":"","itemCount":1.5}]}',
      "invalid-value",
      "Order.items[1].itemCount",
    ],
    ['{"items":[null]}', "invalid-value", "Order.items[0]"],
    ['{"items":{}}', "invalid-value", "Order.items"],
    ['{"byName":{"a b":{"name":[]}}}', "invalid-value", 'Order.byName["a b"].name'],
    ['{"card":"","cash":1}', "invalid-value", "Order.cash"],
    ['{"shape":{}}', "missing-field", "Order.shape.type"],
    ['{"shape":{"type":"OVAL"}}', "invalid-value", "Order.shape.type"],
    ['{"shape":{"type":"CIRCLE"}}', "missing-field", "Order.shape"],
    ['{"shape":{"type":"BOX","box":{"side":"x"}}}', "invalid-value", "Order.shape.box.side"],
    ["null", "invalid-value", "Order"],
    ["[]", "invalid-value", "Order"],
  ])("%s is %s at %s", (text, code, path) => {
    expect(refusal(OrderJson, text)).toMatchObject({ code, path });
    expect(thrownBy(() => OrderJson.decode(JSON.parse(text)))).toMatchObject({ code, path });
  });

  test("a payload of another branch is refused, as in binary", () => {
    const { code } = thrownBy(() => generated.Shape.decode(fromHex("08 00 1a 02 08 01")));
    expect(refusal(generated.ShapeJson, '{"type":"DOT","box":{"side":1}}').code).toBe(code);
  });

  test.each([
    ["", "truncated", 1, 1],
    ['{"note":"a', "truncated", 1, 11],
    ['{\n  "note": "a",\n}', "malformed", 3, 1],
    ['{\r\n  "note" "a"}', "malformed", 2, 10],
    ['{"note":"\\x"}', "malformed", 1, 10],
    ['{"note":"a\nb"}', "malformed", 1, 11],
    ['{"cash":01}', "malformed", 1, 10],
    ['{"cash":NaN}', "malformed", 1, 9],
    ["{note:1}", "malformed", 1, 2],
    ["{} {}", "malformed", 1, 4],
    ["\ufeff{}", "malformed", 1, 1],
  ])("%j is %s at line %i, column %i", (text, code, line, column) => {
    expect(refusal(OrderJson, text)).toMatchObject({
      code,
      message: expect.stringContaining(`Order: line ${line}, column ${column}: `),
    });
  });

  describe("a key that comes twice", () => {
    test.each([
      '{"note":"a","note":"a"}',
      '{"note":null,"note":"a"}',
      '{"note" : "a", "note"\n:\n"b"}',
      '{"note":"a","\\u006eote":"b"}',
      '{"items":[{"name":"a"},{"name":"a","name":"b"}]}',
      '{"mainItem":{"name":"a"},"mainItem":{"name":"a"}}',
      '{"labels":{"a":"1","a":"2"}}',
      '{"labels":{"":"1","":"2"}}',
      '{"labels":{"a\\\\":"1","a\\\\":"2"}}',
      '{"labels":{"a\\"":"1","a\\u0022":"2"}}',
      '{"labels":{"__proto__":"1","__proto__":"2"}}',
      '{"meta":{"a":[{"b":1,"b":1}]}}',
      '{"shape":{"type":"DOT","type":"DOT"}}',
      '{"other":1,"other":2}',
      '{"other":[{"a":1,"a":2}]}',
    ])("is refused in %j", (text) => {
      expect(refusal(OrderJson, text, IGNORING).message).toMatch(
        /column \d+: duplicate object key/,
      );
    });

    test("is shown at its second place", () => {
      expect(refusal(OrderJson, '{"note":"",\n "note":""}').message).toBe(
        'Order: line 2, column 2: duplicate object key "note"',
      );
    });

    test.each([
      ['{"mainItem":{"name":""},"main_item":{"name":""}}', "already set by mainItem"],
      ['{"main_item":null,"mainItem":{"name":""}}', "already set by main_item"],
      ['{"byName":{},"by_name":{}}', "already set by byName"],
      ['{"byNumber":{"1":"a","1e0":"b"}}', "comes twice"],
      ['{"byNumber":{"0":"a","-0":"b"}}', "comes twice"],
    ])("is refused under two spellings in %s", (text, words) => {
      expect(refusal(OrderJson, text).message).toContain(words);
    });

    test.each([":", '":', 'a":"b', "\\", '\\":', '"', " :", '{"a":1,"a":1}'])(
      "is neither hidden nor feigned by the string %j",
      (string) => {
        const quoted = JSON.stringify(string);
        const members = `"labels":{${quoted}:${quoted}},"note":${quoted}`;
        const { labels, note } = OrderJson.parse(`{${members}}`);
        expect([labels, note]).toEqual([new Map([[string, string]]), string]);
        for (const text of [`{${members},"note":""}`, `{"note":${quoted},${members}}`])
          expect(refusal(OrderJson, text).message).toContain("duplicate");
      },
    );
  });

  describe("a 64-bit integer", () => {
    test.each([
      ["signed", "9007199254740993", 2n ** 53n + 1n],
      ["signed", "-9007199254740993", -(2n ** 53n) - 1n],
      ["signed", "9223372036854775807", 2n ** 63n - 1n],
      ["signed", "-9223372036854775808", -(2n ** 63n)],
      ["signed", "9007199254740993.000", 2n ** 53n + 1n],
      ["signed", "9.007199254740993e15", 2n ** 53n + 1n],
      ["signed", "90071992547409930E-1", 2n ** 53n + 1n],
      ["signed", "0.9007199254740993e+16", 2n ** 53n + 1n],
      ["signed", "1e18", 10n ** 18n],
      ["signed", "-0", 0n],
      ["signed", "0e999999999", 0n],
      ["unsigned", "18446744073709551615", 2n ** 64n - 1n],
      ["unsigned", "1.8446744073709551615e19", 2n ** 64n - 1n],
    ])("%s %s is exact, with quotes or without", (key, literal, value) => {
      for (const json of [literal, `"${literal}"`])
        expect(LongsJson.parse(`{"${key}":${json}}`)[key]).toBe(value);
    });

    test.each([
      ["signed", "9223372036854775808"],
      ["signed", "-9223372036854775809"],
      ["signed", "9007199254740993.5"],
      ["signed", "0.5"],
      ["signed", "1e999999999"],
      ["unsigned", "18446744073709551616"],
      ["unsigned", "-1"],
    ])("%s %s is refused, with quotes or without", (key, literal) => {
      for (const json of [literal, `"${literal}"`])
        expect(refusal(LongsJson, `{"${key}":${json}}`).path).toBe(`Longs.${key}`);
    });

    test("is exact in a list, and as a string; a number that cannot hold it is refused", () => {
      const text = '{"list":[1,9007199254740993]}';
      const under = (int64) => load(SCHEMA, { optimize, int64 }).LongsJson;
      expect(LongsJson.parse(text).list).toEqual([1n, 2n ** 53n + 1n]);
      expect(under("string").parse(text).list).toEqual(["1", "9007199254740993"]);
      expect(refusal(under("number"), text).path).toBe("Longs.list[1]");
    });

    test("is refused by decode if JSON.parse may have rounded it", () => {
      expect(LongsJson.decode({ signed: 2 ** 53 - 1 }).signed).toBe(2n ** 53n - 1n);
      expect(() => LongsJson.decode({ signed: 2 ** 53 })).toThrow(/Longs\.signed: .*in quotes/);
    });
  });

  describe("__proto__", () => {
    const plain = load(SCHEMA, { optimize, maps: "object", wellKnown: "native" }).OrderJson;
    const expectOwn = (object) => {
      expect(Object.keys(object)).toEqual(["__proto__"]);
      expect(object.name).toBeUndefined();
    };

    test.each(["byName", "meta"])("is an ordinary key of %s", (key) => {
      const text = `{"${key}":{"__proto__":{"name":"a"}}}`;
      for (const codec of [OrderJson, plain]) {
        for (const value of [codec.parse(text), codec.decode(JSON.parse(text))]) {
          expect(codec.stringify(value)).toBe(text);
          expectOwn(codec.encode(value)[key]);
        }
      }
      expectOwn(plain.parse(text)[key]);
      expect({}.name).toBeUndefined();
    });

    test("may be a json_name", () => {
      const text = '{"__proto__":{"name":"a"}}';
      expect(OddJson.parse(text)).toEqual({ inherited: { name: "a" } });
      expect(OddJson.stringify({ inherited: { name: "a" } })).toBe(text);
      expectOwn(OddJson.encode({ inherited: { name: "a" } }));
      expect([OddJson.parse("{}"), OddJson.decode({}), OddJson.encode({})]).toEqual([{}, {}, {}]);
    });

    test.each(["__proto__", "constructor", "toString", "$unknown"])(
      "%s is an unknown key",
      (key) => {
        const text = `{"${key}":{"note":"a"}}`;
        expect(refusal(OrderJson, text).code).toBe("unknown-key");
        expect(OrderJson.parse(text, IGNORING)).toStrictEqual(OrderJson.parse("{}"));
      },
    );
  });

  describe.each([
    ["a field", "Node", '{"next":', "{}", "}"],
    ["a list", "Node", '{"list":[', "{}", "]}"],
    ["a map", "Node", '{"named":{"a":', "{}", "}}"],
    ["a branch", "Chain", '{"type":"LINK","link":', '{"type":"END"}', "}"],
  ])("nesting through %s", (_, name, open, last, close) => {
    const [binary, codec] = [generated[name], generated[`${name}Json`]];
    const nested = (depth) => open.repeat(depth - 1) + last + close.repeat(depth - 1);

    test("may be 1,000 deep", () => {
      const text = nested(1000);
      for (const value of [codec.parse(text), codec.decode(JSON.parse(text))])
        expect(codec.stringify(binary.decode(binary.encode(value)))).toBe(text);
    });

    test("may not be 1,001 deep, unless maxDepth allows it", () => {
      const text = nested(1001);
      const value = codec.parse(text, { maxDepth: 1001 });
      expect(codec.stringify(value, { maxDepth: 1001 })).toBe(text);
      for (const call of [
        () => codec.parse(text),
        () => codec.decode(JSON.parse(text)),
        () => codec.stringify(value),
        () => binary.encode(value),
      ])
        expect(thrownBy(call).code).toBe("too-deep");
    });

    test("far past the limit does not exhaust the stack", () => {
      expect(refusal(codec, nested(50_000)).message).toContain("maxDepth (1000)");
    });
  });

  test("nesting is limited in what is ignored, too", () => {
    const text = `{"other":${"[".repeat(50_000)}${"]".repeat(50_000)}}`;
    expect(refusal(OrderJson, text, IGNORING).code).toBe("too-deep");
  });

  test("an unknown branch has no JSON", () => {
    const value = Event.decode(fromHex("08 07"));
    for (const write of [EventJson.stringify, EventJson.encode]) {
      expect(() => write(value)).toThrow(errorWith(EncodeError, "invalid-value"));
      expect(() => write(value)).toThrow("Event: an unknown branch has no JSON");
    }
    expect(refusal(EventJson, '{"type":7}').path).toBe("Event.type");
  });
});
