import { join } from "node:path";
import adtproto from "@adtproto/vite";
import { build, createServer, createServerModuleRunner } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { succeed } from "#testing/commands.js";
import { CHECKOUT, createFolder } from "#testing/folders.js";
import { DEPENDENCY_OUTPUT, WITH_DEPENDENCY } from "./support/installed-schemas.js";

const configFor = (folder, options) => ({
  root: folder.root,
  configFile: false,
  logLevel: "silent",
  plugins: [adtproto(options)],
});

async function serve(folder, options) {
  const server = await createServer({
    ...configFor(folder, options),
    server: { middlewareMode: true, ws: false },
  });
  onTestFinished(() => server.close());
  return server;
}

const APP = {
  ...WITH_DEPENDENCY,
  "entry.js": `import { describe } from "tokens"; import { Top } from "./top.adt";
    export const render = () => Top.encode({ leaf: { n: 1 } })[2] / 8 + " " + describe();`,
  "top.adt": 'import "./d/leaf.adt"; message Top { Leaf leaf; }',
  "d/leaf.adt": "message Leaf { int n; }",
};

test("SSR in dev follows edits, errors, and a folder that is replaced", async () => {
  const folder = createFolder({ ...APP, "d/leaf.adt": "message Leaf { itn n; }" });
  const server = await serve(folder);
  const render = () =>
    server.ssrLoadModule("/entry.js").then(
      (module) => module.render(),
      (error) => error.message,
    );
  expect(await render()).toMatch(/leaf\.adt:1:16.*did you mean int\?/);

  folder.write({ "d/leaf.adt": "message Leaf { int n = 2; }" });
  await expect.poll(render).toBe(`2 ${DEPENDENCY_OUTPUT}`);
  folder.remove("d");
  await expect.poll(render).toMatch(/leaf\.adt/);
  for (const number of [3, 4]) {
    folder.write({ "d/leaf.adt": `message Leaf { int n = ${number}; }` });
    await expect.poll(render).toBe(`${number} ${DEPENDENCY_OUTPUT}`);
  }
});

test("the module runner gets hot updates", async () => {
  const folder = createFolder(APP);
  const runner = createServerModuleRunner((await serve(folder)).environments.ssr, {
    hmr: { logger: false },
  });
  onTestFinished(() => runner.close());
  // An import that a reload overtakes may reject.
  const render = () =>
    runner.import("/entry.js").then(
      (module) => module.render(),
      (error) => error.message,
    );
  expect(await render()).toBe(`1 ${DEPENDENCY_OUTPUT}`);
  folder.write({ "d/leaf.adt": "message Leaf { int n = 2; }" });
  await expect.poll(render).toBe(`2 ${DEPENDENCY_OUTPUT}`);
});

test("an SSR build runs in Node", async () => {
  const folder = createFolder(APP);
  await build({ ...configFor(folder), build: { ssr: "entry.js" } });
  const script = 'import("./dist/entry.js").then(({ render }) => console.log(render()))';
  expect((await succeed("node", ["-e", script], { cwd: folder.root })).stdout).toBe(
    `1 ${DEPENDENCY_OUTPUT}\n`,
  );
});

test("a dev server keeps all declarations before any request, also after a restart", async () => {
  const folder = createFolder(APP);
  const server = await serve(folder);
  expect(folder.read("top.adt.d.ts")).toContain("interface Top");
  await server.restart();
  folder.remove("top.adt.d.ts");
  folder.write({ "fresh.adt": "message Fresh {}" });
  await expect
    .poll(() => folder.peek("top.adt.d.ts") + folder.peek("fresh.adt.d.ts"))
    .toMatch(/interface Top.*interface Fresh/s);
});

test("?raw and ?url stay Vite's, and outDir is written in dev", async () => {
  const folder = createFolder({
    ...APP,
    "entry.js":
      'export { default as raw } from "./top.adt?raw"; export { default as url } from "./top.adt?url"; export { default as proto } from "./top.adt?proto";',
  });
  const server = await serve(folder, { emit: ["proto"], outDir: "protos" });
  expect({ ...(await server.ssrLoadModule("/entry.js")) }).toEqual({
    raw: APP["top.adt"],
    url: "/top.adt",
    proto: folder.read("protos/top.adt.proto"),
  });
});

test("Vitest runs a test that imports schemas", async () => {
  const folder = createFolder({
    ...APP,
    "vitest.config.js":
      'import adtproto from "@adtproto/vite"; export default { plugins: [adtproto()] };',
    "app.test.js": `import { expect, test } from "vitest"; import { render } from "./entry.js";
      test("renders", () => expect(render()).toBe("1 ${DEPENDENCY_OUTPUT}"));`,
  });
  for (const name of ["@adtproto/vite", "vitest"])
    folder.link(`node_modules/${name}`, join(CHECKOUT, "node_modules", name));
  const { stdout } = await succeed("node", ["node_modules/vitest/vitest.mjs", "run"], {
    cwd: folder.root,
  });
  expect(stdout).toMatch(/Tests +1 passed/);
});
