// What findings say, and how declarations are matched. e2e/evolution.test.js checks the verdicts.

import { readFileSync } from "node:fs";
import { compareVersions } from "@adtproto/compiler";
import fc from "fast-check";
import { expect, test } from "vitest";
import { CHECKOUT } from "#testing/folders.js";
import { FINDINGS } from "../src/evolution/catalogue.ts";
import { compare, summarize, versionOf, waive } from "./versions.js";

const service = (rpcs, name = "S") =>
  `message A { int a; } message B { string a; } service ${name} { ${rpcs} }`;
const extended = (field) =>
  `message M { extensions 100 to 199; } ${field && `extend M { ${field} }`}`;

// biome-ignore format: a row for each edit
test.each([
  ["message M { int a; int b; }", "message M { int a; optional int x; int b; }", "error renumbered at b", "Write `b = 2`, and `x = 3` for the new x."],
  ["message M { int a; }", "message M { int a = 5; }", "error renumbered at 5", "Write `a = 1`."],
  ["message M { int a; reserved 2 to 4; }", "message M { optional int x; int a = 9; reserved 2 to 4; }", "error renumbered at 9", "`x = 5`"],
  ["open data D { branch A = int; }", "open data D { branch X = int; branch A = int; }", "error renumbered at A", "Write `[tag = 0, field = 2]`, and `[tag = 1]` for the new X, and `[field = 3]` for the new X."],
  ["message M { optional int a; }", "message M {}", "error not-reserved at M", "Write `reserved 1;`."],
  ["open data D { branch A; branch B = int; }", "open data D { branch A; }", "error not-reserved at D", "Write `reserved tag 1;` and `reserved 2;`."],
  ["data D { branch A; reserved tag 1; }", "data D { branch A, B; }", "error number-reused at B", "Write `[tag = 2]` and `reserved tag 1;`."],
  ["data D { branch A; optional int s; }", "data D { branch A; branch B = int; }", "error number-reused at B", "Write `[field = 3]` and `reserved 2;`."],
  ["message M { reserved 1 to 9; }", "message M { reserved 1 to 3, 8, 9; }", "error reservation-dropped at M", "Write `reserved 4 to 7;`."],
  ['enum E { A; reserved "B"; }', "enum E { A; }", "warning name-reservation-dropped at E", 'Write `reserved "B";`.'],
  ["message M { int a_b; }", "message M { int c; }", "warning json-changed at c", '`[json_name = "aB"]`'],
  ["message M { optional string a; optional string email; }", "message M { optional string a; optional string password; }", "warning json-changed at password", "If this is not email renamed, it reuses field 2: write `password = 3` and `reserved 2;`."],
  ["enum E { A; B; }", "enum E { A; C; }", "warning json-changed at C", "reuses value 1: write `C = 2` and `reserved 1;`."],
  ["open data D { branch A = int; }", "open data D { branch B = int; }", "warning json-changed at B", "`[tag = 1]` and `reserved tag 0;`, and `[field = 3]` and `reserved 2;`."],
  ["message M { int a; int b; }", "message M { int a; reserved 2; int b = 3; }", "error renumbered at 3", "Write `b = 2`, and take 2 out of `reserved`."],
  ["message M { int b; }", "message M { reserved 1; optional int x; int b = 3; }", "error renumbered at 3", "`x = 2` to keep x in place, and take 1 out of `reserved`."],
  ["data D { branch A; }", "data D { reserved tag 0; branch A; }", "error renumbered at A", "take 0 out of `reserved tag`."],
  ["message M { optional int a; }", "message M { reserved 1; optional sint32 a; }", "warning field-replaced at a", "give field 2 a new name"],
  ["data D { branch Start; }", "data D { branch Start { optional int x; } }", "error required-added at Start", "`branch Start = optional T;`"],
  ["data D { branch Start { int x; } }", "data D { branch Start; }", "error required-removed at D", "`branch Start = optional T;`"],
  ["data D { branch A = T; } message T {}", "data D { branch A {} } message T {}", "warning json-changed at A", "put the body, which takes the name A,"],
  ["data D { branch A {} } message T {}", "data D { branch A = T; } message T {}", "warning json-changed at A", "keep the body"],
  ["enum E { A; }", "enum E { A; } message A {}", "warning json-changed at A", "rename what else is now called A"],
  ["enum E { option allow_alias = true; A; B = 0; }", "enum E { A; }", "warning json-changed at E", "keep it"],
  ["message M { optional E e; } enum E { A; B; }", "message M { optional E e; } enum E { B = 1; A = 0; }", "error default-changed at e", "Keep A the default."],
  ["open data D { branch A; } message M { D.DType t; }", "open data D { branch A, B; } message M { D.DType t; }", "warning case-added at B", "Update every reader"],
  [extended("int a = 100;"), extended("int a = 101;"), "error renumbered at 101", "Write `a = 100`."],
  [extended("int a = 100;"), extended("string a = 100;"), "error type-changed at a", "Keep int32"],
  [extended("int a = 100;"), extended("string b = 100;"), "error number-reused at b", "`b = 101`"],
  [extended("int a = 100;"), extended(""), "warning extension-removed at a", "100"],
  [extended(""), "message M { extensions 100 to 149; }", "warning extension-range-dropped at M", "`extensions 150 to 199;`"],
  ["message M { int a; } message N {}", "message N {}", "error type-removed at M", "Keep it"],
  ["message M { int a; } message N { optional M m; }", "message N { reserved 1; }", "warning type-removed at M", "Keep it"],
  ["message M { int a; int b; }", "message N { int a; string b; }", "error type-changed at b", "Keep int32"],
  [service("rpc F(A) returns (A);"), service("rpc G(A) returns (A);"), "error rpc-removed at S", "deprecated"],
  [service("rpc F(A) returns (A);"), service("rpc F(A) returns (A);", "T"), "error rpc-removed at F", "deprecated"],
  [service("rpc F(A) returns (A);"), service("rpc F(A) returns (stream A);"), "error rpc-changed at F", "Keep the old form"],
  [service("rpc F(A) returns (A);"), service("rpc F(B) returns (A);"), "error type-changed at F", "Keep A"],
])("%s to %s", (before, after, summary, help) => {
  const findings = compare(before, after);
  expect(findings.map(summarize)).toEqual([summary]);
  expect(findings[0].help).toContain(help);
  expect(compare(before, waive(after, findings[0]))).toEqual([]);
});

