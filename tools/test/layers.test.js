import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { run } from "#testing/commands.js";
import { CHECKOUT, createFolder, openFolder } from "#testing/folders.js";
import { checkImports } from "../dist/layers/check.js";

const checkout = openFolder(CHECKOUT);
const MANIFESTS = ["compiler", "runtime", "project", "watch", "vite", "rollup"]
  .map((id) => `packages/${id}`)
  .concat(".", "tools", "editors/vscode", "examples/vite")
  .map((folder) => join(folder, "package.json"));

/** Our own diagram and manifests, with only these sources. */
function createWorkspace(sources) {
  const files = [...MANIFESTS, "docs/architecture.md"].map((name) => [name, checkout.read(name)]);
  return createFolder({ ...Object.fromEntries(files), ...sources }, { runtime: false });
}

function withDependency(id, field, name) {
  const file = `packages/${id}/package.json`;
  const manifest = JSON.parse(checkout.read(file));
  return { [file]: JSON.stringify({ ...manifest, [field]: { ...manifest[field], [name]: "*" } }) };
}

test("declared imports of lower layers pass, as do tests and strings", () => {
  const { root } = createWorkspace({
    "packages/vite/src/a/b.ts": 'import "@adtproto/project/internal"; import "../c.ts";',
    "packages/runtime/scripts/build.ts": 'import "@adtproto/compiler";',
    "packages/compiler/src/emit.ts": "export const line = 'import \"@adtproto/runtime\";';",
    "packages/compiler/test/a.test.js": 'import "@adtproto/vite";',
    "examples/vite/src/a.adt.d.ts": 'import "@adtproto/runtime";',
  });
  expect(checkImports(root)).toEqual([]);
});

test.each([
  ["project", "dependencies", "@adtproto/watch"],
  ["project", "devDependencies", "@adtproto/watch"],
  ["vite", "dependencies", "@adtproto/rollup"],
  ["compiler", "peerDependencies", "@adtproto/runtime"],
  ["vite", "dependencies", "@adtproto/tools"],
  ["vite", "dependencies", "adtproto"],
])("%s may not have among its %s %s", (id, field, name) => {
  expect(checkImports(createWorkspace(withDependency(id, field, name)).root)).toEqual([
    `packages/${id}/package.json: ${name} is not below @adtproto/${id} in docs/architecture.md`,
  ]);
});

test.each([
  ["packages/project/src/a.ts", 'import type { A } from "@adtproto/watch";', "is not among"],
  ["packages/project/src/a.ts", 'type A = import("@adtproto/watch/internal").A;', "is not among"],
  ["packages/project/bin/a.js", 'await import("adtproto/vite");', "is not among"],
  ["packages/vite/src/a.ts", 'export * from "@adtproto/compiler";', "is not among"],
  ["packages/runtime/src/a.ts", 'require("@adtproto/compiler");', "is not among"],
  ["examples/vite/src/a.ts", 'import "@adtproto/rollup";', "is not among"],
  ["packages/watch/src/a.ts", 'import "../../project/src/index.ts";', "leaves packages/watch"],
  ["tools/src/a/b.ts", 'import "./../../../packages/vite/dist/index.js";', "leaves tools"],
])("%s may not say %s", (file, line, problem) => {
  const { root } = createWorkspace({ [file]: `// A comment.\n${line}` });
  const [specifier] = /".*"/.exec(line);
  expect(checkImports(root)).toEqual([
    expect.stringContaining(`${file}:2: ${specifier} ${problem}`),
  ]);
  expect(checkImports(root, "packages/compiler")).toEqual([]);
});

test("the command fails on a package that the diagram lacks", async () => {
  const workspace = createWorkspace({ "packages/parcel/package.json": '{ "name": "parcel" }' });
  cpSync(checkout.path("tools/dist"), workspace.install("typescript").path("tools/dist"), {
    recursive: true,
  });
  expect(await run("node", [workspace.path("tools/dist/layers/main.js")])).toMatchObject({
    status: 1,
    stderr: "docs/architecture.md: the diagram has no layer for packages/parcel\n",
  });
});
