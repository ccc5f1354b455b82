import { dirname, resolve } from "node:path";
import {
  type BundlerSession,
  type Diagnostic,
  findRuntime,
  formatDiagnostic,
  type Loaded,
  parseRequest,
  toPosix,
  toRollupModule,
} from "@adtproto/project/internal";
import type { DepOptimizationOptions, EnvironmentOptions, Rollup } from "vite";
import { loadInDev } from "./dev-watch.ts";
import { schemaHooks } from "./schema-hooks.ts";

type EsbuildPlugin = NonNullable<
  NonNullable<DepOptimizationOptions["esbuildOptions"]>["plugins"]
>[0];

/** The runtime's entries that generated code imports. Older code imports the main one. */
const RUNTIME_ENTRIES = ["", "/v2", "/wkt"];

/** `SCHEMA_ID` without its `i` flag, which esbuild 0.25.0 drops. */
const SCHEMA_FILTER = /\.([aA][dD][tT]|[pP][rR][oO][tT][oO])(\?.*)?$/;

/** How Vite is to pre-bundle dependencies in an environment, if it does. */
export function optimizerOptions(
  session: BundlerSession,
  bundler: "rolldown" | "esbuild",
  { consumer, optimizeDeps }: EnvironmentOptions,
): DepOptimizationOptions {
  // Vite's cache of pre-bundled code is keyed by the names of the plugins.
  const name = `adtproto:dependencies:${session.fingerprint}`;
  const discovers = !(optimizeDeps?.noDiscovery ?? consumer !== "client");
  const runtime = discovers && findRuntime(session.loader.folder)?.specifier;
  return {
    // The scanner does not look into schemas, and finding the runtime late reloads the page.
    ...(runtime && { include: RUNTIME_ENTRIES.map((entry) => runtime + entry) }),
    ...(bundler === "rolldown" ? forRolldown(name, session) : forEsbuild(name, session)),
  };
}

function forRolldown(name: string, session: BundlerSession): DepOptimizationOptions {
  const hooks = schemaHooks({
    load: (context, request) => toRollupModule(context, loadInDev(session, request)),
  });
  const plugins: Rollup.Plugin[] = [{ name, ...hooks }];
  const converters = session.converterPaths;
  if (converters.size > 0) {
    plugins.push({
      name: "adtproto:converters",
      resolveId(source, importer = "") {
        const id = findConverter(converters, source, importer);
        return id === undefined ? null : { id, external: "absolute" };
      },
    });
  }
  return { rolldownOptions: { plugins } };
}

/** Not `@adtproto/esbuild`, which would watch as well, and add `emit` to Vite's cache. */
function forEsbuild(name: string, session: BundlerSession): DepOptimizationOptions {
  const toMessage = (diagnostic: Diagnostic) => ({ text: formatDiagnostic(diagnostic) });
  const plugin: EsbuildPlugin = {
    name,
    setup(build) {
      const converters = session.converterPaths;
      if (converters.size > 0) {
        build.onResolve({ filter: /./ }, ({ path: source, importer }) => {
          const path = findConverter(converters, source, importer);
          return path === undefined ? undefined : { path, external: true };
        });
      }
      build.onLoad({ filter: SCHEMA_FILTER, namespace: "file" }, ({ path, suffix }) => {
        const request = parseRequest(path + suffix);
        if (request === undefined) return undefined;
        const loaded = loadInDev(session, request);
        return {
          contents: withSourceMap(loaded),
          loader: "js",
          errors: loaded.errors.map(toMessage),
        };
      });
    },
  };
  return { esbuildOptions: { plugins: [plugin] } };
}

/**
 * The path of the app's own converter, if a schema's module imports one here. A pre-bundled copy
 * of it would miss edits, and its classes would not be the app's.
 */
function findConverter(paths: Set<string>, source: string, importer: string): string | undefined {
  const schema = parseRequest(importer)?.file;
  const path = schema && resolve(dirname(schema), source);
  return path && paths.has(path) ? toPosix(path) : undefined;
}

function withSourceMap({ code = "", map }: Loaded): string {
  const data = map && Buffer.from(JSON.stringify(map)).toString("base64");
  return data ? `${code}//# sourceMappingURL=data:application/json;base64,${data}\n` : code;
}
