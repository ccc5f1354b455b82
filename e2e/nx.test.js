// Real Nx, on a copy of our configuration. The copy has few sources, and uses the checkout's builds.

import { cpSync, readdirSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { succeed } from "#testing/commands.js";
import { CHECKOUT, createFolder, openFolder } from "#testing/folders.js";

const checkout = openFolder(CHECKOUT);
const foldersIn = (parent) => readdirSync(checkout.path(parent)).map((id) => `${parent}/${id}`);
const PACKAGES = [...foldersIn("packages"), "tools"];

function copyWorkspace() {
  const copy = createFolder({}, { runtime: false });
  const filter = (path) =>
    !/\/(dist|node_modules)$|\.d\.ts(\.map)?$/.test(path.slice(CHECKOUT.length));
  for (const name of [
    ...[".gitignore", "nx.json", "package.json", "package-lock.json", "tsconfig.base.json"],
    ...["e2e/project.json", "editors", "examples", "packages/bun", "tools/clean.js", "tools/nx"],
    ...PACKAGES.map((folder) => `${folder}/package.json`),
  ])
    cpSync(checkout.path(name), copy.path(name), { recursive: true, filter });
  for (const folder of PACKAGES)
    if (checkout.exists(`${folder}/test`)) copy.write({ [`${folder}/test/a.test.js`]: "" });
  copy.link("node_modules", checkout.path("node_modules"));
  return copy;
}

async function nx(workspace, line) {
  const options = { cwd: workspace.root, env: { NX_ISOLATE_PLUGINS: "false" } };
  const command = workspace.path("node_modules/.bin/nx");
  return (await succeed(command, line.split(" "), options)).stdout;
}

let workspace;
beforeAll(() => {
  workspace = copyWorkspace();
});

test("each project has its targets", async () => {
  const { nodes } = JSON.parse(await nx(workspace, "graph --print")).graph;
  expect(nodes.e2e.data.root).toBe("e2e");
  for (const { name, data } of Object.values(nodes)) {
    expect(Object.keys(data.targets), name).toEqual(expect.arrayContaining(["test", "lint"]));
    if (checkout.exists(`${data.root}/tsconfig.json`))
      expect(data.targets.typecheck.cache, name).toBe(true);
    const commands = JSON.stringify(data.targets.test.options);
    for (const [file] of commands.matchAll(/e2e\/[\w/-]+\.test\.js/g))
      expect(checkout.exists(file), file).toBe(true);
  }
});

test("nx affected selects the tasks that a change reaches, and no others", async () => {
  const affected = async (files) => {
    const line = `affected -t build,typecheck,test --files=${files} --explain=stdout`;
    return Object.keys(JSON.parse(await nx(workspace, line)).affected).sort();
  };
  const tasks = (...projects) =>
    projects.flatMap((name) => ["build", "test", "typecheck"].map((each) => `${name}:${each}`));

  expect(await affected("examples/rollup/rollup.config.js,packages/watch/test/a.test.js")).toEqual([
    "@adtproto/watch:test",
    "e2e:test",
    ...tasks("example-rollup"),
  ]);
  expect(await affected("packages/webpack/src/index.ts")).toEqual([
    ...tasks("@adtproto/webpack"),
    ...["adtproto:build", "adtproto:test", "e2e:test"],
    ...tasks("example-webpack"),
  ]);
});

test("a build cleans dist, a cache hit restores declarations, and an edit to HTML is built", async () => {
  const copy = copyWorkspace();
  for (const folder of PACKAGES) {
    const { scripts, ...manifest } = JSON.parse(copy.read(`${folder}/package.json`));
    expect(scripts.build, folder).toMatch(/^node \S*clean\.js && /);
    if (folder !== "packages/bun")
      copy.write({ [`${folder}/package.json`]: JSON.stringify(manifest) });
  }
  const build = () =>
    nx(copy, "run-many -t build -p example-vite,@adtproto/bun --output-style=static");
  const stale = ["packages/bun/dist/stale.js", "examples/vite/dist/stale.js"];
  const litter = () => copy.write(Object.fromEntries(stale.map((name) => [name, ""])));
  const example = openFolder(copy.path("examples/vite"));

  litter();
  await build();
  expect(stale.filter(copy.exists)).toEqual([]);
  expect(copy.exists("packages/bun/dist/index.d.ts")).toBe(true);

  const built = example.snapshot();
  const declarations = example.list().filter((name) => name.includes(".adt.d.ts"));
  expect(declarations).toContain("src/query.adt.d.ts");
  for (const name of [...declarations, "dist/index.html"]) example.remove(name);
  litter();
  expect(await build()).toMatch(/example-vite:build +\[local cache\]/);
  expect(example.snapshot()).toEqual(built);
  expect(stale.filter(copy.exists)).toEqual([]);

  example.write({ "index.html": example.read("index.html").replace("<title>", "<title>Edited ") });
  await build();
  expect(example.read("dist/index.html")).toContain("<title>Edited ");
});
