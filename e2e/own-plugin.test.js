// The plugin that docs/plugins.md shows.

import { context } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { createFolder } from "#testing/folders.js";
import schemas from "./hosts/projects/own-plugin/plugin.js";

test("the manual's plugin bundles, declares, emits, and reports a fault", async () => {
  const folder = createFolder({
    "main.js": 'import { Id } from "./id.adt"; export default Id.decode(Uint8Array.of(8, 7));',
    "id.adt": "message Id { int64 value; }",
    "unused.adt": "message Unused {}",
  });
  const bundler = await context({
    absWorkingDir: folder.root,
    entryPoints: ["main.js"],
    outdir: "dist",
    outExtension: { ".js": ".mjs" },
    bundle: true,
    format: "esm",
    logLevel: "silent",
    plugins: [schemas({ int64: "string", emit: "proto" })],
  });
  onTestFinished(() => bundler.dispose());

  await bundler.rebuild();
  expect((await import(folder.path("dist/main.mjs"))).default).toEqual({ value: "7" });
  expect(folder.list("dist")).toEqual(["id.adt.proto", "main.mjs"]);
  expect(folder.read("unused.adt.d.ts")).toContain("Unused");

  folder.write({ "id.adt": "message Id { itn value; }" });
  await expect(bundler.rebuild()).rejects.toThrow("id.adt:1:14: error[");
});
