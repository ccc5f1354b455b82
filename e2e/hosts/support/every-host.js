// How each package is used in projects/every-host. `ours` is "adtproto" or "@adtproto". Each use
// is a shell line, and the files that it needs, and prints the encoding of one value.

export const BYTES = "8 0 18 2 8 5";

/** Plug'n'Play cannot `require` an ES module that has dependencies. The others can. */
const bundleWith = (plugin, code) => ({
  files: {
    "build.cjs": `(async () => {
      const adtproto = process.versions.pnp ? (await import("${plugin}")).default : require("${plugin}");
      const plugins = [adtproto()];
      ${code}
    })();`,
  },
  line: "node build.cjs && node dist/main.js && rm -r dist",
});

export const usesOf = (ours) => ({
  rollup: bundleWith(
    `${ours}/rollup`,
    `require("rollup").rollup({ input: "main.mjs", plugins, onwarn: (warning) => { throw warning; } })
      .then((bundle) => bundle.write({ dir: "dist", format: "cjs" }));`,
  ),
  webpack: bundleWith(
    `${ours}/webpack`,
    `require("webpack")({ mode: "none", entry: "./main.mjs", plugins }, (error, stats) => {
      if (error || stats.hasErrors()) throw error ?? stats.toString();
    });`,
  ),
  esbuild: bundleWith(
    `${ours}/esbuild`,
    'require("esbuild").build({ entryPoints: ["main.mjs"], bundle: true, outdir: "dist", plugins });',
  ),
  node: { line: `node --import ${ours}${ours === "adtproto" ? "" : "/node"}/register main.mjs` },
  bun: {
    files: {
      "build.mjs": `import adtproto from "${ours}/bun";
        await Bun.build({ entrypoints: ["main.mjs"], outdir: "dist", plugins: [adtproto()] });`,
    },
    line: "bun --no-install build.mjs && bun dist/main.js && rm -r dist",
  },
  plugin: {
    files: {
      "load.mjs": `import { writeFileSync } from "node:fs"; import { Session } from "${ours}/plugin";
        writeFileSync("value.mjs", new Session().load("value.adt").code);
        const { Value } = await import("./value.mjs");
        console.log("8 0 18 2", Value.encode({ number: 5 }).join(" "));`,
    },
    line: "node load.mjs",
  },
  jest: {
    files: {
      "jest.config.js": `module.exports = { preset: "${ours}/jest", testRegex: "check.js$" };`,
    },
    line: "jest --no-cache --no-watchman",
  },
  next: {
    files: {
      "next.config.mjs": `import { withAdtproto } from "${ours}/next"; export default withAdtproto({});`,
    },
    line: "next build && cat .next/server/pages/index.html",
  },
  cli: {
    files: {
      "emitted.cjs": `const { Term } = require("./gen/query.adt.cjs");
        console.log(Term.encode({ type: "Literal", value: { number: 5 } }).join(" "));`,
    },
    line: "adtproto build --emit cjs --out-dir gen && node emitted.cjs",
  },
});
