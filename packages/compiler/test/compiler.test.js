import { runInNewContext } from "node:vm";
import { Compiler, emitModule, memoryHost } from "@adtproto/compiler";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { CHECKOUT } from "#testing/folders.js";
import { generate, schemaOf } from "#testing/schemas.js";

test("only a changed file and its importers are compiled again", () => {
  const files = {
    "a.adt": 'import "b.adt"; import "c.adt"; message A { B b; C c; }',
    "b.adt": "message B {}",
    "c.adt": "message C {}",
  };
  const compiler = new Compiler(memoryHost(files));
  const compileAll = () => Object.keys(files).map((id) => compiler.compile(id).schema);
  const before = compileAll();
  files["b.adt"] = "message B { int x; }";
  expect(compileAll().map((schema, index) => schema === before[index])).toEqual([
    false,
    false,
    true,
  ]);
});

test("it bundles for a browser, and runs without any of Node's globals", async () => {
  const contents = `import { Compiler, emitProto, memoryHost } from "@adtproto/compiler";
    report(emitProto(new Compiler(memoryHost({ "x.adt": "message M { int a; }" })).compile("x.adt").schema));`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: CHECKOUT },
    bundle: true,
    platform: "browser",
    write: false,
  });
  const reports = [];
  runInNewContext(outputFiles[0].text, {
    TextEncoder,
    TextDecoder,
    report: (text) => reports.push(text),
  });
  expect(reports[0]).toContain("required int32 a = 1;");
});

test("the source map leads from a field's code to the field", () => {
  const { code, sourceMap } = emitModule(
    schemaOf("message M {\n  int first;\n  string second;\n}"),
  );
  const map = new TraceMap(sourceMap());
  const origins = code
    .split("\n")
    .flatMap((text, index) =>
      /"second"|second = |value\.second/.test(text)
        ? [originalPositionFor(map, { line: index + 1, column: 40 })]
        : [],
    );
  expect(origins).toEqual(Array(6).fill({ source: "x.adt", line: 3, column: 9, name: null }));
});

test("a schema without a module of its own is copied into its importer", () => {
  const folder = generate(
    {
      "a.adt": 'import "b.adt"; message Id { b.Id inner; }',
      "b.adt":
        "package b; data Id { branch Kind = Color; branch Pair { Id left; } } enum Color { RED; } message Unused {}",
    },
    { link: () => undefined },
  );
  folder.remove("b.adt.js");
  const { Id } = folder.load();
  const value = { inner: { type: "Pair", left: { type: "Kind", value: "RED" } } };
  expect(Id.decode(Id.encode(value))).toEqual(value);
  expect(folder.read("a.adt.js") + folder.read("a.adt.d.ts")).not.toMatch(/Unused|b\.adt/);
});
