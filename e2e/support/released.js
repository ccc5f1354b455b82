// The compiler and the runtime of format version 1, built from the repository's history.

import { createRequire } from "node:module";
import { join } from "node:path";
import { build, transformSync } from "esbuild";
import { succeed } from "#testing/commands.js";
import { CHECKOUT, createFolder } from "#testing/folders.js";
import { FIRST_RELEASE } from "../../tools/dist/system.js";

export async function buildReleased() {
  const folder = createFolder({}, { runtime: false });
  const sources = ["packages/compiler/src", "packages/runtime/src"];
  const archive = await succeed("git", ["archive", FIRST_RELEASE, ...sources], { cwd: CHECKOUT });
  await succeed("tar", ["-x"], { cwd: folder.root, input: archive.bytes });
  const texts = "packages/compiler/src/well-known/texts.js";
  folder.link(texts, join(CHECKOUT, "packages/compiler/dist/texts.js"));
  await build({
    absWorkingDir: folder.root,
    entryPoints: { compiler: `${sources[0]}/index.ts`, runtime: `${sources[1]}/index.ts` },
    nodePaths: [join(CHECKOUT, "node_modules")],
    bundle: true,
    platform: "node",
    banner: { js: '"use strict";' },
    outdir: ".",
  });
  const load = (name) => createRequire(import.meta.url)(folder.path(`${name}.js`));
  const { Compiler, emitModule, memoryHost } = load("compiler");
  const files = {};
  const compiler = new Compiler(memoryHost(files));
  return {
    runtime: load("runtime"),
    emitModule,
    /** The first of the files is the entry. */
    compile(texts) {
      for (const name of Object.keys(files)) delete files[name];
      Object.assign(files, texts);
      return compiler.compile(Object.keys(texts)[0]);
    },
    toCommonJs: (schema, options) =>
      transformSync(emitModule(schema, options).code, { format: "cjs" }).code,
  };
}
