// Holds text format to protobuf-es and to protoc: the same text for a value, and the same verdict
// and value for a text, however it is damaged.

import { deepStrictEqual, match, ok, strictEqual } from "node:assert/strict";
import { DecodeError } from "@adtproto/runtime";
import { describe as describeType, equals, fromText, toText } from "@adtproto/runtime/reflect";
import { createRegistry, fromBinary, toBinary } from "@bufbuild/protobuf";
import * as peer from "@bufbuild/protobuf/txtpb";
import { expect, test } from "vitest";
import { protoc } from "#testing/commands.js";
import { generate, load } from "#testing/schemas.js";
import { printAdt } from "../support/print-schema.js";
import { randomSchema } from "../support/random-schema.js";
import { randomValue } from "../support/random-value.js";
import { damageText } from "./damage.js";
import { compile, evaluate } from "./evaluate.js";
import { fuzz, TIMEOUT } from "./rounds.js";

const PIECES = [
  ..."{}<>[]:;,-+.#/%\"'\\ \n\0\v0189xefuUé",
  ...String.raw`\x \u \U \377 \400 \ud800 \xc3 0x 00 1e 1f inf nan t True key value gone`.split(
    " ",
  ),
  ...[31n, 32n, 63n, 64n].flatMap((bits) => [`${2n ** bits}`, `${2n ** bits - 1n}`]),
];

function damage(random, text) {
  if (random.chance(4)) return damageText(random, text, text);
  const at = random.int(0, text.length);
  const piece = random.chance(4) ? "" : random.pick(PIECES);
  return text.slice(0, at) + piece + (random.chance(20) ? "" : text.slice(at + random.int(0, 2)));
}

function attempt(action) {
  try {
    return { value: action() };
  } catch (thrown) {
    return { thrown };
  }
}

function comparePrinting(schema, value) {
  const type = describeType(schema);
  const message = fromBinary(type, schema.encode(value));
  const text = toText(schema, value);
  strictEqual(text, peer.toText(type, message, { registry: createRegistry(type.file) }));
  return text;
}

