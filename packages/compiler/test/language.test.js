import {
  emitCppHeader,
  emitCppSource,
  emitDeclarations,
  emitModule,
  emitProto,
} from "@adtproto/compiler";
import { describe, expect, test } from "vitest";
import { compile, schemaOf } from "#testing/schemas.js";

/** The .proto on one line, without its preamble. */
const lower = (source) =>
  emitProto(schemaOf(source))
    .replace(/^[\s\S]*?"proto2";/, "")
    .replace(/\s+/g, " ")
    .trim();

describe("numbers", () => {
  test("a data is lowered as the original tool lowers it", () => {
    const source =
      "data Example { branch Branch1 { int foo; string blah; repeated Example children; }; branch Branch2 = int; branch Branch3; };";
    expect(lower(source)).toBe(
      "message Example { enum ExampleType { BRANCH1 = 0; BRANCH2 = 1; BRANCH3 = 2; } required ExampleType type = 1; " +
        "message Branch1 { required int32 foo = 1; required string blah = 2; repeated Example children = 3; } " +
        "optional Branch1 branch1 = 2; optional int32 branch2 = 3; }",
    );
  });

  test.each([
    ["message M { int a; int b = 10; int c; int d = 3; int e; }", "a=1 b=10 c=11 d=3 e=4"],
    ["message M { int a; int b; int c; reserved 2, 4 to 6; }", "a=1 b=3 c=7"],
    ["message M { int a = 18999; int b; reserved 20000; }", "a=18999 b=20001"],
    ["message M { int a; oneof o { int b; int c; } map<int, int> d; }", "a=1 b=2 c=3 d=4"],
    ["message M { int a = 0x10; int b = 010; int c = 536870911; }", "a=16 b=8 c=536870911"],
    ["enum E { A; B = -3; C; D = 7; F; reserved 8; }", "A=0 B=-3 C=-2 D=7 F=9"],
    ["enum E { option allow_alias = true; A; B = 0; C; }", "A=0 B=0 C=1"],
    [
      "data D { branch A, B; int s; branch C = int; branch Em {} }",
      "A=0 B=1 C=2 EM=3 type=1 s=2 c=3 em=4",
    ],
    ["data D { branch A = int [tag = 3, field = 7]; branch B = int; }", "A=3 B=4 type=1 a=7 b=8"],
    [
      "data D { branch An [tag = 3, field = 7] { int x; } branch B [tag = 9], C; }",
      "AN=3 B=9 C=10 type=1 x=1 an=7",
    ],
    [
      "data D { reserved 2, 4; reserved tag 0 to 1, 3; branch A = int; branch B = int; }",
      "A=2 B=4 type=1 a=3 b=5",
    ],
  ])("%s", (source, expected) => {
    const numbers = [...lower(source).matchAll(/(\w+) = (-?\d+)/g)].map(
      ([, name, number]) => `${name}=${number}`,
    );
    expect(numbers.join(" ")).toBe(expected);
  });
});

describe("forms", () => {
  test.each([
    ["data D { branch OrderBy = int; }", "ORDERBY = 0;", "optional int32 order_by = 2;"],
    ["data D { branch HTTPError = int; }", "optional int32 h_t_t_p_error = 2;"],
    [
      "data D { branch A = optional int; branch B = repeated int [packed = true]; }",
      "optional int32 a = 2; repeated int32 b = 3 [packed = true];",
    ],
    ["data D { branch A = map<string, D>; }", "type = 1; map<string, D> a = 2;"],
    ["data D { branch A; reserved tag 4 to max; }", "A = 0; reserved 4 to max; }"],
    ["data D { branch A [deprecated = true]; }", "A = 0 [deprecated = true];"],
    [
      "data D { branch A; } message M { D.DType kind [default = A]; }",
      "required D.DType kind = 1 [default = A];",
    ],
    ["message int {} message M { int a; }", "required int a = 1;"],
    [
      "alias B = A; alias A = string; alias T = map<B, B>; message M { B a; T t; }",
      "required string a = 1; map<string, string> t = 2;",
    ],
    [
      'syntax = "proto2"; package a.b; option java_package = "c" ".d";',
      'package a.b; option java_package = "c.d";',
    ],
    [
      'message M { reserved "a", "b"; extensions 100 to max; }',
      'reserved "a", "b"; extensions 100 to max;',
    ],
    [
      "message M { float a [default = -inf]; double b [default = nan]; double c [default = -0]; }",
      "-inf",
      "nan",
      "-0.0",
    ],
    [
      String.raw`message M { bytes b [default = "\xff\0a"]; string s [default = '\u00e9\ud83d\ude42"']; }`,
      String.raw`"\377\000a"`,
      String.raw`"é🙂\""`,
    ],
  ])("%s", (source, ...expected) => {
    for (const text of expected) expect(lower(source)).toContain(text);
  });

  test("a very long name is a name like any other", () => {
    const name = "E".repeat(100_000);
    expect(lower(`enum ${name} { ${name}_A; A; }`)).toContain("_A = 0; A_1 = 1;");
  });

  test("keywords are contextual", () => {
    const source = `
      message Group {} message data {} message check {} message alias {} message branch {}
      message M { repeated Group g; string message; bool data; int32 branch; bool check; int enum; int open;
        data a; check b; alias c = 20; branch d; int reserved; int option; int map; int oneof; }
      enum E { message; tag; max; }`;
    expect(compile(source).diagnostics).toEqual([]);
    expect(lower(source)).toContain(
      "required data a = 8; required check b = 9; required alias c = 20; required branch d = 21;",
    );
  });

  test("a name is looked up outward only", () => {
    const schema = schemaOf(
      "message C {} message A { message X { C c; } message Y { message C {} } }",
    );
    expect(schema.declarations.get("A.X").fields[0].type.fullName).toBe("C");
  });

  test("a type that an inner one hides is written in full", () => {
    expect(
      lower("package p; message C {} message A { message C {} .p.C outer; C inner; }"),
    ).toContain("required .p.C outer = 1; required C inner = 2;");
  });

  test.each([
    ['"}"', "a string"],
    ["'}'", "a character"],
    [String.raw`"\"}"`, "an escaped quote"],
    ["0 /* } */", "a block comment"],
    ["0 // }\n", "a line comment"],
    ["0 // \\\n}\n", "a continued comment"],
    ['R"x(")}")x"', "a raw string"],
    ["1'000 + '}'", "a digit separator"],
    ["[] { return 0; }()", "a lambda"],
  ])("a check may hold %j, a brace in %s", (expression) => {
    const schema = schemaOf(`message M { check cpp { auto x = ${expression}; } int after; }`);
    const message = schema.declarations.get("M");
    expect(message.checks[0].code).toBe(` auto x = ${expression}; `);
    expect(message.fields).toHaveLength(1);
  });
});

