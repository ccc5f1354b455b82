// Derives dist/cjs from the ES modules in dist, with declarations that TypeScript reads as CommonJS.

import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { rollup } from "rollup";

const root = fileURLToPath(new URL("../../", import.meta.url));
const [source, target] = [join(root, "dist"), join(root, "dist/cjs")];
rmSync(target, { recursive: true, force: true });
const declarations = readdirSync(source, { recursive: true, encoding: "utf8" }).filter((name) =>
  name.endsWith(".d.ts"),
);

const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const entries = Object.keys(exports)
  .filter((subpath) => subpath !== "./package.json")
  .map((subpath) => join(subpath, "index"));
const bundle = await rollup({
  input: Object.fromEntries(entries.map((name) => [name, join(source, `${name}.js`)])),
  external: /^@bufbuild\//,
  treeshake: false,
});
// Rollup's exports are plain properties. tsc and esbuild give getters, which slow down every call.
await bundle.write({
  format: "cjs",
  dir: target,
  chunkFileNames: "shared/[name].js",
  minifyInternalExports: false,
  esModule: true,
  generatedCode: { preset: "es2015", symbols: false },
});

for (const name of declarations) cpSync(join(source, name), join(target, name));
const index = join(target, "index.d.ts");
writeFileSync(index, readFileSync(index, "utf8").replace("../queries", "../../queries"));
writeFileSync(join(dirname(index), "package.json"), '{ "type": "commonjs" }\n');
