// Builds that share a plugin, run inside another, or keep their output in memory.

import { relative } from "node:path";
import esbuildPlugin from "@adtproto/esbuild";
import rollupPlugin from "@adtproto/rollup";
import webpackPlugin from "@adtproto/webpack";
import { rspack } from "@rspack/core";
import * as esbuild from "esbuild";
import * as rolldown from "rolldown";
import * as rollup from "rollup";
import { describe, expect, onTestFinished, test } from "vitest";
import webpack from "webpack";
import { createEvents } from "#testing/events.js";
import { createFolder } from "#testing/folders.js";

const TWO_APPS = {
  "a.js": 'export * from "./a.adt";',
  "a.adt": "message A {}",
  "b.js": 'export * from "./b.adt";',
  "b.adt": "message B {}",
};

const isProto = (name) => name.endsWith(".proto");

describe.each([
  ["Rollup", rollup.rollup, rollup.watch],
  ["Rolldown", rolldown.rolldown, rolldown.watch],
])("%s", (_, bundle, watch) => {
  function configure(files, options) {
    const folder = createFolder({ ...TWO_APPS, ...files });
    process.chdir(folder.root);
    const plugins = [rollupPlugin(options)];
    return { folder, a: { input: "a.js", plugins }, b: { input: "b.js", plugins } };
  }

  const protosOf = async (built) =>
    (await built.generate({})).output.map(({ fileName }) => fileName).filter(isProto);

  test("builds that share a plugin emit their own files, in turn or at once", async () => {
    const { a, b } = configure({}, { emit: "proto" });
    const expected = [["a.adt.proto"], ["b.adt.proto"]];
    const [first, second] = [await bundle(a), await bundle(b)];
    expect([await protosOf(first), await protosOf(second)]).toEqual(expected);
    expect(await Promise.all([a, b].map((each) => bundle(each).then(protosOf)))).toEqual(expected);
  });

  test("builds that share a plugin and a faulty schema both fail", async () => {
    const { a } = configure({ "a.adt": "message A { Nope n; }" });
    const outcomes = await Promise.allSettled([a, a].map((each) => bundle(each).then(protosOf)));
    expect(outcomes.map(({ reason }) => reason?.message)).toEqual(
      Array(2).fill(expect.stringContaining("unknown type Nope")),
    );
  });

  test("an external schema is not emitted, though another build bundles it", async () => {
    const { folder, a } = configure({}, { emit: "proto" });
    expect(await protosOf(await bundle(a))).toEqual(["a.adt.proto"]);
    expect(await protosOf(await bundle({ ...a, external: [folder.path("a.adt")] }))).toEqual([]);
  });

  test("generate leaves outDir alone, and write fills it", async () => {
    const { folder, a } = configure({}, { emit: "proto", outDir: "generated" });
    const built = await bundle(a);
    expect([await protosOf(built), folder.exists("generated")]).toEqual([[], false]);
    await built.write({ dir: "dist" });
    expect(folder.list("generated")).toEqual(["a.adt.proto"]);
  });

  test("a watched build still waits for its missing import after another has begun", async () => {
    const { folder, a, b } = configure({ "a.adt": 'import public "new/er/c.adt";' });
    const watcher = watch(
      [b, a, b].map((each, n) => ({ ...each, logLevel: "silent", output: { dir: `dist${n}` } })),
    );
    onTestFinished(() => watcher.close());
    const events = createEvents();
    watcher.on("event", events.push);
    await events.next(({ code }) => code === "END");
    expect(folder.exists("dist1/a.js")).toBe(false);
    folder.write({ "new/er/c.adt": "message C {}" });
    await expect.poll(() => folder.exists("dist1/a.js")).toBe(true);
  });
});

test("esbuild with write: false hands over the files of outDir, and writes none", async () => {
  const folder = createFolder(TWO_APPS);
  const { outputFiles } = await esbuild.build({
    absWorkingDir: folder.root,
    entryPoints: ["a.js"],
    bundle: true,
    outdir: "dist",
    write: false,
    plugins: [esbuildPlugin({ emit: "proto", outDir: "generated" })],
  });
  expect(outputFiles.map(({ path }) => relative(folder.root, path))).toEqual([
    "dist/a.js",
    "generated/a.adt.proto",
  ]);
  expect(["dist", "generated"].filter(folder.exists)).toEqual([]);
});

describe.each([
  ["webpack", webpack],
  ["Rspack", rspack],
])("a child compiler of %s", (_, create) => {
  /** Builds b.js as plugins for workers do. */
  const child = (compiler) =>
    compiler.hooks.make.tapAsync("child", (compilation, done) => {
      const entry = new compiler.webpack.EntryPlugin(compiler.context, "./b.js", "b");
      compilation.createChildCompiler("child", { filename: "b.js" }, [entry]).runAsChild(done);
    });

  async function build(files, options) {
    const folder = createFolder({ ...TWO_APPS, ...files });
    const compiler = create({
      mode: "development",
      context: folder.root,
      entry: "./a.js",
      output: { path: folder.path("dist") },
      plugins: [webpackPlugin(options), child],
    });
    const stats = await new Promise((resolve, reject) =>
      compiler.run((error, result) => (error ? reject(error) : resolve(result))),
    );
    await new Promise((resolve) => compiler.close(resolve));
    return { folder, hasErrors: stats.hasErrors(), hasWarnings: stats.hasWarnings() };
  }

  test.each([
    ["dist", {}],
    ["generated", { outDir: "generated" }],
  ])("declares its schemas and emits them to %s", async (name, options) => {
    const { folder, ...result } = await build(
      { "b.adt": 'import "a.adt"; message B { A a; }' },
      { schemas: [], emit: "proto", ...options },
    );
    expect(result).toEqual({ hasErrors: false, hasWarnings: false });
    expect(folder.list(name).filter(isProto)).toEqual(["a.adt.proto", "b.adt.proto"]);
    expect(folder.read("b.adt.d.ts")).toContain("interface B");
  });

  test("reports its fault as an error, and not as a warning too", async () => {
    expect(await build({ "b.adt": "message B { Nope n; }" })).toMatchObject({
      hasErrors: true,
      hasWarnings: false,
    });
  });
});
