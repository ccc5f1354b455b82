import { DecodeError, EncodeError } from "@adtproto/runtime";
import {
  equals,
  fromJson,
  fromText,
  getExtension,
  packAny,
  setExtension,
  toJson,
  toText,
} from "@adtproto/runtime/reflect";
import { describe, expect, test } from "vitest";
import { protoc } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";
import { errorWith, fromHex, generate, load, toHex } from "#testing/schemas.js";

const FILES = {
  "base.proto": `syntax = "proto2";
    import "google/protobuf/any.proto";
    message Host {
      optional int32 id = 1; optional Bag bag = 2; map<int32, Bag> bags = 3; optional google.protobuf.Any any = 4;
      extensions 10 to 99;
    }
    enum Color { RED = 1; }
    extend Host {
      optional sint64 weight = 10; repeated Color colors = 11 [packed = true]; optional Color color = 12;
      optional group Box = 13 { required int32 side = 1; optional Bag bag = 2; }
    }
    message Bag { option message_set_wire_format = true; extensions 4 to max; }
    message Coin {
      extend Bag { optional Coin message_set_extension = 100; }
      optional int32 cents = 1; optional Bag inner = 2;
    }
    message Gem { extend Bag { optional Gem huge = 2000000000; } optional string cut = 1; }`,
  "more.proto":
    'syntax = "proto2"; import "base.proto"; extend Host { optional string label = 20; }',
};
const generated = generate(FILES);
const { Bag, BagSchema, Host, HostSchema, weight, colors, color, box } = generated.load();
const { Coin_messageSetExtension: coin, Gem_huge: gem } = generated.load();
const { label } = generated.load("more.proto");

const sources = createFolder(FILES);
const callProtoc = (flag, input) => protoc([flag, "base.proto"], { cwd: sources.root, input });

describe("an extension", () => {
  test("is set, replaced and cleared, in the order of the numbers", () => {
    const host = Host.decode(fromHex("08 01 f8 07 05"));
    expect([getExtension(weight, host), getExtension(colors, host)]).toEqual([undefined, []]);
    setExtension(box, host, { side: 3 });
    setExtension(weight, host, 5n);
    setExtension(colors, host, ["RED"]);
    setExtension(weight, host, -1n);
    expect(toHex(Host.encode(host))).toBe("08 01 50 01 5a 01 01 6b 08 03 6c f8 07 05");
    const copy = Host.decode(Host.encode(host));
    expect([weight, colors, box].map((each) => getExtension(each, copy))).toEqual([
      -1n,
      ["RED"],
      { side: 3 },
    ]);
    setExtension(weight, host, undefined);
    setExtension(box, host, undefined);
    setExtension(colors, host, []);
    expect(toHex(host.$unknown)).toBe("f8 07 05");
  });

  test("leaves no trace once the last one is cleared", () => {
    const host = Host.create();
    setExtension(weight, host, 0n);
    expect(getExtension(weight, host)).toBe(0n);
    setExtension(weight, host, undefined);
    expect(host).toStrictEqual(Host.create());
  });

  test("is checked in both directions, and a refusal changes nothing", () => {
    const host = Host.create({ $unknown: fromHex("50 01") });
    expect(() => setExtension(weight, host, 1)).toThrow(errorWith(EncodeError, "invalid-value"));
    expect(getExtension(weight, host)).toBe(-1n);
    expect(() => getExtension(box, { $unknown: fromHex("6b 6c") })).toThrow(/side: required/);
    expect(() => getExtension(box, { $unknown: fromHex("6b") })).toThrow(
      errorWith(DecodeError, "truncated"),
    );
    expect(() => getExtension(box, undefined)).toThrow("Host: expected an object");
    expect(() => setExtension(weight, { $unknown: "" }, 1n)).toThrow("Host.$unknown: expected");
  });

  test("is in JSON and text if its file is known", () => {
    const host = Host.create();
    setExtension(weight, host, 5n);
    setExtension(label, host, "x");
    const options = { types: [label] };
    expect(toJson(HostSchema, host)).toEqual({ "[weight]": "5" });
    expect(toJson(HostSchema, host, options)).toEqual({ "[weight]": "5", "[label]": "x" });
    expect(
      equals(HostSchema, host, fromText(HostSchema, toText(HostSchema, host, options), options)),
    ).toBe(true);
    expect(() => fromJson(HostSchema, { "[label]": "x" })).toThrow('Host["[label]"]');
  });

  test("is absent where its bytes are not of its type", () => {
    const host = Host.create({ $unknown: fromHex("55 01 00 00 00 5a 03 07 01 07 60 07") });
    expect([weight, colors, color].map((each) => getExtension(each, host))).toEqual([
      undefined,
      ["RED"],
      undefined,
    ]);
    expect(toJson(HostSchema, host)).toEqual({ "[colors]": ["RED"] });
  });

  test("with broken bytes has no JSON", () => {
    const bag = { $unknown: fromHex("0b 10 64 1a 01 08 0c") };
    expect(() => toJson(BagSchema, bag)).toThrow(errorWith(EncodeError, "truncated"));
  });
});

