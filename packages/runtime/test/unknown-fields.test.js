import { equals, fromJson, getExtension } from "@adtproto/runtime/reflect";
import { decodeDelimited } from "@adtproto/runtime/stream";
import { describe, expect, test } from "vitest";
import { fromHex, load, thrownBy, toHex } from "#testing/schemas.js";

const SCHEMA = `package p;
  enum Color { RED; }
  message Leaf { optional int n; optional Color color; extensions 100 to 200; }
  extend Leaf { optional string note = 100; }
  message Tree { optional Leaf leaf; map<int, Leaf> leaves; optional string type; }
  open data Event { branch Click { int x; } branch Idle; optional Leaf leaf; }
  service Garden { rpc Grow(Tree) returns (Tree); }`;

const DROP = { unknownFields: "drop" };
const KEEP = { unknownFields: "keep" };

describe.each(["speed", "size"])("built for %s", (optimize) => {
  const keeping = load(SCHEMA, { optimize });
  const dropping = load(SCHEMA, { optimize, ...DROP });
  const again = (codec, hex, options) => toHex(codec.encode(codec.decode(fromHex(hex), options)));

  test.each([
    ["at the root", "Tree", "78 01", ""],
    ["in a field", "Tree", "0a 04 08 01 78 01", "0a 02 08 01"],
    ["in a map", "Tree", "12 06 08 01 12 02 78 01", "12 04 08 01 12 00"],
    ["a number that a closed enum lacks", "Leaf", "10 09", ""],
    ["a group", "Leaf", "7b 08 01 7c", ""],
    ["an extension", "Leaf", "a2 06 01 61", ""],
    [
      "in a body, and beside a known branch",
      "Event",
      "08 00 12 04 08 01 78 01 78 02",
      "08 00 12 02 08 01",
    ],
    [
      "beside a string that looks like a tag",
      "Tree",
      "1a 08 24 75 6e 6b 6e 6f 77 6e 78 01",
      "1a 08 24 75 6e 6b 6e 6f 77 6e",
    ],
    [
      "in a shared field of an unknown branch",
      "Event",
      "1a 02 78 01 08 09 48 05",
      "1a 00 08 09 48 05",
    ],
  ])("drops what is unknown: %s", (_, type, hex, dropped) => {
    expect([again(keeping[type], hex), again(dropping[type], hex, KEEP)]).toEqual([hex, hex]);
    expect([again(keeping[type], hex, DROP), again(dropping[type], hex)]).toEqual([
      dropped,
      dropped,
    ]);
  });

  test("drops them from a message that is sent in parts", () => {
    expect(again(dropping.Tree, "0a 02 78 01 0a 02 08 01")).toBe("0a 02 08 01");
  });

  test("leaves no key behind", () => {
    expect(Object.keys(dropping.Leaf.decode(fromHex("78 01")))).toEqual(["n", "color"]);
  });

  test.each(["7a 05 00", "7b 08 01", "a2 06 01 ff"])("refuses %s, kept or not", (hex) => {
    const [kept, dropped] = [keeping, dropping].map(({ Leaf }) =>
      thrownBy(() => Leaf.decode(fromHex(hex))),
    );
    expect([dropped.name, dropped.message]).toEqual(["DecodeError", kept.message]);
  });

  test("services and streams drop them too", async () => {
    expect(dropping.Garden.grow.requestDeserialize(fromHex("78 01"))).not.toHaveProperty(
      "$unknown",
    );
    const { value } = await decodeDelimited(keeping.Tree, [fromHex("02 78 01")], DROP).next();
    expect(Object.keys(value)).toEqual(["leaf", "leaves", "type"]);
  });

  test("JSON keeps the extensions that it spells out, and equals compares unknown fields", () => {
    const { LeafSchema, note } = dropping;
    expect(getExtension(note, fromJson(LeafSchema, { "[p.note]": "hi" }))).toBe("hi");
    const [first, second] = ["78 01", "78 02"].map((hex) => ({ $unknown: fromHex(hex) }));
    expect(equals(LeafSchema, first, second)).toBe(false);
  });
});