test("a check is copied to the letter", () => {
  expect(emitCppSource(schemaOf('message M { check cpp { return R"(a  \nb)"[1]; } }'))).toContain(
    'R"(a  \nb)"',
  );
});

describe("imports", () => {
  const base = { "c.adt": "package c; message C {}" };

  test("the .proto imports what an alias leads to, and not the alias's file", () => {
    const files = {
      "a.adt": 'import "./b.adt"; message A { B b; }',
      "b.adt": 'import "./c.adt"; alias B = c.C;',
      ...base,
    };
    expect(compile(files).diagnostics).toEqual([]);
    expect(lower(files)).toBe('import "c.adt.proto"; message A { required .c.C b = 1; }');
  });

  test("a public import passes its types on", () => {
    const files = {
      "a.adt": 'import "b.adt"; message A { c.C c; }',
      "b.adt": 'import public "c.adt";',
      ...base,
    };
    expect(lower(files)).toBe('import "b.adt.proto"; message A { required .c.C c = 1; }');
  });

  test("a chain of 3,000 needs no stack", () => {
    const entries = Array.from({ length: 3000 }, (_, index) => [
      `${index}.adt`,
      index < 2999
        ? `import "${index + 1}.adt"; alias A${index} = A${index + 1};`
        : "alias A2999 = int;",
    ]);
    expect(compile(Object.fromEntries(entries)).diagnostics).toEqual([]);
  });
});

describe("comments", () => {
  const schema = schemaOf(`
    // Licence.

    /** Above the data,
     *  on two lines. */
    data D { // After its brace.
      // Above a branch.
      branch A { string s; /* After a field. */ }

      // Apart from everything.

      branch B;
      // Below a branch.
    }`);

  test.each([
    ["module", emitModule(schema).code],
    ["declarations", emitDeclarations(schema)],
    [".proto", emitProto(schema)],
    ["C++", emitCppHeader(schema) + emitCppSource(schema)],
  ])("are documentation in the %s", (_, text) => {
    for (const comment of [
      "Above the data,",
      "on two lines.",
      "After its brace.",
      "Above a branch.",
      "After a field.",
    ]) {
      expect(text).toContain(comment);
    }
    expect(text).not.toContain("Apart from everything");
  });

  test("in a list of branches, each has its own and the list's", () => {
    const { branches } = schemaOf(
      "data D {\n// All.\nbranch A, // A.\n// B.\nB,\nC; // C.\nbranch E, F; // Both.\n}",
    ).declarations.get("D").union;
    expect(branches.map(({ doc }) => doc.join(" "))).toEqual([
      "All. A.",
      "All. B.",
      "All. C.",
      "Both.",
      "Both.",
    ]);
  });

  test("may be very many", () => {
    expect(compile(`message M { ${"/**/".repeat(200_000)}\n int x; }`).diagnostics).toEqual([]);
  });

  test("each goes to its own declaration", () => {
    expect(schema.doc).toEqual(["Licence."]);
    expect(schema.declarations.get("D").union.branches.map(({ doc }) => doc)).toEqual([
      ["Above a branch."],
      ["Below a branch."],
    ]);
  });
});

test("line ends and a byte-order mark change no output", () => {
  const source =
    "// One.\n// Two.\nmessage M {\n  /* A\n   * B */\n  int a;\n  check cpp {\n    return true;\n  }\n}\n";
  const outputs = (text) =>
    [emitProto, emitCppSource, emitDeclarations].map((emit) => emit(schemaOf(text)));
  for (const variant of [
    `\ufeff${source}`,
    source.replaceAll("\n", "\r\n"),
    source.replaceAll("\n", "\r"),
  ]) {
    expect(outputs(variant)).toEqual(outputs(source));
  }
});

test("an import is not called unused when its error hides what is used", () => {
  const { diagnostics } = compile({
    "a.adt": 'import "z.adt"; message A { Z z; }',
    "z.adt": "messag Z.{",
  });
  expect(diagnostics.filter(({ source }) => source.name === "a.adt")).toEqual([]);
});

test("no scalar is suggested where a message belongs", () => {
  const [diagnostic] = compile("message M {} service S { rpc A(Strin) returns (M); }").diagnostics;
  expect([diagnostic.code, diagnostic.replacement]).toEqual(["unknown-type", undefined]);
});
