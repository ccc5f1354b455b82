import { readFileSync } from "node:fs";
import { Compiler, memoryHost } from "@adtproto/compiler";
import { describe, expect, test } from "vitest";
import { CHECKOUT } from "#testing/folders.js";
import { compile } from "#testing/schemas.js";
import { CATALOGUE } from "../src/diagnostics/catalogue.ts";

const OTHERS = {
  "other.adt": "message Other {} enum Shade { NONE; }",
  "twin.adt": "message Other {}",
  "tone.adt": "enum Tone { NONE; }",
  "via.adt": 'import "other.adt"; message Via { Other other; }',
  "hidden.proto": 'edition = "2024"; local message Hidden {}',
  "loop.adt": 'import "x.adt";',
  "lite.adt": "option optimize_for = LITE_RUNTIME; message Lite {}",
};

/** Each has exactly one fault, which «» marks. */
const CASES = [
  ["non-ascii-name", "message M { int «naïve»; }", "names must be ASCII, and naïve has ï (U+00EF)"],
  ["non-ascii-name", "message «名前» {}"],
  ["curly-quote", "import «“other.adt”»;", "curly quotes cannot enclose a string"],
  ["curly-quote", "message M { string s [default = «‘a b’»]; }"],
  ["legacy-encoding", 'message M { string s [default = "caf«\udce9»"]; }'],
  ["legacy-encoding", "message M { int caf«\udce9»; }"],
  ["legacy-encoding", 'message M { check cpp { f("«\udce9»"); } }'],
  ["invalid-character", "message M {«\u200b»int a; }", "unexpected character U+200B"],
  ["invalid-character", "«#» not a comment\nmessage M {}"],
  ["invalid-number", "message M { int a = «09»; }"],
  ["invalid-escape", 'message M { string s [default = "a«\\q»"]; }'],
  ["invalid-escape", 'message M { string s [default = "«\\ud83d»"]; }'],
  ["unterminated", "message M { int a; «/*» }"],
  ["unterminated", 'import «"other.adt;»\nmessage M {}'],
  ["unterminated", "message M «{» int a;"],
  ["unterminated", "message M { check cpp «{» if (x) { "],
  ["unexpected-token", "message M {\n  int a«»\n  int b;\n}", 'expected ";", found "int"'],
  ["unexpected-token", "enum E { A«,» B; }"],
  ["unexpected-token", "message M {} «}»", 'expected a declaration, found "}"'],
  ["unexpected-token", "message M { string«;» }", 'expected the field\'s name, found ";"'],
  ["unexpected-token", "data D { branch A = «3»; }"],
  ["unexpected-token", "data D { branch A, B «=» int; }"],
  [
    "unknown-keyword",
    "«mesage» M {} message N { M m; }",
    "unknown keyword mesage; did you mean message?",
  ],
  ["unknown-keyword", "data D { «brnch» A, B; }", "unknown keyword brnch; did you mean branch?"],
  ["unknown-keyword", "data D { «brnch» A = int; }"],
  [
    "unknown-keyword",
    "message M { «repeted» int x; }",
    "unknown keyword repeted; did you mean repeated?",
  ],
  ["unknown-keyword", "«pakage» foo;"],
  ["unknown-keyword", "«alais» X = int; message M { X x; }"],
  ["unknown-keyword", '«imprt» "other.adt"; message M { Other o; }'],
  ["unknown-type", "data D { branch A; «brnch» B; }", "unknown type brnch; did you mean branch?"],
  ["unexpected-token", "message M { int a«,» b; }"],
  ["duplicate-name", "message A { message B {} } message «A» { message B {} }"],
  ["extension-conflict", "message M { extensions 2 to 10; int a; int «b»; }"],
  ["reserved-conflict", 'data D { reserved "Old"; branch «Old» = int; }'],
  ["property-conflict", 'data D { branch A; string «kind» [json_name = "type"]; }'],
  ["unknown-option", "option «java_generate_equals_and_hash» = true;"],
  ["invalid-default", "message M { int64 n [default = «9007199254740992», jstype = JS_NUMBER]; }"],
  ["unknown-keyword", "«struct» M { int a; } message N { M m; }"],
  [
    "nesting-too-deep",
    `${"message M { ".repeat(100)}message M «{» ${"message M {".repeat(20000)}${"}".repeat(20101)}`,
  ],
  ["misplaced", "message M { «branch A = int;» }", "a branch cannot stand in a message"],
  ["misplaced", "«int a»;"],
  ["misplaced", "message M { «reserved tag 1;» }"],
  ["unsupported", "message M { «optional group G» = 1 { int a; } }"],
  ["unsupported", 'syntax = «"proto3"»;'],
  ["unknown-option", "option («o») = { r: [{ a: 1 }]; [p.ext] { b: [] } };"],
  ["duplicate-statement", "package a; «package b;»"],
  ["duplicate-statement", "data D { branch A [tag = 1, «tag» = 2]; }"],
  ["import-not-found", 'import «"./gone.adt"»; message M { Gone gone; }'],
  [
    "import-conflict",
    'import public "other.adt"; import public «"twin.adt"»;',
    "the type Other comes from both other.adt and twin.adt",
  ],
  [
    "protobuf-conflict",
    'import public "other.adt"; import public «"tone.adt"»;',
    "in protobuf or C++, both other.adt and tone.adt take the name NONE",
  ],
  ["duplicate-import", 'import "other.adt"; import «"./other.adt"»; message M { Other o; }'],
  ["unused-import", 'import «"other.adt"»;'],
  ["unknown-type", "data Term { branch Not = «Trem»; }", "unknown type Trem; did you mean Term?"],
  ["unknown-type", "message M { «String» s; }", "unknown type String; did you mean string?"],
  ["unknown-type", "message M { «boolean» s; }", "unknown type boolean; did you mean bool?"],
  [
    "unknown-type",
    "message A { message In {} } message M { «In» s; }",
    "unknown type In; did you mean A.In?",
  ],
  ["unknown-type", 'import "via.adt"; message M { «Other» o; }', "unknown type Other"],
  [
    "unknown-type",
    "message A { message B {} } message M { message A {} «A.B» b; }",
    "unknown type A.B; did you mean .A.B?",
  ],
  ["duplicate-name", "message M {} enum «M» { A; }"],
  ["duplicate-name", "message M { int a; oneof «a» { int b; } }"],
  ["duplicate-name", "data D { branch A {} branch «A» {} }"],
  ["duplicate-name", "data D { message A {} branch «A» {} }"],
  ["duplicate-name", "enum E { A; «A»; }"],
  [
    "duplicate-name",
    'import "other.adt"; message «Other» {}',
    "Other is already declared in other.adt",
  ],
  [
    "property-conflict",
    "message M { int foo_bar; int «fooBar»; }",
    "foo_bar and fooBar would both be fooBar in JavaScript",
  ],
  ["property-conflict", 'message M { int a; int «b» [json_name = "a"]; }'],
  ["alias-cycle", "alias A = B; alias B = «map<int, A>»;", "alias cycle: A -> B -> A"],
  ["invalid-map", "message M { map<«double», int> m; }"],
  ["invalid-map", "message M { map<int, «map<int, int>»> m; }"],
  ["invalid-map", "message M { oneof o { «map<int, int>» m; } }"],
  ["invalid-map", "message M { map<int, E> «m»; } enum E { A = 1; }"],
  ["invalid-label", "message M { «repeated» map<int, int> m; }"],
  ["invalid-label", "message M { oneof o { «optional» int a; } }"],
  ["empty-declaration", "data «D» { int shared; }"],
  ["empty-declaration", "enum «E» {}"],
  ["empty-declaration", "message M { oneof «o» {} }"],
  ["self-containing-branch", "message Map {} data D { branch Map { Map «map»; } }"],
  [
    "renamed-package",
    "package «random.v1»;",
    "package random.v1 is random_1.v1 in the .proto, because C++ already uses that name",
  ],
  ["protobuf-limit", `package «${"a.".repeat(100)}a»;`],
  ["number-out-of-range", "message M { int a = «0»; }"],
  ["number-out-of-range", "message M { int a = «19000»; }"],
  ["number-out-of-range", "message M { int a = 536870911; int «b»; }"],
  ["number-out-of-range", "data D { branch A = int [field = «1»]; }"],
  ["number-out-of-range", "enum E { A = «2147483648»; }"],
  [
    "duplicate-number",
    "message M { int a = 2; int b = 1; int «c»; }",
    "field number 2 is already used by a",
  ],
  ["duplicate-number", "data D { branch A; branch B [tag = «0»]; }", "tag 0 is already used by A"],
  ["reserved-conflict", "message M { reserved 3; int a = «3»; }"],
  ["reserved-conflict", "data D { reserved tag 3; branch A [tag = «3»]; }"],
  ["reserved-conflict", 'message M { reserved "a"; int «a»; }'],
  ["invalid-reservation", "message M { reserved «5 to 2»; }"],
  ["invalid-reservation", "message M { reserved 1 to 5, «3»; }"],
  ["invalid-reservation", 'message M { reserved «"a, b"»; }'],
  [
    "unknown-option",
    "message M { repeated int a [«pakced» = true]; }",
    "unknown option pakced; did you mean packed?",
  ],
  ["invalid-option", "message M { repeated string a [«packed» = true]; }"],
  ["invalid-option", "message M { int a [«jstype» = JS_STRING]; }"],
  ["invalid-option", "message M { int a [deprecated = «1»]; }"],
  ["invalid-option", "message M { repeated int a [default = «1»]; }"],
  ["invalid-option", "enum E { option «allow_alias» = true; A; }"],
  ["invalid-option", 'import «"lite.adt"»; message M { Lite lite; }'],
  ["invalid-default", "message M { uint32 a [default = «-1»]; }"],
  ["invalid-default", "message M { float a [default = «1e39»]; }"],
  ["invalid-default", 'message M { string a [default = «"\\xff"»]; }'],
  [
    "invalid-default",
    "message M { E e [default = «GREN»]; } enum E { GREEN; }",
    "the default must be a value of E; did you mean GREEN?",
  ],
  ["unknown-check-language", "message M { check «js» { } }"],
  ["bare-check", "message M { «check» { return true; } }"],
];

