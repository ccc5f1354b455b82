import { DecodeError } from "@adtproto/runtime";
import { describe, expect, test } from "vitest";
import { errorWith, fromHex, load, thrownBy, toHex } from "#testing/schemas.js";

const message = (fields, more = "") =>
  load(`message M { ${fields} } enum E { A; B; NEG = -1; } ${more}`).M;
const ONES = "ff ff ff ff ff ff ff ff ff 01";

describe("both ways", () => {
  test.each([
    ["uint64 v;", 2n ** 64n - 1n, `08 ${ONES}`],
    ["int32 v;", -1, `08 ${ONES}`],
    ["E v;", "NEG", `08 ${ONES}`],
    ["sint64 v;", -(2n ** 63n), `08 ${ONES}`],
    ["sint32 v;", -(2 ** 31), "08 ff ff ff ff 0f"],
    ["int32 v;", 0, "08 00"],
    ["string v;", "", "0a 00"],
    ["bool v;", false, "08 00"],
    ["double v;", -0, "09 00 00 00 00 00 00 00 80"],
    ["float v;", -Infinity, "0d 00 00 80 ff"],
    ["string v;", "\ufeffa", "0a 04 ef bb bf 61"],
    ["bool v = 536870911;", true, "f8 ff ff ff 0f 01"],
    ["repeated int v [packed = true];", [], ""],
    [
      "map<string, int> v;",
      new Map([["__proto__", 1]]),
      "0a 0d 0a 09 5f 5f 70 72 6f 74 6f 5f 5f 10 01",
    ],
  ])("%s %s", (field, v, hex) => {
    const M = message(field);
    expect(toHex(M.encode({ v }))).toBe(hex);
    expect(M.decode(fromHex(hex))).toStrictEqual({ v });
  });

  test("strings of every length, around each fast path and each growth of the buffer", () => {
    const M = message("string v;");
    const lengths = [...Array(140).keys(), 1364, 1365, 1366, 4090, 4096, 16384, 2 ** 21];
    for (const length of lengths) {
      for (const tail of ["", "é", "🙂", "\ud83d"]) {
        const v = "abcdefghijklmnopqrstuvwxyz".repeat(length / 26 + 1).slice(0, length) + tail;
        const bytes = M.encode({ v });
        const expected = Buffer.from(v);
        expect(expected.equals(bytes.subarray(bytes.length - expected.length))).toBe(true);
        expect(M.decode(bytes).v === v.toWellFormed()).toBe(true);
      }
    }
    expect(toHex(M.encode({ v: "\ud83d" }))).toBe("0a 03 ef bf bd");
  });
});

describe("decoding accepts", () => {
  const PAIR = "message P { int a; int b; }";
  test.each([
    ["packed and unpacked mixed", "repeated uint32 v = 16;", "82 01 02 01 02 80 01 03", [1, 2, 3]],
    ["a message sent twice, merged", "P v;", "0a 02 08 01 0a 02 10 02", { a: 1, b: 2 }],
    [
      "a message in parts, some empty",
      "P v;",
      "0a 00 0a 02 08 01 0a 00 0a 04 10 02 08 03",
      { a: 3, b: 2 },
    ],
    ["the last of two scalars", "int v;", "08 01 08 02", 2],
    ["a varint with spare bytes", "int v;", "08 81 80 80 80 80 00", 1],
    ["a bool in the upper half", "bool v;", "08 80 80 80 80 10", true],
    [
      "a map entry with a stray field",
      "map<string, int32> v;",
      "0a 07 0a 01 61 18 05 10 01",
      new Map([["a", 1]]),
    ],
    ["an empty map entry", "map<string, E> v;", "0a 00", new Map([["", "A"]])],
    [
      "a map value before its key",
      "map<int, P> v;",
      "0a 08 12 04 08 01 10 02 08 07",
      new Map([[7, { a: 1, b: 2 }]]),
    ],
    [
      "an ill-formed map value that is replaced",
      "map<int, P> v;",
      "0a 02 12 00 0a 06 12 04 08 01 10 02",
      new Map([[0, { a: 1, b: 2 }]]),
    ],
    [
      "a oneof's member in parts",
      "oneof v { P p; int n; }",
      "0a 02 08 01 0a 02 10 02",
      { type: "p", value: { a: 1, b: 2 } },
    ],
    [
      "an ill-formed member that is replaced",
      "oneof v { P p; int n; }",
      "0a 00 10 05",
      { type: "n", value: 5 },
    ],
  ])("%s", (_, field, hex, v) => {
    expect(message(field, PAIR).decode(fromHex(hex))).toStrictEqual({ v });
  });

  test("a payload before its tag", () => {
    const { D } = load("data D { branch A; branch B { int x; } }");
    expect(D.decode(fromHex("12 02 08 05 08 01"))).toStrictEqual({ type: "B", x: 5 });
  });

  test("a view into a larger buffer, and keeps nothing of it", () => {
    const M = message("bytes b; string s; double d;");
    const value = { b: Uint8Array.of(1, 2), s: "é".repeat(40), d: 1.5 };
    const padded = Buffer.concat([Buffer.of(9, 9, 9), M.encode(value), Buffer.of(9)]);
    const decoded = M.decode(padded.subarray(3, -1));
    padded.fill(0);
    expect(decoded).toStrictEqual(value);
  });
});

