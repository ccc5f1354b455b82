// A rule's verdict is that on the wire's message, whatever form the options give its values.

import { describe, expect, test } from "vitest";
import { generate } from "#testing/schemas.js";
import { contains } from "../dist/rules/operations.js";

const THEIRS = {
  "three.proto": `syntax = "proto3";
    enum Mode { OFF = 0; ON = 1; }
    message Three { int64 n = 1; double d = 2; Mode mode = 3; string s = 4; repeated sint32 list = 5; }`,
  "two.proto": `syntax = "proto2";
    message Two { optional float f = 1 [default = 0.1]; optional group G = 2 { optional int32 n = 3 [default = 7]; } }`,
};

const TYPES = `import "three.proto"; import "two.proto";
  import "google/protobuf/timestamp.proto"; import "google/protobuf/wrappers.proto";
  import "google/protobuf/struct.proto";
  enum Size { option allow_alias = true; SMALL = 5; LARGE = 2; BIG = 2; }
  alias Word = string;
  message Inner { optional int n [default = 3]; repeated string tags; }
  open data Pay { branch Cash; branch Card { string number; } branch Note = string; }`;

const FIELDS = `optional float f; optional double d; optional int64 long; optional uint64 big;
  optional string s; optional string t; optional bytes raw; optional Size size; optional Word word;
  optional Inner inner; repeated Inner inners; map<string, int> names; map<int64, int> longs;
  oneof pick { int one; Inner other; } optional Pay pay; optional Three three; optional Two two;
  optional google.protobuf.Timestamp at; optional google.protobuf.Int64Value count;
  optional google.protobuf.Struct meta;`;

const three = (fields) => ({ three: { n: 0n, d: 0, mode: "OFF", s: "", list: [], ...fields } });
const inner = (...tags) => ({ tags });
const mapOf = (...keys) => new Map(keys.map((key) => [key, 1]));
const UNKNOWN_BRANCH = { type: "$unknown", $unknown: Uint8Array.of(8, 99) };

/** Each rule, with a value that keeps it and one that does not. */
const CASES = [
  ["f > 0.1", { f: 0.1 }, { f: 0.09 }],
  ["f != 16777216", { f: 16777218 }, { f: 16777217 }],
  ["d == d", { d: -0 }, { d: Number.NaN }],
  ["d == 0 && !(d < 0)", { d: -0 }, { d: 5e-324 }],
  ["long > d", { long: 2n ** 53n - 1n, d: 2 ** 53 - 2 }, { long: 1n, d: Number.NaN }],
  ["long < 10", { long: 9n }, { long: 10n }],
  ["long < big", { long: 9n, big: 10n }, { long: 10n, big: 9n }],
  ["long in [-1, 2.0, 18446744073709551615]", { long: 2n }, { long: 1n }],
  ['s < "\\U00010000"', { s: "\uffff" }, { s: "\u{10001}" }],
  ['s != "\\ufffd"', { s: "\u{10000}" }, { s: "\ud800" }],
  ["s != t", { s: "a", t: "b" }, { s: "\ud800", t: "\udc00" }],
  ["!s.startsWith(t)", { s: "\u{10000}", t: "\ud800" }, { s: "\udc00a", t: "\ud800" }],
  ['s.endsWith("b") && s.contains(t)', { s: "aab", t: "aa" }, { s: "aab", t: "ba" }],
  ["size(s) == 2", { s: "\u{10000}\ud800" }, { s: "\u{10000}" }],
  ['raw > b"\\x7f" && size(raw) == 1', { raw: Uint8Array.of(128) }, { raw: Uint8Array.of(127) }],
  ["size == LARGE", { size: "BIG" }, {}],
  ["size > BIG", {}, { size: "LARGE" }],
  ['word == "Ab"', { word: "Ab" }, { word: "ab" }],
  ["inner.n == 3 && !has(inner.n)", {}, { inner: { n: 3, tags: [] } }],
  ["has(inner.tags)", { inner: inner("") }, { inner: inner() }],
  [
    "inners.all(each, each.tags.exists(tag, tag == s))",
    { s: "\ud800", inners: [inner("", "\ufffd")] },
    { s: "a", inners: [inner("a"), inner("b")] },
  ],
  ["size(names) == 2", { names: mapOf("a", "\ud800") }, { names: mapOf("\ud801", "\ud800") }],
  ["longs.all(key, key < 10)", { longs: mapOf(9n) }, { longs: mapOf(9n, 10n) }],
  ["!has(one) && other.n == 3", {}, { pick: { type: "one", value: 0 } }],
  [
    "pay.type != Card || size(pay.card.number) == 2",
    { pay: { type: "Note", value: "" } },
    { pay: { type: "Card", number: "1" } },
  ],
  ["pay.type == Cash && !has(pay.type)", { pay: UNKNOWN_BRANCH }, { pay: { type: "Cash" } }],
  ['pay.note == ""', { pay: { type: "Cash" } }, { pay: { type: "Note", value: "a" } }],
  ["has(three.n) || has(three.s)", three({ n: 1n }), three()],
  ["has(three.d)", three({ d: -0 }), three()],
  ["three.mode > ON && has(three.mode)", three({ mode: 7 }), three({ mode: "ON" })],
  ["three.list.exists(n, n < 0)", three({ list: [1, -1] }), {}],
  ["two.f > 0.1 && two.g.n == 7", {}, { two: { g: { n: 0 } } }],
  ["at.nanos > 1", { at: { seconds: 1n, nanos: 2 } }, { at: { seconds: 1n, nanos: 1 } }],
  ["count.value > 9", { count: { value: 10n } }, { count: { value: 9n } }],
  [
    'meta.fields.exists(key, key == "a")',
    { meta: { fields: new Map([["a", { kind: { type: "boolValue", value: true } }]]) } },
    {},
  ],
];

