import { expect, test } from "vitest";
import { fromHex, generate, toHex } from "#testing/schemas.js";
import { AWKWARD, HAZARD } from "./support/awkward.js";

// protoc.test.js, cpp.test.js and types.test.js give the same schemas to the other tools.
const folder = generate(AWKWARD);

test.each([
  [
    "branches.adt",
    [
      "IO_1 = 0",
      "message IO {",
      "required TokenType_1 type = 1",
      "string type_2 = 3",
      "string type_1 = 9",
      "EOF_1 = 2",
      "NULL = 3",
      "NULL_1 = 4",
      "TRUE = 5",
      "New_1 new",
      "Token_1 token",
    ],
  ],
  [
    "enums.adt",
    [
      "NONE = 0",
      "NONE_1 = 4",
      "NONE_2 = 0",
      "[default = NONE_2]",
      "COLOR_RED_1 = 2",
      "option_1 = 5",
      "EINVAL_1 = 2",
    ],
  ],
  [
    "globals.adt",
    ["package function.v1;", "message Object {", "message delete {", "int64 new = 1"],
  ],
  [
    "properties.adt",
    ["string foo = 1", "has_foo_1 = 2", "errno_1 = 6", "release_s = 5", "int32 class = 6"],
  ],
  ["a/more.adt", ["LOW_1 = 0"]],
  ["keyword-package.adt", ["package time_1.delete_1.linux_1;"]],
])("%s: a lowered name gets a number only where it must", (name, expected) => {
  for (const text of expected) expect(folder.read(`${name}.proto`)).toContain(text);
});

test.each(
  [
    ["branches.adt", "Token", { type: "IO", fd: 1, type$$: "shared", value$: 2 }],
    ["branches.adt", "Token", { type: "Type", value: "t" }],
    ["branches.adt", "Token", { type: "NULL" }],
    ["enums.adt", "Uses", { size: "NONE", in: "Clear" }],
    [
      "globals.adt",
      "Object",
      {
        map: new Map([["k", { array: { bytes: Uint8Array.of(1) } }]]),
        data: Uint8Array.of(2),
        error: { symbol: {} },
      },
    ],
    ["globals.adt", "UsesKeywords", { s: {}, d: { new: "-1" }, a: 1 }],
    ["globals.adt", "delete$", { new: "5" }],
    ["properties.adt", "Inherited", { constructor$: true, toString$: "s", proto: 1 }],
    [
      "properties.adt",
      "Locals",
      {
        reader: 1,
        tag: 2,
        end: 3,
        unknown: 4,
        result: 5,
        class: 6,
        undefined: 7,
        _1: 8,
        key: 9,
        item: [10],
      },
    ],
    ["exports.adt", "Outer_Inner", { a: 1 }],
    ["exports.adt", "Outer_Inner$", { b: 1 }],
    ["b/id.adt", "Id", { x: { a: 1 }, named: { s: "s" } }],
    ["a/more.adt", "More", { id: { a: 1 } }],
  ].map(([file, type, value]) => ({ file, type, value })),
)("$file: $type round-trips", ({ file, type, value }) => {
  const codec = folder.load(file)[type];
  expect(codec.decode(codec.encode(value))).toEqual(value);
});

test("a field named after something inherited stays unset", () => {
  const { Inherited } = folder.load("properties.adt");
  expect(toHex(Inherited.encode({ constructor$: false }))).toBe("08 00");
  expect(Inherited.decode(fromHex("08 00"))).toEqual({ constructor$: false });
});

test("a declared type keeps its name before a derived export", () => {
  const module = folder.load("exports.adt");
  expect(module.encodeFoo.typeName).toBe("exports.encodeFoo");
  expect(module.encodeFoo$).toBe(module.Foo.encode);
});

test("an enum value named __proto__ is an ordinary one", () => {
  expect(Object.entries(folder.load("enums.adt").Color)).toContainEqual(["__proto__", "__proto__"]);
});

test("a default stays text", () => {
  expect(folder.load("text.adt").Commented.create().quoted).toBe(`"\\${HAZARD}??/</script>\n`);
});
