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

  test("spaces generic types and rules", () => {
    const text = `data Result < T,E >{branch Ok=Page < .a.B,map<int,T> >;branch Err{E e;check(has( e ));}}
      alias P=int check(this>=- 1)"low"check(\n!( this in[1u,2,] )\n) ;
      message M{check(a . all(x,x==b"\\xff"||x.size ( )<.5));}`;
    expect(formatted(text)).toBe(`data Result<T, E> {
  branch Ok = Page<.a.B, map<int, T>>;
  branch Err {
    E e;
    check (has(e));
  }
}

alias P = int check (this >= -1) "low" check (!(this in [1u, 2,]));

message M {
  check (a.all(x, x == b"\\xff" || x.size() < .5));
}
`);
  });

  const [a, b, c] = [..."abc"].map((letter) => letter.repeat(40));
  test.each([
    [`check (${a} && ${b}) "${c}";`, `check (${a} && ${b})\n  "${c}";`],
    [`check (${a} || ${b} && ${c});`, `check (${a} ||\n  ${b} && ${c});`],
    [`check (${a}\n&& ${b}\n\n&& ${c})\n;`, `check (${a}\n  && ${b}\n  && ${c});`],
    [
      `check\n(\n${a}\n.all(x,\n${b} &&\n${c}\n)\n) "m";`,
      `check (\n  ${a}\n  .all(x,\n    ${b} &&\n    ${c}\n  )\n) "m";`,
    ],
    [
      "check (a // one\n// two\n&& /* three */ b);",
      "check (a // one\n  // two\n  && /* three */ b);",
    ],
    [
      `alias A = int check (${a}) check (${b}) "m";`,
      `alias A = int check (${a})\n  check (${b}) "m";`,
    ],
  ])("lays out a rule that takes several lines: %#", (text, expected) => {
    const inMessage = (rule) => `message M {\n${rule.replace(/^/gm, "  ")}\n}\n`;
    expect(formatted(inMessage(text))).toBe(inMessage(expected));
    expect(formatted(inMessage(expected))).toBe(inMessage(expected));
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
    expect(formatted("message M { Gone a; }")).toBe("message M {\n  Gone a;\n}\n");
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
    [
      "message P<T> { T a; enum E { X; } } data D<T> { branch A = P<P<T>>; branch B { T b; } } alias N = D<int>; message M { D<M> d; }",
      "message P<T> { T a = 1; enum E { X = 0; } } data D<T> { branch A = P<P<T>> [tag = 0, field = 2]; branch B [tag = 1, field = 3] { T b = 1; } } alias N = D<int>; message M { D<M> d = 1; }",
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
