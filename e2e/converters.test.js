// `types` and `required`, from each place where they can be set to the program that runs.

import { spawnSync } from "node:child_process";
import { Session } from "@adtproto/plugin";
import adtproto from "@adtproto/vite";
import { watch } from "@adtproto/watch";
import { transformSync } from "esbuild";
import { createServer, createServerModuleRunner } from "vite";
import { describe, expect, onTestFinished, test } from "vitest";
import { CLI, run, succeed } from "#testing/commands.js";
import { startEditor } from "#testing/editor.js";
import { createEvents } from "#testing/events.js";
import { createFolder } from "#testing/folders.js";
import { BUNDLERS } from "./support/bundlers.js";

const SCHEMAS = {
  "package.json": '{ "type": "module", "dependencies": { "parts": "1" } }',
  "schemas/order.adt": `package shop; import "./deep/id.adt"; import "parts/part.adt";
    message Order { OrderId id; optional Part part; map<string, int> counts; }`,
  "schemas/deep/id.adt": "package shop; alias OrderId = string;",
  "node_modules/parts/package.json": '{ "name": "parts", "type": "module", "main": "index.js" }',
  "node_modules/parts/part.adt": "package shop; alias PartId = string; message Part { PartId id; }",
};

/** It imports the schema that imports it. */
const ids = (schema) => `import type { Converter } from "@adtproto/runtime";
  import { Order } from "${schema}";
  export class Id { text: string; constructor(text: string) { this.text = text; } }
  export const id: Converter<Id, string> = { toWire: (id) => id.text, fromWire: (text) => new Id(text) };
  export const nameOfOrder = (): string => Order.typeName;`;

const program = (first, second) => `${first}\n${second}
  const bytes = Order.encode({ id: new Id("a"), part: { id: new Id("b") }, counts: { c: 1 } });
  const { id, part, counts } = Order.decode(bytes);
  const isWellFormed = Order.wellFormed({ id, counts });
  console.log(nameOfOrder(), id instanceof Id, part.id instanceof Id, counts.c, isWellFormed);`;
const PRINTED = "shop.Order true true 1 false\n";

const optionsFor = (module) => ({
  maps: "object",
  required: ["shop.Order.part"],
  types: { "shop.OrderId": `${module}#id`, "shop.PartId": `${module}#id` },
});
const printedBy = (file) => {
  const { stdout, stderr } = spawnSync(process.execPath, [file], { encoding: "utf8", env: {} });
  return stdout + stderr;
};

/** What a bundler needs to read TypeScript at all. */
function typeScriptFor({ name }, folder) {
  const transform = (code, id) =>
    id.endsWith(".ts") ? transformSync(code, { loader: "ts", sourcemap: true }) : null;
  if (name === "Rollup") return { plugins: [{ name: "typescript", transform }] };
  if (!name.endsWith("pack")) return undefined;
  folder.install("esbuild").write({
    "loader.cjs":
      'module.exports = (code) => require("esbuild").transformSync(code, { loader: "ts" }).code;',
  });
  return {
    mode: "none",
    module: { rules: [{ test: /\.ts$/, loader: folder.path("loader.cjs") }] },
  };
}

describe.each(BUNDLERS)("$name", (bundler) => {
  test("bundles a converter in TypeScript, and warns once of a name that matches nothing", async () => {
    const options = optionsFor("./src/ids.ts");
    const folder = createFolder({
      ...SCHEMAS,
      "adtproto.json": JSON.stringify({
        ...options,
        required: [...options.required, "shop.Order.prat"],
      }),
      "src/ids.ts": ids("../schemas/order.adt"),
      "main.js": program(
        'import { Id, nameOfOrder } from "./src/ids.ts";',
        'import { Order } from "./schemas/order.adt";',
      ),
    });
    const { errors, warnings } = await bundler.build(folder, {}, typeScriptFor(bundler, folder));
    expect(errors).toEqual([]);
    expect(warnings.filter((text) => !/circular/i.test(text))).toEqual([
      expect.stringMatching(/^adtproto\.json:1:\d+ .*did you mean shop\.Order\.part/s),
    ]);
    expect(printedBy(folder.path("dist/main.mjs"))).toBe(PRINTED);
  });
});

