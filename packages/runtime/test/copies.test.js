// A package of schemas may bring a runtime of its own. The CommonJS build stands in for that here.

import { emitModule } from "@adtproto/compiler";
import { expect, test } from "vitest";
import { generate, schemaOf } from "#testing/schemas.js";

const FILES = {
  "outer.adt": 'import "inner.adt"; message Outer { string label; Inner inner; }',
  "inner.adt": "message Inner { string name; repeated double sizes [packed = true]; }",
};

test("a module calls one that runs on another copy of the runtime", () => {
  const folder = generate(FILES, { link: () => "./inner.cjs.js" });
  const inner = schemaOf({ "inner.adt": FILES["inner.adt"] });
  folder.write({
    "inner.cjs": emitModule(inner, { format: "cjs" }).code,
    "inner.cjs.js": 'export * from "./inner.cjs";',
  });
  const [{ Outer }, { Inner }] = [folder.load(), folder.load("inner.cjs")];
  const unknown = Uint8Array.of(0x78, 1);
  for (const size of [1.5, 2.5]) {
    const value = { name: "a", sizes: Array(100).fill(size), $unknown: unknown };
    // This leaves the other copy with a buffer and a setting of its own.
    Inner.decode(Inner.encode(value), { unknownFields: "drop" });
    for (const inner of [value, { name: "b", sizes: value.sizes }])
      expect(Outer.decode(Outer.encode({ label: "x", inner }))).toEqual({ label: "x", inner });
  }
  expect(() => Outer.decode(Uint8Array.of(10, 0, 18, 0))).toThrow("Outer.inner.name: required");
});
