import "#testing/start-counting.js";

import { fromJsonString, fromText, toJsonString, toText } from "@adtproto/runtime/reflect";
import { describe, expect, test } from "vitest";
import { load, thrownBy } from "#testing/schemas.js";
import { expectLinearWork } from "#testing/work.js";

const SCHEMA = `import "google/protobuf/struct.proto";
  message T {
    optional T child = 1; repeated int list = 2; optional string text = 3;
    oneof side { T member = 4; int other = 5; }
    map<int, T> map = 6; repeated int64 longs = 7; optional google.protobuf.Value free = 8;
    repeated T children = 9; extensions 100;
  }
  extend T { repeated int32 marks = 100; }`;

const varint = (n) => (n < 128 ? [n] : [(n % 128) | 128, ...varint(Math.floor(n / 128))]);
const join = (...parts) => Buffer.concat(parts);
const field = (tag, content) => join(Buffer.from([tag, ...varint(content.length)]), content);
const repeat = (bytes, count) => Buffer.alloc(bytes.length * count, bytes);
const nest = (depth, wrap, inner) => Array.from({ length: depth }).reduce(wrap, inner);
const list = (size, make) => Array.from({ length: size }, (_, at) => make(at)).join();
const descend = (value, depth) => nest(depth, ({ child }) => child, value);
const ONE = Buffer.of(16, 1);

// Each case has a name, the input of a size, and a measure of the value that must equal the size.

const BYTES = [
  [
    "parts of a message",
    (size) =>
      repeat(
        nest(5, (inner) => field(10, inner), ONE),
        size,
      ),
    (value) => descend(value, 5).list.length,
  ],
  [
    "levels that each come in parts",
    (size) => nest(size, (inner) => join(field(10, ONE), field(10, inner)), ONE),
    depthOf,
  ],
  [
    "levels at which a oneof changes",
    (size) =>
      nest(size, (inner) => join(Buffer.of(34, 0, 40, 1), field(34, inner)), Buffer.of(40, 2)),
    (value) => depthOf(value, ({ side }) => side.type === "member" && side.value),
  ],
  [
    "changes of a oneof",
    (size) => join(repeat(Buffer.of(34, 0, 40, 1), size), Buffer.of(40, ...varint(size))),
    (value) => value.side.value,
  ],
  [
    "replacements of a map's entry",
    (size) => join(repeat(Buffer.of(50, 0), size), field(50, field(18, repeat(ONE, size)))),
    (value) => value.map.get(0).list.length,
  ],
  [
    "unknown fields",
    (size) => repeat(Buffer.of(120, 1), size),
    (value) => value.$unknown.length / 2,
  ],
  [
    "parts that each have an unknown field",
    (size) => repeat(field(10, Buffer.of(120, 1)), size),
    (value) => value.child.$unknown.length / 2,
  ],
];

const JSON_TEXTS = [
  ["messages", (size) => `{"children":[${list(size, () => "{}")}]}`, (t) => t.children.length],
  ["keys of a map", (size) => `{"map":{${list(size, (at) => `"${at}":{}`)}}}`, (t) => t.map.size],
  ["levels", (size) => nest(size, (inner) => `{"list":[1],"child":${inner}}`, "{}"), depthOf],
  ["escapes", (size) => `{"text":"${'\\"'.repeat(size)}"}`, (t) => t.text.length],
  [
    "64-bit integers without quotes",
    (size) => `{"longs":[${list(size, () => "9007199254740993")}]}`,
    (t) => t.longs.filter((each) => each === 9007199254740993n).length,
  ],
  [
    "keys of a Struct",
    (size) => `{"free":{${list(size, (at) => `"k${at}":[null]`)}}}`,
    (t) => t.free.kind.value.fields.size,
  ],
];

const TEXTS = [
  ["comments", (size) => `${"# \n".repeat(size)} other: ${size}`, (t) => t.side.value],
  ["joined strings", (size) => `text: ${"'\\n'".repeat(size)}`, (t) => t.text.length],
  ["messages", (size) => "children {} ".repeat(size), (t) => t.children.length],
  ["levels", (size) => nest(size, (inner) => `list: 1 child { ${inner} }`, ""), depthOf],
  ["values of an extension", (size) => "[marks]: 1 ".repeat(size), (t) => t.$unknown.length / 3],
];

function depthOf(value, next = ({ child }) => child) {
  let depth = 0;
  for (let inner = next(value); inner; inner = next(inner)) depth++;
  return depth;
}

function testFormat(format, cases, read, write) {
  test.each(cases)(`${format} is read and written in work linear in its %s`, (_, make, measure) =>
    expectLinearWork(100, (size) => {
      const input = make(size);
      return () => expect(measure(read(write(read(input))))).toBe(size);
    }),
  );
}

describe.each(["speed", "size"])("optimized for %s", (optimize) => {
  const { T, TJson } = load(SCHEMA, { optimize });
  testFormat("binary", BYTES, T.decode, T.encode);
  testFormat("JSON", JSON_TEXTS, TJson.parse, TJson.stringify);

  test.each([
    ["a duplicate key", '"0":{}}}', "duplicate"],
    ["a wrong value", '"-1":7}}', "expected an object"],
    ["a syntax error", "}}", "expected a key"],
  ])("%s at the end of JSON is found in linear work", (_, end, message) =>
    expectLinearWork(100, (size) => {
      const text = `{"map":{${list(size, (at) => `"${at}":{}\n`)},${end}`;
      return () => expect(thrownBy(() => TJson.parse(text)).message).toContain(message);
    }),
  );
});

describe("by reflection", () => {
  const { TSchema } = load(SCHEMA);
  const bound = (action) => (input) => action(TSchema, input);
  testFormat("JSON", JSON_TEXTS, bound(fromJsonString), bound(toJsonString));
  testFormat("text format", TEXTS, bound(fromText), bound(toText));
});