const NOTE = {
  "package.json": '{ "type": "module" }',
  "note.adt": "alias Text = string; message Note { Text text; optional int rank; }",
  "cases.js": `export const upper = { toWire: (text) => text, fromWire: (text) => text.toUpperCase() };
    export const twice = { toWire: (text) => text, fromWire: (text) => text + text };`,
  "main.js": `import { Note } from "./note.adt";
    console.log(Note.decode(Uint8Array.of(10, 1, 97, 16, 1)).text, Note.wellFormed({ text: "" }));`,
};
const UPPER = { types: { Text: "./cases.js#upper" } };
const TWICE = { types: { Text: "./cases.js#twice" }, required: ["Note.rank"] };

const DAEMON = {
  name: "the daemon",
  async watch(folder, _options, onBuild) {
    folder.write({ "dist/main.mjs": NOTE["main.js"].replace("./note.adt", "../note.adt.js") });
    const report = ({ diagnostics }) =>
      onBuild({ warnings: diagnostics.map(({ message }) => message) });
    const watcher = watch({ cwd: folder.root, onBuild: report });
    return () => watcher.close();
  },
};

test.each([...BUNDLERS.slice(0, 4), DAEMON])(
  "$name follows edits of adtproto.json",
  async (tool) => {
    const folder = createFolder({ ...NOTE, "adtproto.json": JSON.stringify(UPPER) });
    const builds = createEvents();
    onTestFinished(await tool.watch(folder, {}, builds.push));
    const prints = (text) => printedBy(folder.path("dist/main.mjs")) === text;
    await builds.next(() => prints("A true\n"));
    folder.saveByRename(
      "adtproto.json",
      JSON.stringify({ ...TWICE, required: ["Note.rank", "Note.rnak"] }),
    );
    await builds.next(({ warnings }) => /Note\.rnak/.test(warnings.join()) && prints("aa false\n"));
  },
);

test("webpack's persistent cache and a plugin's cache key follow them", async () => {
  const folder = createFolder(NOTE);
  const webpack = BUNDLERS.find(({ name }) => name === "webpack");
  const cache = { type: "filesystem", cacheDirectory: folder.path("cache") };
  for (const [options, printed] of [
    [UPPER, "A true\n"],
    [TWICE, "aa false\n"],
  ]) {
    await webpack.build(folder, options, { mode: "none", cache });
    expect(printedBy(folder.path("dist/main.mjs"))).toBe(printed);
  }
  const variants = [
    {},
    UPPER,
    { types: TWICE.types },
    TWICE,
    { maps: "object" },
    { wellKnown: "native" },
  ];
  const keys = variants.map((options) => new Session(options, folder.root).cacheKey());
  expect(new Set(keys).size).toBe(variants.length);
});

test("a dependency that Vite pre-bundles shares the app's converter, and follows the options", async () => {
  const folder = createFolder({
    ...SCHEMAS,
    "node_modules/parts/index.js": 'export { Part } from "./part.adt";',
    "ids.ts": ids("./schemas/order.adt"),
    "main.js": `import { Part } from "parts"; import { Id } from "./ids.ts";
      export const isId = Part.decode(Uint8Array.of(10, 0)).id instanceof Id;`,
  });
  for (const module of [undefined, "./ids.js"]) {
    const server = await createServer({
      root: folder.root,
      configFile: false,
      logLevel: "silent",
      plugins: [adtproto(module && optionsFor(module))],
      server: { middlewareMode: true, ws: false },
      optimizeDeps: { noDiscovery: true },
      ssr: { optimizeDeps: { include: ["parts"] } },
    });
    const runner = createServerModuleRunner(server.environments.ssr, { hmr: false });
    const { isId } = await runner
      .import("/main.js")
      .finally(() => runner.close().then(server.close));
    expect(isId).toBe(module !== undefined);
    expect(folder.read("node_modules/.vite/deps_ssr/parts.js")).toContain("shop.Part");
  }
});