describe("a string extension beside its extendee", () => {
  const { Note } = load({
    "note.proto": `edition = "2023"; package notes; message Note { extensions 1 to 9; }
      extend Note {
        string strict = 1; repeated string many = 2; bytes raw = 3;
        string lenient = 4 [features.utf8_validation = NONE];
      }`,
  });

  test.each([
    ["0a 01 ff", "strict"],
    ["12 01 61 12 01 ff", "many"],
  ])("is refused by decode as %s, which is not UTF-8", (hex, name) => {
    expect(() => Note.decode(fromHex(hex))).toThrow(
      `Note["notes.${name}"]: the string is not valid UTF-8`,
    );
  });

  test("is kept as bytes if it is valid, or is not to be checked", () => {
    const bytes = fromHex("0a 02 c3 a9 1a 01 ff 22 01 ff");
    expect(Note.decode(bytes)).toEqual({ $unknown: bytes });
  });
});

describe("a MessageSet", () => {
  test("holds items, as protoc writes them", async () => {
    const bag = {};
    setExtension(gem, bag, { cut: "oval" });
    setExtension(coin, bag, { cents: 1 });
    setExtension(coin, bag, { cents: 5 });
    const { bytes } = await callProtoc(
      "--encode=Bag",
      '[Coin] { cents: 5 } [Gem.huge] { cut: "oval" }',
    );
    expect(Bag.encode(bag)).toEqual(bytes);
    expect([coin, gem].map((each) => getExtension(each, Bag.decode(bytes)))).toEqual([
      { cents: 5 },
      { cut: "oval" },
    ]);
  });

  test.each([
    ["an item whose message comes first", "0b 1a 02 08 05 10 64 0c"],
    ["an item with a stranger in it", "0b 10 64 28 01 1a 02 08 05 30 01 0c"],
    ["two items, which merge", "0b 10 64 1a 02 08 01 0c 0b 10 64 1a 02 08 05 0c"],
    ["an ordinary field", "a2 06 02 08 05"],
    [
      "an item after an unknown and an empty one",
      "0b 10 65 1a 00 0c 0b 0c 0b 10 64 1a 02 08 05 0c",
    ],
  ])("reads %s", (_, hex) => {
    const bag = Bag.decode(fromHex(hex));
    expect(getExtension(coin, bag)).toEqual({ cents: 5 });
    expect(toJson(BagSchema, bag)).toEqual({ "[Coin.message_set_extension]": { cents: 5 } });
    setExtension(coin, bag, undefined);
    expect(toJson(BagSchema, bag)).toEqual({});
  });

  test("goes through JSON and text from any depth, and agrees with protoc", async () => {
    // The long string takes the lengths around it from one byte to two as items gain their frames.
    const items = `[Coin] { inner { [Gem.huge] { cut: "${"x".repeat(110)}" } } }`;
    const text = `bag { ${items} } bags { key: 1 value { ${items} } }
      any { [type.googleapis.com/Bag] { ${items} } } [box] { side: 1 bag { ${items} } }`;
    const { bytes } = await callProtoc("--encode=Host", text);
    const host = Host.decode(bytes);
    expect(Host.encode(fromText(HostSchema, text))).toEqual(bytes);
    expect(Host.encode(fromJson(HostSchema, toJson(HostSchema, host)))).toEqual(bytes);
    expect((await callProtoc("--encode=Host", toText(HostSchema, host))).bytes).toEqual(bytes);
  });

  test("leaves the raw bytes of an Any beside it alone", () => {
    const any = { ...packAny(BagSchema, {}), value: fromHex("a2 06 00 ff") };
    const text = `bag { [Coin] {} } any { type_url: "${any.typeUrl}" value: "\\xa2\\x06\\x00\\xff" }`;
    expect(fromText(HostSchema, text).any).toEqual(any);
  });
});
