import { createRequire } from "node:module";
import { emitModule } from "@adtproto/compiler";
import * as imported from "@adtproto/runtime";
import { expect, test } from "vitest";
import { CLI, succeed } from "#testing/commands.js";
import { CHECKOUT, createFolder } from "#testing/folders.js";
import { schemaOf, thrownBy } from "#testing/schemas.js";
import { AWKWARD } from "./support/awkward.js";

const require = createRequire(import.meta.url);
const required = require("@adtproto/runtime");

test.each(["", "/reflect", "/stream", "/v2", "/wkt"])(
  "the runtime's entry %j has the same exports in both formats",
  async (subpath) => {
    const specifier = `@adtproto/runtime${subpath}`;
    expect(Object.keys(require(specifier)).sort()).toEqual(
      Object.keys(await import(specifier)).sort(),
    );
  },
);

test("each copy of the runtime knows the other's errors, and no others", () => {
  expect(required.DecodeError).not.toBe(imported.DecodeError);
  for (const [maker, judge] of [
    [required, imported],
    [imported, required],
  ]) {
    class Own extends judge.DecodeError {}
    const values = [
      new maker.DecodeError("A", "bad"),
      new maker.EncodeError("A", "bad"),
      new Own("A", "bad"),
      Object.assign(new Error(), { name: "DecodeError", path: "A" }),
      null,
      "DecodeError",
    ];
    const instancesOf = (type) => values.flatMap((value, at) => (value instanceof type ? at : []));
    expect([judge.DecodeError, judge.EncodeError, Own].map(instancesOf)).toEqual([
      [0, 2],
      [1],
      [2],
    ]);
  }
});

test("--emit cjs gives the exports of the ES module, to require and to import", async () => {
  const files = {
    ...AWKWARD,
    "scope.adt": "message exports {} message require {} message module {} message __dirname {}",
  };
  const folder = createFolder({ ...files, "package.json": '{ "type": "module" }' });
  await succeed("node", [CLI, "build", "--emit", "js,cjs"], { cwd: folder.root });
  const script = `import { createRequire } from "node:module";
    const require = createRequire(import.meta.url);
    const names = (module) => Object.keys(module).filter((name) => name !== "default").sort();
    const results = [];
    for (const file of ${JSON.stringify(Object.keys(files))}) {
      const base = "./" + file;
      results.push([await import(base + ".js"), require(base + ".cjs"), await import(base + ".cjs")].map(names));
    }
    console.log(JSON.stringify(results));`;
  folder.write({ "main.js": script });
  const results = JSON.parse((await succeed("node", [folder.path("main.js")])).stdout);
  expect(results.at(-1)[0]).toContain("require");
  for (const [esm, ...others] of results) expect(others).toEqual([esm, esm]);
  expect(folder.list()).toContain("scope.adt.d.cts");
});

test("a CommonJS module takes the CommonJS build of a runtime that is given by its file", () => {
  const schema = schemaOf(
    'import "google/protobuf/empty.proto"; message A { google.protobuf.Empty e; }',
  );
  const runtime = `${CHECKOUT}packages/runtime/dist/index.js`;
  const { code } = emitModule(schema, { format: "cjs", runtime });
  const { A } = require(createFolder({ "a.cjs": code }, { runtime: false }).path("a.cjs"));
  expect([...A.encode({ e: {} })]).toEqual([10, 0]);
  expect(thrownBy(() => A.decode(new Uint8Array())).constructor).toBe(required.DecodeError);
});