describe("the command", () => {
  const adtprotoIn = (cwd, args, options) => run("node", [CLI, ...args], { cwd, ...options });

  test("writes modules that find a converter from an outDir, whatever its path", async () => {
    const folder = createFolder({
      ...SCHEMAS,
      "adtproto.json": JSON.stringify({ ...optionsFor("./50% #1?/ids.js"), outDir: "out/gen" }),
      "50% #1?/ids.ts": ids("../out/gen/schemas/order.adt.js"),
      "main.js": program(
        'import { Order } from "./out/gen/schemas/order.adt.js";',
        'import { Id, nameOfOrder } from "./50%25 %231%3F/ids.js";',
      ),
    });
    await succeed("node", [CLI, "build"], { cwd: folder.path("schemas") });
    folder.write({
      "50% #1?/ids.js": transformSync(folder.read("50% #1?/ids.ts"), { loader: "ts" }).code,
    });
    expect(printedBy(folder.path("main.js"))).toBe(PRINTED);
    expect(
      folder.read("out/gen/schemas/deep/id.adt.d.ts") + folder.read("out/gen/parts/part.adt.d.ts"),
    ).toContain('"../../../50% #1?/ids.js"');
  });

  test("takes flags whose paths start where it is typed, and writes CommonJS", async () => {
    const folder = createFolder({
      ...SCHEMAS,
      "adtproto.json": '{ "required": ["overridden"] }',
      "src/ids.cts": ids("../schemas/order.adt.cjs"),
      "main.cjs": program(
        'const { Id, nameOfOrder } = require("./src/ids.cjs");',
        'const { Order } = require("./schemas/order.adt.cjs");',
      ),
    });
    const types = ["shop.OrderId", "shop.PartId"].flatMap((name) => [
      "--types",
      `${name}=./ids.cjs#id`,
    ]);
    const flags = ["--emit", "cjs", "--maps", "object", "--required", "shop.Order.part", ...types];
    await succeed("node", [CLI, "build", "../schemas/order.adt", ...flags], {
      cwd: folder.path("src"),
    });
    const { code } = transformSync(folder.read("src/ids.cts"), { loader: "ts", format: "cjs" });
    expect(printedBy(folder.write({ "src/ids.cjs": code }).path("main.cjs"))).toBe(PRINTED);
  });

  test("writes nothing after a slip, in a name or in a flag", async () => {
    const folder = createFolder(NOTE);
    const [name, flag] = await Promise.all([
      adtprotoIn(folder.root, ["build", "--required", "Note.rnak"]),
      adtprotoIn(folder.root, ["build", "--types", "./cases.js#upper"]),
    ]);
    expect(name).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("did you mean Note.rank?"),
    });
    expect(flag).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("the type and its converter"),
    });
    expect(folder.list()).toEqual(Object.keys(NOTE).sort());
  });

  test("encodes and decodes without the converters, and holds messages to required", async () => {
    const folder = createFolder({
      "note.adt": NOTE["note.adt"],
      "adtproto.json": JSON.stringify({ ...TWICE, maps: "object", wellKnown: "native" }),
    });
    const convert = (command, input) =>
      adtprotoIn(folder.root, [command, "note.adt", "Note"], { input });
    const [whole, unencodable, undecodable] = await Promise.all([
      convert("decode", "\n\x01a\x10\x01"),
      convert("encode", '{ "text": "a" }'),
      convert("decode", "\n\x01a"),
    ]);
    expect([JSON.parse(whole.stdout), whole.stderr]).toEqual([{ text: "a", rank: 1 }, ""]);
    for (const refused of [unencodable, undecodable])
      expect(refused).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/invalid-input.*rank/),
      });
  });
});

test("the editor shows them in hovers, and marks their faults in adtproto.json", async () => {
  const { "cases.js": cases, ...files } = NOTE;
  const folder = createFolder({ ...files, "adtproto.json": JSON.stringify(TWICE) });
  const editor = await startEditor(folder);
  const codes = () => editor.codes("adtproto.json");
  await editor.open("note.adt");
  await expect.poll(codes).toEqual(["converter-not-found"]);
  folder.write({ "cases.js": cases });
  await expect.poll(codes).toEqual([]);

  const hover = async (marked) => (await editor.askAt("hover", "note.adt", marked)).contents.value;
  expect(await hover("int |rank")).toContain("rank: number");
  expect(await hover("alias |Text")).toContain("twice");
  await editor.replace("note.adt", "rank", "ranks");
  await expect.poll(codes).toEqual(["unknown-name"]);
});
