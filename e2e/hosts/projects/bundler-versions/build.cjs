// Bundles main.js into the folder named like the first argument, which is an installed bundler.
const { resolve } = require("node:path");

const [name, mode] = process.argv.slice(2);
const [kind] = name.split("-");
const bundler = require(name);
const plugins = [require(`@adtproto/${kind}`)()];
const dir = resolve(name);

if (kind === "rollup") {
  bundler.rollup({ input: "main.js", plugins }).then((bundle) => bundle.write({ dir }));
} else if (kind === "esbuild") {
  bundler.build({ entryPoints: ["main.js"], bundle: true, outdir: dir, plugins });
} else {
  const rules = [{ test: /\.adt$/i, loader: require.resolve("@adtproto/webpack/loader") }];
  const setUp = mode === "loader" ? { module: { rules } } : { plugins };
  bundler({ mode: "none", entry: "./main.js", output: { path: dir }, ...setUp }, (error, stats) => {
    if (error || stats.hasErrors()) throw error ?? stats.compilation.errors[0].message;
  });
}