const PROTO_CASES = [
  [
    "inexact-default",
    'syntax = "proto2"; message M { optional int64 «n» = 1 [jstype = JS_NUMBER, default = 9007199254740992]; }',
  ],
  ["nested-comment", "/* a «/*» b */"],
  ["no-break-space", "message«\u00a0»M\u00a0{}"],
  ["missing-label", "message M { «int32» a = 1; }"],
  ["unsupported", 'edition = «"2026"»;', 'edition "2026" is not supported'],
  ["unknown-option", 'edition = "2023"; option features.«frobnicate» = true;'],
  [
    "wrong-edition",
    'syntax = "proto3"; message M { «required» int32 a = 1; }',
    "required is not allowed in proto3",
  ],
  [
    "wrong-kind",
    "message Get {} service S { rpc Get(«Get») returns (.Get); }",
    "Get is an rpc, not a type",
  ],
  ["not-exported", 'import "hidden.proto"; message M { optional «Hidden» h = 1; }'],
  [
    "invalid-visibility",
    'edition = "2024"; option features.default_symbol_visibility = STRICT; message M { export message «N» {} }',
  ],
  ["invalid-name", 'edition = "2024"; message «my_type» {}', "my_type is not in TitleCase"],
  ["invalid-enum", 'syntax = "proto3"; enum E { A = «1»; }'],
  ["invalid-extension", "message M { extensions 5 to 9; } extend M { optional bool b = «4»; }"],
  ["similar-names", "message M { optional bool a_b = 1; optional bool «aB» = 2; }"],
  [
    "deprecated-option",
    'edition = "2023"; import "google/protobuf/cpp_features.proto"; option «features.(pb.cpp).legacy_closed_enum» = true;',
  ],
];