function schemaWith(rules) {
  const messages = rules.map((rule, at) => `message M${at} { ${FIELDS} ${rule} }`);
  return { "x.adt": `${TYPES} ${messages.join("\n")}`, ...THEIRS };
}

const RULED = schemaWith(CASES.map(([rule]) => `check (${rule});`));
const LAX = schemaWith([""]);
const lax = generate(LAX).load();

function verdictOf(action) {
  try {
    action();
    return true;
  } catch (thrown) {
    if (thrown.code !== "rule-failed") throw thrown;
    return false;
  }
}

function loadWith(files, options) {
  const folder = generate(files, options);
  folder.write({
    "lower.js": "export const lower = { fromWire: (s) => s.toLowerCase(), toWire: (s) => s };",
  });
  return folder.load();
}

describe.each([
  ["speed", {}],
  ["size", {}],
  ["speed", { int64: "number" }],
  [
    "speed",
    { int64: "string", maps: "object", wellKnown: "native", types: { Word: "./lower.js#lower" } },
  ],
])("for %s with %j", (optimize, options) => {
  const ruled = loadWith(RULED, { optimize, ...options });
  const own = loadWith(LAX, { optimize, ...options });

  test.each(CASES.map((each, at) => [...each, at]))("%s", (_rule, kept, broken, at) => {
    const [codec, json] = [ruled[`M${at}`], ruled[`M${at}Json`]];
    const reading = (bytes) => verdictOf(() => codec.decode(bytes));
    for (const partial of [kept, broken]) {
      const plain = lax.M0.create(partial);
      const bytes = lax.M0.encode(plain);
      expect(reading(bytes), "decode").toBe(partial === kept);

      // A conversion may lose something, so a converted value has to agree with its own bytes.
      const value = Object.keys(options).length > 0 ? own.M0.decode(bytes) : plain;
      const expected = reading(own.M0.encode(value));
      expect(codec.wellFormed(value), "wellFormed").toBe(expected);
      if (partial.pay === UNKNOWN_BRANCH) continue;
      expect(
        verdictOf(() => json.stringify(value)),
        "stringify",
      ).toBe(expected);
      expect(
        verdictOf(() => json.parse(lax.M0Json.stringify(plain))),
        "parse",
      ).toBe(partial === kept);
    }
  });
});

test("as in CEL, a 64-bit integer equals a double exactly, and is rounded to be ordered", () => {
  const { M } = generate("message M { int64 n; double d; check (n > d); check (n == d); }").load();
  const failed = (n) => M.check({ n, d: 2 ** 53 }).map(({ message }) => message);
  expect([0n, 1n, 2n].map((more) => failed(2n ** 53n + more))).toEqual([
    ["n > d"],
    ["n > d", "n == d"],
    ["n == d"],
  ]);
});

test("a path may lead into a module that was generated with other options", () => {
  const files = {
    "x.adt": 'import "y.adt"; message X { Y y; check (y.low < y.high); }',
    "y.adt": "message Y { int64 low; int64 high; }",
  };
  const folder = generate(files);
  folder.write({ "y.adt.js": generate(files, { int64: "string" }).read("y.adt.js") });
  const { X } = folder.load();
  expect(X.wellFormed({ y: { low: "10", high: "9" } })).toBe(false);
  expect(X.wellFormed({ y: { low: "9", high: "10" } })).toBe(true);
});

test("the search for a long part agrees with includes", () => {
  const text = `${"ab".repeat(60)}a${"ab".repeat(60)}b`;
  for (let start = 0; start < 180; start += 7) {
    for (const end of ["", "a", "bb"]) {
      const part = text.slice(start, start + 70) + end;
      expect(contains(text, part), part).toBe(text.includes(part));
    }
  }
});
