// One interface to each real bundler. `build` bundles main.js into dist/main.mjs, and `watch` does
// so again on every change. Both tell of a build as { errors, warnings }, each a list of texts
// that start with the location which the bundler itself reports.

import { createRequire } from "node:module";
import { relative } from "node:path";
import esbuildPlugin from "@adtproto/esbuild";
import rollupPlugin from "@adtproto/rollup";
import vitePlugin from "@adtproto/vite";
import webpackPlugin from "@adtproto/webpack";
import { rspack } from "@rspack/core";
import * as esbuild from "esbuild";
import * as rolldown from "rolldown";
import * as rollup from "rollup";
import * as vite from "vite";
import webpack from "webpack";

const require = createRequire(import.meta.url);

function describeLog(folder, log) {
  if (log.errors) return log.errors.flatMap((error) => describeLog(folder, error));
  const place = log.loc
    ? `${relative(folder.root, log.loc.file)}:${log.loc.line}:${log.loc.column + 1} `
    : "";
  return [`${place}${log.message}\n${log.frame ?? ""}`];
}

/** `configure` gets the function to which warnings go. */
function rollupLike(name, configure, build, watch) {
  const prepare = (folder, options) => {
    // Rollup's root is the current folder.
    process.chdir(folder.root);
    const warnings = [];
    const config = configure(folder, options, (log) => warnings.push(...describeLog(folder, log)));
    return {
      config,
      result: (error) => ({
        errors: error ? describeLog(folder, error) : [],
        warnings: warnings.splice(0),
      }),
    };
  };
  return {
    name,
    build(folder, options, { plugins = [] } = {}) {
      const { config, result } = prepare(folder, options);
      config.plugins.push(...plugins);
      return build(config).then(() => result(), result);
    },
    async watch(folder, options, onBuild) {
      const { config, result } = prepare(folder, options);
      const watcher = await watch(config);
      watcher.on("event", async (event) => {
        await event.result?.close();
        if (event.code === "BUNDLE_END" || event.code === "ERROR") onBuild(result(event.error));
      });
      return () => watcher.close();
    },
  };
}

function rollupConfig(folder, options, onwarn) {
  const output = { dir: folder.path("dist"), entryFileNames: "main.mjs", sourcemap: true };
  return { input: folder.path("main.js"), plugins: [rollupPlugin(options)], onwarn, output };
}

const writeWith = (bundle) => async (config) => {
  const built = await bundle(config);
  await built.write(config.output).finally(() => built.close());
};

function viteConfig(folder, options, onwarn) {
  const lib = { entry: "main.js", formats: ["es"], fileName: () => "main.mjs" };
  const build = { lib, sourcemap: true, emptyOutDir: false, rolldownOptions: { onwarn } };
  return {
    root: folder.root,
    configFile: false,
    logLevel: "silent",
    plugins: [vitePlugin(options)],
    build,
  };
}

function esbuildConfig(folder, options, onBuild) {
  const describe = ({ location, text, notes = [] }) =>
    `${location ? `${location.file}:${location.line}:${location.column + 1} ` : ""}${text}\n${location?.lineText}\n${notes.map(describe)}`;
  const listener = {
    name: "listener",
    setup: (build) =>
      build.onEnd(({ errors, warnings }) =>
        onBuild({ errors: errors.map(describe), warnings: warnings.map(describe) }),
      ),
  };
  const output = { outfile: "dist/main.mjs", format: "esm", sourcemap: true, logLevel: "silent" };
  return {
    absWorkingDir: folder.root,
    entryPoints: ["main.js"],
    bundle: true,
    plugins: [esbuildPlugin(options), listener],
    ...output,
  };
}

function webpackLike(name, create, setUp) {
  const compilerFor = (folder, options, mode, more) => {
    process.chdir(folder.root);
    const output = { path: folder.path("dist"), filename: "main.mjs" };
    return create({
      mode,
      context: folder.root,
      entry: "./main.js",
      devtool: "source-map",
      output,
      ...setUp(options),
      ...more,
    });
  };
  const resultOf = (error, stats) => {
    if (error) throw error;
    const { errors, warnings, modules } = stats.toJson({
      all: false,
      errors: true,
      warnings: true,
      modules: true,
      cachedModules: true,
      orphanModules: true,
      modulesSpace: Infinity,
    });
    const describe = ({ message }) => `${/[^\s:]+:\d+:\d+/.exec(message)?.[0]} ${message}`;
    return { errors: errors.map(describe), warnings: warnings.map(describe), modules };
  };
  return {
    name,
    async build(folder, options, more) {
      const compiler = compilerFor(folder, options, "production", more);
      const [error, stats] = await new Promise((resolve) =>
        compiler.run((...outcome) => resolve(outcome)),
      );
      const result = resultOf(error, stats);
      await new Promise((resolve) => compiler.close(resolve));
      return result;
    },
    async watch(folder, options, onBuild) {
      const watching = compilerFor(folder, options, "development").watch({}, (error, stats) =>
        onBuild({ ...resultOf(error, stats), modules: undefined }),
      );
      return () => new Promise((resolve) => watching.close(resolve));
    },
  };
}

const withPlugin = (options) => ({ plugins: [webpackPlugin(options)] });
const withLoader = (options) => ({
  module: {
    rules: [
      { test: /\.(adt|proto)$/, loader: require.resolve("@adtproto/webpack/loader"), options },
    ],
  },
});

export const BUNDLERS = [
  rollupLike("Vite", viteConfig, vite.build, (config) =>
    vite.build({ ...config, build: { ...config.build, watch: {} } }),
  ),
  rollupLike("Rollup", rollupConfig, writeWith(rollup.rollup), rollup.watch),
  webpackLike("webpack", webpack, withPlugin),
  {
    name: "esbuild",
    build: (folder, options) =>
      new Promise((resolve, reject) => {
        esbuild
          .build(esbuildConfig(folder, options, resolve))
          .catch((error) => error.errors ?? reject(error));
      }),
    async watch(folder, options, onBuild) {
      const context = await esbuild.context(esbuildConfig(folder, options, onBuild));
      await context.watch();
      return () => context.dispose();
    },
  },
  rollupLike("Rolldown", rollupConfig, writeWith(rolldown.rolldown), rolldown.watch),
  webpackLike("Rspack", rspack, withPlugin),
];

export const LOADERS = [
  webpackLike("webpack's bare loader", webpack, withLoader),
  webpackLike("Rspack's bare loader", rspack, withLoader),
];