const WARNINGS = [
  "inexact-default",
  "similar-names",
  "no-break-space",
  "deprecated-option",
  "duplicate-import",
  "unused-import",
  "self-containing-branch",
  "renamed-package",
  "bare-check",
];

const casesIn = (file, cases) =>
  cases.map(([code, marked, message]) => ({
    file,
    code,
    marked,
    message,
    title: marked.slice(0, 70),
  }));

test.each([...casesIn("x.adt", CASES), ...casesIn("x.proto", PROTO_CASES)])(
  "$code: $title",
  ({ file, code, marked, message }) => {
    const { schema, diagnostics } = compile({ [file]: marked.replace(/[«»]/g, ""), ...OTHERS });
    const span = { start: marked.indexOf("«"), end: marked.indexOf("»") - 1 };
    const severity = WARNINGS.includes(code) ? "warning" : "error";
    expect(diagnostics).toMatchObject([
      { code, span, severity, help: expect.stringMatching(/\w/), ...(message && { message }) },
    ]);
    expect(schema !== undefined).toBe(severity === "warning");
  },
);

const codesOf = (source) => compile(source).diagnostics.map(({ code }) => code);

describe("whole files", () => {
  test("import-cycle shows the chain", () => {
    const { diagnostics } = compile({ "x.adt": 'import public "loop.adt";', ...OTHERS });
    expect(diagnostics).toMatchObject([
      { code: "import-cycle", message: "import cycle: x.adt -> loop.adt -> x.adt" },
    ]);
  });

  test("file-too-large counts bytes", () => {
    expect(codesOf(`//${"x".repeat(2 ** 24 - 2)}`)).toEqual([]);
    expect(codesOf(`//${"é".repeat(2 ** 23)}`)).toEqual(["file-too-large"]);
  });

  test("unreadable-file", () => {
    expect(new Compiler(memoryHost({})).compile("x.adt").diagnostics).toMatchObject([
      { code: "unreadable-file" },
    ]);
  });

  test.each([
    ["too-many-errors", "Gone a$;", "errors that are not shown: 2900"],
    ["too-many-warnings", "check { $ }", "warnings that are not shown: 2900"],
  ])("%s counts the rest", (code, line, message) => {
    const lines = Array.from({ length: 3000 }, (_, at) => line.replace("$", at));
    const { diagnostics } = compile(`message M { ${lines.join("\n")} }`);
    expect([diagnostics.length, diagnostics.at(-1)]).toMatchObject([101, { code, message }]);
  });
});