test("a name in another style is the same member", () => {
  const before = "message M { string first_name; string last_name; }";
  expect(compare(before, "message M { string firstName; string lastName; }")).toEqual([]);
  expect(
    compare(before, "message M { string lastName; string firstName; }").map(summarize),
  ).toEqual(["error renumbered at lastName", "error renumbered at firstName"]);
});

test.each([
  ["message M { optional int X; }", "message M {}", "message M { optional int Y; }"],
  ["enum E { A; X; }", "enum E { A; }", "enum E { A; Y; }"],
  ["open data D { branch A, X; }", "open data D { branch A; }", "open data D { branch A, Y; }"],
])("a version in between shows that a number of %s is reused", (first, ...later) => {
  const [before, between, after] = [first, ...later].map(versionOf);
  expect(compareVersions(before, after, [between]).map(summarize)).toEqual([
    "error number-reused at Y",
  ]);
  expect(compareVersions(before, after, [before]).map(({ code }) => code)).toEqual([
    "json-changed",
  ]);
});

test("a message that became a data has one way back", () => {
  const findings = compare(
    "message M { string x; int y; }",
    "data M { branch A = int; string x; }",
  );
  expect(findings.length).toBeGreaterThan(1);
  for (const { help, replacement } of findings)
    expect([help, replacement]).toEqual([expect.stringContaining("Keep it a message"), undefined]);
});

test("a difference deep in a cycle of types reaches each field that leads to it", () => {
  const ring = (name, type) =>
    `message ${name}1 { optional ${name}2 next; ${type} a; } message ${name}2 { optional ${name}1 next; }`;
  const schema = (name) =>
    `${ring("P", "int")} ${ring("Q", "string")} message M { ${name}1 one; ${name}2 two; }`;
  expect(compare(schema("P"), schema("Q")).map(summarize)).toEqual([
    "error type-changed at one",
    "error type-changed at two",
  ]);
});

test("a message says who breaks", () => {
  expect(compare("message M {}", "message M { int a; }")[0].message).toBe(
    "M.a is new, and required; this breaks new readers of old data",
  );
});

test("a type is followed to another file", () => {
  const before = { "a.adt": "message M { N n; } message N { int a; }" };
  const after = (type) => ({
    "a.adt": 'import "./b.adt"; message M { N n; }',
    "b.adt": `message N { ${type} a; }`,
  });
  expect(compare(before, after("int"))).toEqual([]);
  expect(compare(before, after("string")).map(({ source }) => source.name)).toEqual(["b.adt"]);
});

test("files that each have a type of one name are kept apart, also when they move", () => {
  const files = (folder) => ({
    [`${folder}/a.adt`]: "message M { int a; }",
    [`${folder}/b.adt`]: "message M { string b; }",
  });
  const reversed = Object.fromEntries(Object.entries(files("new")).reverse());
  expect(compare(files("old"), reversed)).toEqual([]);
  const { "old/a.adt": _, ...rest } = files("old");
  expect(compare(files("old"), rest).map(summarize)).toEqual(["error type-removed at M"]);
});

test("a long chain of renamed types does not overflow the stack", () => {
  const chain = (name, last) =>
    `message Root { ${name}0 next; } message ${name}5000 { ${last} a; }` +
    Array.from({ length: 5000 }, (_, at) => `message ${name}${at} { ${name}${at + 1} next; }`).join(
      "",
    );
  expect(compare(chain("A", "int"), chain("B", "string")).map(summarize)).toEqual([
    "error type-changed at a",
  ]);
});

test("after lines are inserted and moved, doing as the help says leaves nothing to report", () => {
  const old = ["a", "b", "c", "d", "e"];
  const print = (names, pins = new Map()) =>
    `message M { ${names.map((name) => `optional int ${pins.get(name) ?? name};`).join(" ")} }`;
  const orders = fc.shuffledSubarray([...old, "x"], { minLength: 6 });
  const property = fc.property(orders, (names) => {
    const findings = compare(print(old), print(names));
    expect(findings).toHaveLength(old.filter((name, index) => names[index] !== name).length);
    const fixes = findings.flatMap(({ help }) => [...help.matchAll(/`((\w) = \d+)`/g)]);
    const pins = new Map(fixes.map(([, pin, name]) => [name, pin]));
    expect(compare(print(old), print(names, pins))).toEqual([]);
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: 300 });
});

test("the manual lists every code", () => {
  const manual = readFileSync(`${CHECKOUT}/docs/evolution.md`, "utf8");
  expect(Object.keys(FINDINGS).filter((code) => !manual.includes(`\`${code}\``))).toEqual([]);
});
