import { format, implicitNumbers, pin, Source } from "@adtproto/compiler/internal";
import { describe, expect, test } from "vitest";
import { compile, schemaOf } from "#testing/schemas.js";

// e2e/rewrite.test.js has the property tests.

const formatted = (text) => format(new Source("x.adt", "x.adt", text));

const CANONICAL = `// The file's own comment.

package a.b;

import "x.adt";
import public "y.adt";

option go_package = "a" "b";

alias Names = map<string, .a.b.Empty>;

/**
 * A union.
 */
open data D { // Its head.
  branch Short { string name; repeated D args = 4 [deprecated = true]; }
  branch Commented {
    int a; // Why.
  }
  branch Value = optional .a.b.D [tag = 7, field = 9];
  branch A, B [tag = 12], C;
  branch First, // One.
    Second; // Two.
  branch Nothing {}

  /* Shared. */ double ratio [default = -inf];
  reserved tag 3, 20 to max;
  check cpp {
      return  true ;
 }
}

message Empty {}

enum E {
  A = -1;
  // Of A.

  B;
}

message Wide {
  option (a.b).c = { x: 1 y: [1, 2] [p.ext] { z: -1.5 } w < v: "" > [example.com/p.T] {} };
  option (long) = {
    first: "some text that takes up a good deal of the line"
    second { inner: "and some more that takes up the rest of it" }
  };
  string name [
    default = "some text that takes up a good deal of the line",
    json_name = "and some more that takes up the rest of it"
  ];
  oneof choice {
    int a;
  }
}

extend .a.b.Wide {
  int more = 100;
}

service S {
  rpc Get(.a.b.D) returns (stream .a.b.D);
  rpc Put(stream D) returns (D) {
    option deprecated = true;
  }
}
`;

describe("format", () => {
  test("leaves the canonical layout as it is", () => {
    expect(formatted(CANONICAL)).toBe(CANONICAL);
  });

  test.each([
    ["", ""],
    ["\n\n// Only this.  \n\n", "// Only this.\n"],
    ["message M{;int a;;};;enum E{A;};", "message M {\n  int a;\n}\n\nenum E {\n  A;\n}\n"],
    [
      "data D {\n\n\n\tbranch  B\n{\nint\na\n;\n};\n\n\n\n branch C ;\n\n}",
      "data D {\n  branch B { int a; }\n\n  branch C;\n}\n",
    ],
    [
      "message M { /* a */ int a; /* a */ int b; }",
      "message M {\n  /* a */ int a; /* a */\n  int b;\n}\n",
    ],
    [
      "message M {\n/*\n * a\n */\n/* b\nc */\nint a; }",
      "message M {\n  /*\n   * a\n   */\n  /* b\nc */\n  int a;\n}\n",
    ],
    ["message M { int // why\n a; }", "message M {\n  int // why\n    a;\n}\n"],
    ["message M { check cpp{ } ; }", "message M {\n  check cpp { }\n}\n"],
    ["message M {\r\nint a; // b\r\n}", "message M {\r\n  int a; // b\r\n}\r\n"],
    ["message M {\rint a;}", "message M {\r  int a;\r}\r"],
  ])("%j", (text, expected) => {
    expect(formatted(text)).toBe(expected);
  });

  test("a long list of branches gets a line for each", () => {
    const names = Array.from({ length: 20 }, (_, at) => `Branch${at}`);
    expect(formatted(`data D { branch ${names}; }`)).toBe(
      `data D {\n  branch ${names.join(",\n    ")};\n}\n`,
    );
  });

  test("a syntax error gives nothing, and an unknown type is none", () => {
    expect(formatted("message M { int a }")).toBeUndefined();
    expect(formatted("message M { Gone a; }")).toBeDefined();
  });
});

describe("pin", () => {
  test.each([
    [
      "message M { int a; reserved 2; int b [default = 1]; int c = 9; oneof o { int d; } }",
      "message M { int a = 1; reserved 2; int b = 3 [default = 1]; int c = 9; oneof o { int d = 10; } }",
    ],
    ["enum E { A /* a */; B = 5; C; }", "enum E { A = 0 /* a */; B = 5; C = 6; }"],
    [
      "data D { branch A, B; branch C = repeated int; int s; branch E { int x; } }",
      "data D { branch A [tag = 0], B [tag = 1]; branch C = repeated int [tag = 2, field = 2]; int s = 3; branch E [tag = 3, field = 4] { int x = 1; } }",
    ],
    [
      "data D { branch A = int [tag = 4]; branch B = int [field = 7]; branch C [deprecated = true]; }",
      "data D { branch A = int [tag = 4, field = 2]; branch B = int [tag = 5, field = 7]; branch C [tag = 6, deprecated = true]; }",
    ],
  ])("%s", (text, expected) => {
    expect(pin(schemaOf(text))).toBe(expected);
    expect(implicitNumbers(schemaOf(expected))).toEqual([]);
  });

  test("makes moving a line harmless", () => {
    const lines = pin(schemaOf("message M {\nint a;\nint b;\n}")).split("\n");
    const { schema } = compile([lines[0], lines[2], lines[1], lines[3]].join("\n"));
    expect(
      schema.declarations.get("M").fields.map(({ name, number }) => `${name}${number}`),
    ).toEqual(["b2", "a1"]);
  });
});