function compareParsing(schema, text) {
  const type = describeType(schema);
  const options = { registry: createRegistry(type.file) };
  const theirs = attempt(() => schema.decode(toBinary(type, peer.fromText(type, text, options))));
  const { value, thrown } = attempt(() => fromText(schema, text));
  try {
    if (thrown) {
      ok(thrown instanceof DecodeError && theirs.thrown, thrown);
      if (["malformed", "truncated", "unknown-key"].includes(thrown.code))
        match(thrown.message, /^\w+: line \d+, column \d+: /);
      return thrown.code;
    }
    // protobuf-es refuses a type URL that starts with a slash, although it prints one.
    if (theirs.thrown) match(text, /\[\s*\//, theirs.thrown);
    else strictEqual(toText(schema, value), toText(schema, theirs.value));
    // For some damaged URLs, protobuf-es throws or prints what it cannot read.
    if (!toText(schema, value).includes("type_url:")) comparePrinting(schema, value);
    return "read";
  } catch (cause) {
    throw new Error(`from ${JSON.stringify(text)}`, { cause });
  }
}

test("values of random schemas, and their damaged texts", TIMEOUT, async () => {
  let schema;
  const make = (random) => {
    schema = randomSchema(random, "fuzz");
    return { "x.adt": printAdt(schema) };
  };
  const outcomes = await fuzz(60, make, (files, random) => {
    const { RootSchema } = evaluate(compile(files).schema);
    const value = randomValue(random, schema.root, 3);
    const text = comparePrinting(RootSchema, value);
    deepStrictEqual(fromText(RootSchema, text), value);
    return random.times(30, 30, () => compareParsing(RootSchema, damage(random, text)));
  });
  for (const outcome of ["read", "malformed", "truncated", "unknown-key", "invalid-value"])
    expect(outcomes[outcome], outcome).toBeGreaterThan(10);
});

test("protoc reads what we print, and we read what it prints", TIMEOUT, async () => {
  let schema;
  const make = (random) => {
    schema = randomSchema(random, "fuzz");
    return printAdt(schema);
  };
  await fuzz(15, make, async (source, random) => {
    const folder = generate(source);
    const { Root, RootSchema } = folder.load();
    const call = (flag, input) =>
      protoc([`${flag}=fuzz.Root`, "x.adt.proto"], { cwd: folder.root, input });
    const value = randomValue(random, schema.root, 4);
    const { bytes } = await call("--encode", toText(RootSchema, value));
    ok(equals(RootSchema, Root.decode(bytes), value));
    const { stdout } = await call("--decode", Root.encode(value));
    ok(equals(RootSchema, fromText(RootSchema, stdout), value));
  });
});

const ALL = `edition = "2023"; package p; import "google/protobuf/any.proto";
  enum Open { ZERO = 0; ONE = 1; }
  enum Closed { option features.enum_type = CLOSED; option allow_alias = true; A = 0; B = 2; C = 2; }
  message Need { int32 id = 1 [features.field_presence = LEGACY_REQUIRED]; }
  message All {
    message Part { sint32 n = 1; }
    repeated int32 i = 1; repeated uint64 u = 2 [features.repeated_field_encoding = EXPANDED];
    repeated float f = 3; double d = 4 [features.field_presence = IMPLICIT]; repeated bool b = 5;
    string s = 6; string loose = 7 [features.utf8_validation = NONE]; bytes raw = 8;
    repeated Open open = 9; repeated Closed closed = 10;
    map<sfixed32, Closed> codes = 11; map<string, Need> needs = 12;
    repeated Part part = 13 [features.message_encoding = DELIMITED];
    All inner = 14 [features.message_encoding = DELIMITED];
    oneof choice { fixed64 left = 15; Need right = 16; }
    repeated google.protobuf.Any any = 17;
    reserved gone; extensions 100 to 199;
  }
  extend All { repeated sint64 z = 100; Need need = 101; string z2 = 102; }`;

const SAMPLES = String.raw`i: [1, - 2, 0x7fffffff, -020000000000]; u: 18446744073709551615, u: []
  f: [.5, 1., 1e3f, -0, 3.4028235e38, 1e39, 1e-45, -inf, NaN, Infinity] d: -0.0
  b: [t, f, True, false, 0, 0x1] # comment
  s: "a\n\"\u00e9\U0001F600" 'b\303\251\x7f\u0085' loose: "\xff" raw: "\0\a\b\f\v\?\xe2\x82é\355\240\200"
  open: [ONE, 7, -1] closed: [A, C, 2]
  codes [{ key: 2 value: B }, < key: -1 >, { value: 2 key: 1 }, { key: 2 }]
  needs { key: "__proto__" } needs: { key: "__proto__"; value < id: 1 > }
  Part { n: -1 } part: [{}, <n: 2>] inner { d: 0 inner { right { id: 0 } } left: 1 }
  any { [a.b/c%2F/p.All] { d: 0 i: 1 [p.z]: 1 any { [p.Need]: { id: 1 } } } } any { [x/p.All] {} }
  any { type_url: "x/p.Other" value: "\x08" }
  gone: [1, -x, "a" 'b', { 1: 2 [a.b] { c -1.5 } }] gone <>
  [p.z2]: "" [ p . z ]: [1, -1] [p.need] { id: 1 } [p.z]: 3`.split("\n");

test("damaged texts with every feature of the grammar", TIMEOUT, async () => {
  const { AllSchema } = load({ "all.proto": ALL });
  expect(compareParsing(AllSchema, `\ufeff${SAMPLES.join("\n")}`)).toBe("read");
  const make = (random) =>
    damage(random, random.times(1, 2, () => random.pick(SAMPLES)).join("\n"));
  const outcomes = await fuzz(5000, make, (text) => compareParsing(AllSchema, text));
  expect(outcomes.read).toBeGreaterThan(300);
  expect(outcomes.malformed).toBeGreaterThan(300);
});