test("one run reports every independent error, in order, and nothing that follows from them", () => {
  const { diagnostics } = compile(`import "./gone.adt";
    data Term {
      branch Var = string
      branch Not = Trem;
      branch Call { int a = ; Gone gone; int b = 1; int c = 1; }
      branch Var;
    }
    enum E { A; B = 0; }`);
  expect(
    diagnostics.map(({ code, source, span }) => `${source.positionAt(span.start).line} ${code}`),
  ).toEqual([
    "1 import-not-found",
    "3 unexpected-token",
    "4 unknown-type",
    "5 unexpected-token",
    "5 duplicate-number",
    "5 duplicate-number",
    "6 duplicate-name",
    "8 duplicate-number",
  ]);
});

test("a conflict in protobuf alone comes with the other errors, and does not stop JavaScript", () => {
  const files = {
    "x.adt": 'import "other.adt"; import "tone.adt"; message M { Shade s; Tone t; }',
    ...OTHERS,
  };
  expect(new Compiler(memoryHost(files)).compile("x.adt", { scriptOnly: true })).toMatchObject({
    schema: expect.anything(),
    diagnostics: [],
  });
  expect(codesOf({ ...files, "x.adt": `${files["x.adt"]} enum E {}` })).toEqual([
    "empty-declaration",
    "protobuf-conflict",
  ]);
});

test("a syntax error hides only the types that it may have cost", () => {
  expect(codesOf("struct Lost { } message M { Lost a; Missing b; }")).toEqual([
    "unknown-keyword",
    "unknown-type",
  ]);
});

test("an error in an import fails the importer, whose own errors are still found", () => {
  const { schema, diagnostics, inputs } = compile({
    "a.adt": 'import "b.adt"; import "./c.adt"; message A { B b; int x = 0; }',
    "b.adt": "message B { Nope n; }",
  });
  expect(schema).toBeUndefined();
  expect(diagnostics.map(({ source, code }) => `${source.name} ${code}`)).toEqual([
    "b.adt unknown-type",
    "a.adt import-not-found",
    "a.adt number-out-of-range",
  ]);
  expect(inputs).toEqual(["a.adt", "b.adt", "c.adt"]);
});

test("every code is tested here and documented", () => {
  const tested = [
    ...[...CASES, ...PROTO_CASES].map(([code]) => code),
    // These have their cases in generics.test.js and rules.test.js.
    ...[
      "type-arguments",
      "invalid-generic",
      "unnamed-instance",
      "endless-generic",
      "too-many-instances",
    ],
    ...["invalid-rule", "unknown-operator", "unknown-in-rule", "costly-rule"],
    // These have theirs in convert.test.js.
    ...["no-adt-form", "added-presence", "closed-enum", "checked-utf8", "exported-type"],
    ...["became-data", "became-open-data", "option-as-comment", "plain-import"],
    "renamed-declaration",
    "import-cycle",
    "file-too-large",
    "unreadable-file",
    "too-many-errors",
    "too-many-warnings",
  ];
  expect(new Set(tested)).toEqual(new Set(Object.keys(CATALOGUE)));
  const manual = readFileSync(`${CHECKOUT}/docs/diagnostics.md`, "utf8");
  expect(Object.keys(CATALOGUE).filter((code) => !manual.includes(`\`${code}\``))).toEqual([]);
});
