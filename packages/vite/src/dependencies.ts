import {
  type BundlerSession,
  type Diagnostic,
  findRuntime,
  formatDiagnostic,
  type Loaded,
  parseRequest,
  toRollupModule,
} from "@adtproto/project/internal";
import type { DepOptimizationOptions, EnvironmentOptions } from "vite";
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
  return { rolldownOptions: { plugins: [{ name, ...hooks }] } };
}

/** Not `@adtproto/esbuild`, which would watch as well, and add `emit` to Vite's cache. */
function forEsbuild(name: string, session: BundlerSession): DepOptimizationOptions {
  const toMessage = (diagnostic: Diagnostic) => ({ text: formatDiagnostic(diagnostic) });
  const plugin: EsbuildPlugin = {
    name,
    setup(build) {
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

function withSourceMap({ code = "", map }: Loaded): string {
  const data = map && Buffer.from(JSON.stringify(map)).toString("base64");
  return data ? `${code}//# sourceMappingURL=data:application/json;base64,${data}\n` : code;
}