describe("unknown fields", () => {
  test.each([
    [
      "of every wire type",
      "optional int v;",
      "08 01 10 05 19 01 02 03 04 05 06 07 08 22 01 61 2b 08 01 2c 35 01 02 03 04",
    ],
    ["with a known number and another wire type", "optional int v;", "0a 01 61"],
    [
      "that are unknown enum values",
      "optional E v; repeated E w; map<int, E> m;",
      "08 09 10 09 1a 04 08 01 10 09",
    ],
  ])("%s are written back", (_, fields, hex) => {
    const M = message(fields);
    expect(toHex(M.encode(structuredClone(M.decode(fromHex(hex)))))).toBe(hex);
  });

  test("an unknown value leaves a packed list", () => {
    expect(message("repeated E v;").decode(fromHex("0a 03 01 09 00"))).toStrictEqual({
      v: ["B", "A"],
      $unknown: fromHex("08 09"),
    });
  });

  test("a data and its branch's body each keep their own", () => {
    const { D } = load("data D { branch B { int x; } }");
    const hex = "08 00 12 04 08 05 10 06 18 07";
    const value = D.decode(fromHex(hex));
    expect(value).toStrictEqual({
      type: "B",
      x: 5,
      $unknownBody: fromHex("10 06"),
      $unknown: fromHex("18 07"),
    });
    expect(toHex(D.encode(value))).toBe(hex);
  });
});

describe("decoding rejects", () => {
  const { Expr } = load(`data Expr {
    branch Number = int;
    branch Call { string name; repeated Expr args; }
    branch Nil;
    branch List = repeated int;
    branch Table = map<string, Expr>;
  }`);

  test.each(
    [
      ["", "Expr.type: required field is missing"],
      ["08 09", "Expr.type: unknown value 9"],
      ["08 00", "Expr.value: required field is missing"],
      ["08 01", "Expr: the payload of Call is missing"],
      ["08 02 10 01", "Expr: mixes the branches Number and Nil"],
      ["08 02 22 01 01", "Expr: mixes the branches List and Nil"],
      ["08 00 10 01 1a 00", "Expr: mixes the branches Number and Call"],
      [
        "08 01 1a 10 0a 00 12 02 08 02 12 02 08 02 12 04 08 01 1a 00",
        "Expr.args[2].name: required field is missing",
      ],
      ["08 04 2a 03 0a 01 6b", 'Expr.value["k"].type: required field is missing'],
      ["08 01 1a 03 0a 01 ff", "Expr.name: the string is not valid UTF-8"],
      ["08 01 1a 05 0a 03 ed a0 80", "Expr.name: the string is not valid UTF-8"],
      ["08 01 1a ff ff ff ff 07", "Expr: the bytes end in the middle of a field"],
      ["08 01 1a 02 0a 02 08 01", "Expr.name: the bytes end in the middle of a field"],
      ["08 01 1a 80 80 80 80 10", "Expr: a varint is too long"],
      ["08 00 10", "Expr.value: the bytes end in the middle of a field"],
      ["08 03 22 02 01 80 08 03", "Expr.value[1]: the bytes end in the middle of a field"],
      [`08 00 10 ff ${ONES}`, "Expr.value: a varint is too long"],
      ["00", "Expr: invalid tag 0"],
      ["0f", "Expr: invalid tag 15"],
      ["3b 44", "Expr: invalid tag 68"],
      ["3b", "Expr: the bytes end in the middle of a field"],
      ["3b".repeat(2000), "Expr: nested deeper than maxDepth (1000)"],
    ].map(([hex, text]) => [text, hex]),
  )("%s", (text, hex) => {
    const error = thrownBy(() => Expr.decode(fromHex(hex)));
    expect(error).toBeInstanceOf(DecodeError);
    expect(error).toMatchObject({ name: "DecodeError", message: text, path: text.split(":")[0] });
  });

  test.each([[undefined], [null], ["08"], [[8, 2]]])("%o, which is not bytes", (input) => {
    expect(() => Expr.decode(input)).toThrow(errorWith(DecodeError, "invalid-argument"));
  });

  test("a required enum's unknown value, by its number", () => {
    expect(() => message("E v;").decode(fromHex("08 09"))).toThrow("M.v: unknown value 9");
  });

  test("a field that is cut in two by the parts of its message", () => {
    expect(() =>
      message("P v;", "message P { int a; }").decode(fromHex("0a 01 08 0a 01 01")),
    ).toThrow(errorWith(DecodeError, "truncated"));
  });

  test("broken bytes in a value that is replaced", () => {
    expect(() => message("oneof v { M m; int n; }").decode(fromHex("0a 01 ff 10 05"))).toThrow(
      DecodeError,
    );
  });
});
