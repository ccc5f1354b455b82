// The tables of the other evolution tests also waive each of their findings as its help says.

import { emitDeclarations, emitModule, emitProto, format, pin, Source } from "@adtproto/compiler";
import { expect, test } from "vitest";
import { compare, summarize, versionOf } from "./versions.js";

const allow = (code) => `\n// adtproto-allow ${code}: nothing is stored yet\n`;
const TWO = "message M { int a; int b; }";
const RETYPED = ["error type-changed at a", "error type-changed at b"];
const unused = (code) => `warning unused-waiver at ${allow(code).trim()}`;
const TYPE = allow("type-changed");
const AT_END = ` ${TYPE.trimStart()}`;

// biome-ignore format: a row for each place
test.each([
  ["above one field", `message M { ${TYPE} string a; string b; }`, [RETYPED[1]]],
  ["among its documentation", `message M { string a;\n// One.${TYPE}// Two.\n\nstring b; }`, [RETYPED[0]]],
  ["at the end of a field's line", `message M { string a;${AT_END} string b; }`, [RETYPED[1]]],
  ["above the message", `${TYPE.trimStart()}message M { string a; string b; }`, []],
  ["above another message", `${TYPE} message N {} message M { string a; string b; }`, [unused("type-changed"), ...RETYPED]],
  ["below the last field", `message M { string a; string b; ${TYPE} }`, [...RETYPED, unused("type-changed")]],
  ["at the end of the file", `message M { string a; string b; } ${TYPE}`, [...RETYPED, unused("type-changed")]],
  ["with another code", `${allow("renumbered")} message M { string a; string b; }`, [unused("renumbered"), ...RETYPED]],
  ["in a string", 'message M { string a [json_name = "a"]; string b [default = "// adtproto-allow type-changed: no"]; }', RETYPED],
  ["above what reserves a removed field", `message M { int a; ${allow("required-removed")} reserved 2; }`, []],
  ["where the last field was", `message M { int a; ${allow("required-removed")} }`, []],
  ["after the opening brace", `message M { ${allow("required-removed").trimStart()} int a; }`, []],
])("a waiver %s", (_, after, summaries) => {
  expect(compare(TWO, after).map(summarize)).toEqual(summaries);
  const rewritten = [format(new Source("x.adt", "x.adt", after)), pin(versionOf(after).schemas[0])];
  for (const text of rewritten) expect(compare(TWO, text).map(summarize)).toEqual(summaries);
});

test("a waiver in a list of branches is for one of them", () => {
  const after = `data D { branch A, ${allow("case-added")} B, C; }`;
  for (const text of [after, format(new Source("x.adt", "x.adt", after))])
    expect(compare("data D { branch A; }", text).map(summarize)).toEqual([
      "warning case-added at C",
    ]);
});

test("a waiver above the package is for the whole file", () => {
  const services =
    "message M {} service S { rpc F(M) returns (M); } service T { rpc F(M) returns (M); }";
  const [before, after] = ["a", "b"].map((name) => `package ${name}; ${services}`);
  expect(compare(before, after)).toHaveLength(2);
  expect(compare(before, allow("rpc-changed") + after)).toEqual([]);
});

test("what is gone is waived by its name, or by that of its file", () => {
  const old =
    "package p; message A { int a; } message B { int b; } service S { rpc F(A) returns (A); }";
  const before = { "x.adt": "message M {}", "old/gone.adt": old };
  const left = (comments) => compare(before, `message M {} ${comments}`).map(summarize);
  expect(compare(before, "message M {}")[0].help).toContain("With old/gone.adt for the name");
  expect(left(allow("type-removed p.A") + allow("rpc-removed p.S"))).toEqual([
    "error type-removed at B",
  ]);
  expect(left(allow("type-removed old/gone.adt"))).toEqual(["error rpc-removed at F"]);
  expect(left(allow("type-removed"))).toHaveLength(4);
});

test.each([
  "adtproto-allow",
  "adtproto-allow type-changed",
  "adtproto-allow type-changed:  ",
  "adtproto-allow type-changed since nothing is stored",
  "adtproto-allow: type-changed",
  "adtproto-allow type-changed, renumbered: both",
])("`%s` is an error, and waives nothing", (comment) => {
  const findings = compare("message M { int a; }", `// ${comment}\nmessage M { string a; }`);
  expect(findings.map(summarize)).toEqual([
    `error invalid-waiver at // ${comment.trim()}`,
    RETYPED[0],
  ]);
});

test("an unknown code gets the nearest one", () => {
  expect(compare(TWO, allow("renumberd") + TWO)).toMatchObject([
    { code: "unused-waiver", help: "Did you mean renumbered?", replacement: "renumbered" },
  ]);
  expect(compare(TWO, allow("constructor") + TWO)[0].message).toBe(
    "no finding has the code constructor",
  );
});

test("the waivers of an installed package are not judged", () => {
  const files = { "node_modules/p/x.adt": allow("renumbered") + TWO };
  expect(compare(files, files)).toEqual([]);
});

test("a .proto has waivers too, with any line ends", () => {
  const file = (field) => ({
    "x.proto": `syntax = "proto3";\nmessage M {${field}}`.replaceAll("\n", "\r\n"),
  });
  expect(compare(file("int32 a = 1;"), file("string a = 1;"))).toHaveLength(1);
  expect(compare(file("int32 a = 1;"), file(`${TYPE}string a = 1;`))).toEqual([]);
});

test("a waiver leaves no trace in what is generated", () => {
  const text = `// File.\n@\n// Before.\n@// After.\ndata D {\n@branch A,\n@B;\n// Field.\n@int a; @}`;
  const outputs = (waiver) => {
    const [schema] = versionOf(text.replaceAll("@", waiver).replace("; }", ";\n}")).schemas;
    return [emitProto(schema), emitDeclarations(schema), emitModule(schema).code];
  };
  expect(outputs("").join()).toMatch(/Before\.\s+\S+ After\./);
  expect(outputs(TYPE.trimStart())).toEqual(outputs(""));
});
