import { spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import adtproto from "@adtproto/vite";
import { build, createServer, createServerModuleRunner } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { succeed, userEnvironment } from "#testing/commands.js";
import { createEvents } from "#testing/events.js";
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

function vitestProject(files) {
  const config = 'import adtproto from "@adtproto/vite"; export default { plugins: [adtproto()] };';
  const folder = createFolder({ "vitest.config.mjs": config, ...files });
  for (const name of ["@adtproto/vite", "vitest"])
    folder.link(`node_modules/${name}`, join(CHECKOUT, "node_modules", name));
  return folder;
}

test("Vitest runs a test that imports schemas", async () => {
  const folder = vitestProject({
    ...APP,
    "app.test.js": `import { expect, test } from "vitest"; import { render } from "./entry.js";
      test("renders", () => expect(render()).toBe("1 ${DEPENDENCY_OUTPUT}"));`,
  });
  const { stdout } = await succeed("node", ["node_modules/vitest/vitest.mjs", "run"], {
    cwd: folder.root,
  });
  expect(stdout).toMatch(/Tests +1 passed/);
});

test("Vitest's watch mode runs a test again when a schema's import changes", async () => {
  const folder = vitestProject({
    "top.adt": 'import "./id.adt"; message Top { Id id; }',
    "id.adt": "alias Id = int32;",
    "app.test.js": `import { test } from "vitest"; import { Top } from "./top.adt";
      test("decodes", () => console.log("the id is a " + typeof Top.decode(Uint8Array.of(8, 1)).id));`,
  });
  const child = spawn("node", ["node_modules/vitest/vitest.mjs", "watch", "--reporter=default"], {
    cwd: folder.root,
    env: userEnvironment(),
  });
  onTestFinished(() => child.kill());
  const lines = createEvents();
  createInterface({ input: child.stdout }).on("line", lines.push);
  await lines.next((line) => line === "the id is a number");
  await lines.next((line) => line.includes("Waiting for file changes"));
  folder.saveByRename("id.adt", "alias Id = int64;");
  expect(await lines.next((line) => line.startsWith("the id is"))).toBe("the id is a bigint");
});

test("an alias leads to a schema, and never to its left-over x.adt.js", async () => {
  const folder = createFolder({
    "entry.js": 'export * from "@/x.adt";',
    "src/x.adt": "message X {}",
    "src/x.adt.js": "export const stale = 1;",
  });
  const bundle = () =>
    build({
      ...configFor(folder),
      resolve: { alias: { "@": folder.path("src") } },
      build: { ssr: "entry.js" },
    });
  await bundle();
  expect(
    folder
      .list("dist")
      .map((name) => folder.read(`dist/${name}`))
      .join(),
  ).toContain("encodeX");
  folder.remove("src/x.adt");
  await expect(bundle()).rejects.toThrow(/x\.adt.*no such file/);
});

test("a watched build keeps the assets of a worker's schemas", async () => {
  const main = (version) =>
    `console.log("version${version}", new Worker(new URL("./worker.js", import.meta.url), { type: "module" }));`;
  const folder = createFolder({
    "main.js": main(1),
    "worker.js": 'import { Job } from "./job.adt"; postMessage(Job.typeName);',
    "job.adt": "message Job {}",
  });
  const rolldownOptions = { input: folder.path("main.js"), output: { entryFileNames: "main.js" } };
  const watcher = await build({
    ...configFor(folder, { emit: "proto" }),
    build: { watch: {}, rolldownOptions },
  });
  onTestFinished(() => watcher.close());
  const outputs = createEvents();
  watcher.on(
    "event",
    ({ code }) =>
      code === "END" &&
      outputs.push(folder.peek("dist/main.js") + folder.peek("dist/job.adt.proto")),
  );
  expect(await outputs.next()).toMatch(/version1.*message Job/s);
  folder.write({ "job.adt": "message Job { int id; }" });
  await outputs.next((text) => text.includes("int32 id"));
  folder.write({ "main.js": main(2) });
  await outputs.next((text) => /version2.*int32 id/s.test(text));
});
