// What the long run has found, each cut down to its cause.

import { emitDescriptor, emitProto } from "@adtproto/compiler";
import { describe, expect, test } from "vitest";
import { compile, schemaOf } from "#testing/schemas.js";

describe("a .proto sees an .adt as protoc would", () => {
  const using = (type) => ({
    "x.proto": `syntax = "proto3"; import "a.adt.proto"; message M { ${type} f = 1; }`,
    "a.adt": "package time; alias Id = int; data D { branch Swap {} }",
  });

  test("so it can use a lowered name", () => {
    const descriptor = Buffer.from(emitDescriptor(schemaOf(using("time_1.D.Swap_1"))));
    expect(descriptor.toString()).toContain(".time_1.D.Swap_1");
  });

  test.each([
    [".time.D.Swap", { replacement: ".time_1.D.Swap_1" }],
    ["time.Id", { help: expect.stringContaining("a .proto cannot use one") }],
  ])("so it cannot use %s", (type, advice) => {
    expect(compile(using(type)).diagnostics).toContainEqual(
      expect.objectContaining({ code: "unknown-type", ...advice }),
    );
  });
});

test("a .proto cannot take the name of an imported .adt's enum value", () => {
  const { diagnostics } = compile({
    "x.proto": 'syntax = "proto2"; import "a.adt"; message B {}',
    "a.adt": "enum E { B; }",
  });
  expect(diagnostics.map(({ code }) => code)).toEqual(["protobuf-conflict"]);
});

test("an instance's .proto has a oneof where the generic type has it", () => {
  const schema = schemaOf("message G<T> { T a; oneof o { T b; } T c; } alias X = G<int>;");
  expect(emitProto(schema).match(/\w+(?= = \d)/g)).toEqual(["a", "b", "c"]);
});
