import { join } from "node:path";
import { expect, test } from "vitest";
import { run } from "#testing/commands.js";
import { CHECKOUT, createFolder } from "#testing/folders.js";

const SCRIPT = join(CHECKOUT, "packages/project/bin/adtproto-types.js");
const SCHEMA = { "src/a.adt": "message A { int64 id; }" };
const types = (folder, ...args) => run("node", [SCRIPT, ...args], { cwd: folder.root });

test("writes declarations alone, beside the schemas, with the project's options", async () => {
  const options = { emit: "cpp", outDir: "out", int64: "string", declarations: "nodenext" };
  const folder = createFolder({ ...SCHEMA, "adtproto.json": JSON.stringify(options) });
  const stale = await types(folder, "--check");
  expect([stale.status, stale.stderr]).toEqual([1, expect.stringContaining("Run adtproto-types.")]);
  expect(await types(folder)).toMatchObject({ status: 0, stdout: "Wrote 1 declaration.\n" });
  expect(folder.list()).toEqual([
    "adtproto.json",
    "src/a.adt",
    "src/a.d.adt.ts",
    "src/a.d.adt.ts.map",
  ]);
  expect(folder.read("src/a.d.adt.ts")).toContain("id: string");
  expect((await types(folder, "--check")).status).toBe(0);
});

test("in a workspace without hoisting, lends the runtime of the package it runs in", async () => {
  const folder = createFolder({ ...SCHEMA, "adtproto.json": "{}" }, { runtime: false });
  folder.write({
    "app/node_modules/@adtproto/runtime/package.json": '{ "exports": "./index.js" }',
  });
  folder.write({ "app/node_modules/@adtproto/runtime/index.js": "" });
  expect((await types({ root: folder.path("app") })).status).toBe(0);
  expect(folder.read("src/a.adt.d.ts")).toContain(
    '"../app/node_modules/@adtproto/runtime/index.js"',
  );
});

test.each([
  ["a faulty schema", { "a.adt": "message A { B b; }" }, [], 1, "a.adt:1:13"],
  ["no schema", { "a.proto": "" }, [], 1, 'name them in "schemas"'],
  ["no runtime", SCHEMA, [], 1, "runtime-not-found"],
  ["declarations off", { ...SCHEMA, "adtproto.json": '{"declarations":false}' }, [], 1, "off"],
  ["a wrong argument", SCHEMA, ["src"], 2, "unknown argument src"],
])("fails, and writes nothing, with %s", async (name, files, args, status, message) => {
  const folder = createFolder(files, { runtime: name !== "no runtime" });
  const result = await types(folder, ...args);
  expect([result.status, result.stderr]).toEqual([status, expect.stringContaining(message)]);
  expect(folder.snapshot()).toEqual(files);
});
