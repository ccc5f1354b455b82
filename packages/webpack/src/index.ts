import { fileURLToPath } from "node:url";
import {
  type BundlerBuild,
  BundlerSession,
  checkOptions,
  type Diagnostic,
  FOREIGN_QUERY,
  missingSchemaId,
  type Options,
  parseRequest,
  Sentinel,
} from "@adtproto/project/internal";
import { type Watcher, watchDeclarations } from "@adtproto/watch/internal";
import type { Compilation, Compiler, NormalModule, WebpackError } from "webpack";
import { checkWebpackVersion, sentinels, toError } from "./respond.ts";

export type { Options };

/** Fits both webpack's and Rspack's `plugins`, and needs the types of neither. */
export interface Plugin {
  apply(compiler: object): void;
}

const NAME = "adtproto";
const LOADER = fileURLToPath(new URL("./module-loader.js", import.meta.url));

/** Lets webpack or Rspack import .adt and .proto schemas. */
export default function adtproto(options: Options = {}): Plugin {
  checkOptions(options);
  return { apply: (compiler) => install(compiler as Compiler, options) };
}

export { adtproto as "module.exports" };

function install(compiler: Compiler, options: Options): void {
  checkWebpackVersion(compiler);
  const session = new BundlerSession(compiler.context, options);
  let build: BundlerBuild;
  let watcher: Watcher | undefined;

  compiler.options.module.rules.push({
    test: /\.(adt|proto)$/i,
    resourceQuery: { not: [FOREIGN_QUERY] },
    dependency: { not: ["url"] },
    type: "javascript/esm",
    sideEffects: false,
    use: [{ loader: LOADER, options }],
  });

  // A persistent cache knows nothing of a loader's options.
  const { cache } = compiler.options;
  if (typeof cache === "object" && cache.type !== "memory")
    cache.version = JSON.stringify([cache.version, options]);

  compiler.hooks.normalModuleFactory.tap(NAME, (factory) => {
    factory.hooks.afterResolve.tap(NAME, ({ request: specifier, createData }) => {
      const request = parseRequest(specifier);
      if (request && missingSchemaId(request, undefined, createData?.resource ?? "")) {
        throw new Error(
          `${request.file} does not exist. Delete ${request.file}.js, which is left over from it.`,
        );
      }
    });
  });

  compiler.hooks.thisCompilation.tap(NAME, (compilation) => {
    build = session.begin();
    completeCompilation(compilation, session, build);
    compilation.hooks.finishModules.tap(NAME, () => {
      for (const warning of build.unbundled())
        compilation.warnings.push(toError([warning]) as WebpackError);
    });
    if (!compiler.watchMode) return;
    const sentinel = sentinels.get(compiler) ?? new Sentinel();
    sentinels.set(compiler, sentinel);
    sentinel.reset([...(compiler.modifiedFiles ?? []), ...(compiler.removedFiles ?? [])]);
    const warn = (text: string): void => compiler.getInfrastructureLogger(NAME).warn(text);
    watcher ??= watchDeclarations(session, warn, { poll: pollingOf(compiler) });
  });

  // A child compiler, as for a worker, inherits this hook and not `thisCompilation`.
  compiler.hooks.compilation.tap(NAME, (compilation) => {
    if (compilation.compiler !== compiler) completeCompilation(compilation, session, build);
  });

  compiler.hooks.afterCompile.tap(NAME, ({ errors, warnings }) => {
    for (const list of [errors, warnings]) removeRepeats(list);
  });

  // Write `outDir` after emitting, or `output.clean` would delete one inside the output folder.
  compiler.hooks.afterEmit.tap(NAME, (compilation) => fail(compilation, build.writeOutDir()));

  compiler.hooks.watchClose.tap(NAME, () => {
    sentinels.get(compiler)?.close();
    sentinels.delete(compiler);
    void watcher?.close();
    watcher = undefined;
  });
}

/** Where webpack has to poll, there are no file events for the declarations either. */
function pollingOf({ watching }: Compiler): boolean | number {
  // webpack's watcher lets this variable override its options.
  const forced = process.env.WATCHPACK_POLLING;
  if (forced && forced !== "false" && forced !== "0") return Number(forced) || true;
  return watching?.watchOptions.poll ?? false;
}

/** Does the writing for every schema in the bundle, also those that came from the cache. */
function completeCompilation(
  compilation: Compilation,
  session: BundlerSession,
  build: BundlerBuild,
): void {
  const schemas: string[] = [];
  const { Compilation, sources } = compilation.compiler.webpack;
  compilation.hooks.finishModules.tap(NAME, (modules) => {
    for (const module of modules) {
      const { resource = "", type } = module as NormalModule;
      // webpack escapes a `#` or `?` in a path with a NUL.
      const request =
        type === "javascript/esm" ? parseRequest(resource.replaceAll("\0", "")) : undefined;
      if (request === undefined) continue;
      schemas.push(request.file);
      fail(compilation, build.unreported(build.writeDeclarationsFor(request.file)));
    }
  });

  compilation.hooks.processAssets.tap(
    { name: NAME, stage: Compilation.PROCESS_ASSETS_STAGE_ADDITIONAL },
    () => {
      const { assets, errors } = session.assets(compilation.compiler.outputPath, schemas);
      fail(compilation, errors);
      for (const { name, content } of assets)
        compilation.emitAsset(name, new sources.RawSource(Buffer.from(content)));
    },
  );
}

function fail(compilation: Compilation, diagnostics: Diagnostic[]): void {
  for (const diagnostic of diagnostics)
    compilation.errors.push(toError([diagnostic]) as WebpackError);
}

/**
 * Removes duplicates among the loader's errors, which the bundler labels with the loader's path. A
 * diagnostic comes with each schema that imports its file, and the loader cannot know which came
 * first.
 */
function removeRepeats(list: Error[]): void {
  const messages = list.map(({ message }) => message);
  for (let index = messages.length - 1; index >= 0; index--) {
    const message = `${messages[index]}`;
    if (message.includes("module-loader.js") && messages.indexOf(message) < index)
      list.splice(index, 1);
  }
}
