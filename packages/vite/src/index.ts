import { resolve } from "node:path";
import {
  BundlerSession,
  checkOptions,
  emitAssets,
  findRuntime,
  formatDiagnostic,
  type Options,
  parseRequest,
  resolveMissing,
  SCHEMA_ID,
  Sentinel,
  toRollupLog,
  toRollupModule,
  watchInputs,
} from "@adtproto/project";
import { type Watcher, watchDeclarations } from "@adtproto/watch";
import type { Plugin } from "vite";
import { DevGraph } from "./dev-graph.ts";
import { packagesWithSchemas } from "./packages-with-schemas.ts";

export type { Options };

/** Lets Vite import .adt schemas: in the page, in workers, in SSR and under Vitest. */
export default function adtproto(options: Options = {}): Plugin {
  checkOptions(options);
  let session: BundlerSession;
  let watcher: Watcher | undefined;
  let sentinel: Sentinel | undefined;
  let devGraph: DevGraph | undefined;
  let isServing = false;
  /** By environment, because a restart opens the new server before it closes the old one. */
  const closers = new WeakMap<object, () => Promise<void>>();

  /** All that a bundle needs. Vite makes workers and dependencies without the user's plugins. */
  const modules = {
    enforce: "pre",
    resolveId: {
      filter: { id: SCHEMA_ID },
      handler: (source, importer) => resolveMissing(source, importer),
    },
    load: {
      filter: { id: SCHEMA_ID },
      handler(id) {
        const request = parseRequest(id);
        if (request === undefined) return null;
        const loaded = session.load({ ...request, file: resolve(request.file) });
        if (!isServing) {
          watchInputs(this, loaded, sentinel);
        } else if (loaded.code !== undefined) {
          // A dev server has no bundle to add assets to, so this only serves `outDir`.
          const { errors } = session.emit(undefined, [request.file]);
          if (errors.length > 0) this.warn(toRollupLog(errors));
        }
        devGraph?.record(id, loaded.inputs);
        return toRollupModule(this, loaded);
      },
    },
  } satisfies Partial<Plugin>;

  return {
    ...modules,
    name: "adtproto",

    config(config, { command }) {
      isServing = command === "serve";
      const root = resolve(config.root ?? "");
      session = new BundlerSession(root, options);
      const runtime = findRuntime(root)?.specifier;
      const dependencies = packagesWithSchemas(root);
      return {
        worker: { plugins: () => [{ ...modules, name: "adtproto:worker" }] },
        optimizeDeps: {
          // The scanner does not look into schemas, and finding the runtime late reloads the page.
          include: runtime ? [runtime] : [],
          // Vite's cache of pre-bundled code is keyed by the names of these plugins.
          rolldownOptions: {
            plugins: [{ ...modules, name: `adtproto:dependencies:${session.fingerprint}` }],
          },
        },
        ...(config.ssr?.noExternal !== true && { ssr: { noExternal: dependencies } }),
      };
    },

    configureServer(server) {
      session.begin();
      for (const warning of session.unbundled())
        server.config.logger.warn(formatDiagnostic(warning));
      if (server.config.server.watch === null) return;
      const graph = new DevGraph(server);
      const ownWatcher = watchDeclarations(session, (text) => server.config.logger.warn(text));
      devGraph = graph;
      closers.set(server.environments.client, async () => {
        graph.close();
        await ownWatcher?.close();
      });
    },

    hotUpdate({ file, modules: known }) {
      const ours = devGraph?.invalidate(file, this.environment) ?? [];
      if (ours.length === 0) return undefined;
      // Vite sends no update for a module that has never loaded, and the overlay would stay.
      if (ours.some((module) => module.isSelfAccepting === undefined)) {
        this.environment.hot.send({ type: "full-reload" });
      }
      return [...new Set([...known, ...ours])];
    },

    buildStart() {
      if (isServing) return;
      session.begin();
      if (!this.meta.watchMode) return;
      sentinel ??= new Sentinel();
      sentinel.reset();
      const { logger } = this.environment;
      watcher ??= watchDeclarations(session, (text) => logger.warn(text));
    },

    async buildEnd() {
      // In a dev server, this hook means that it is closing.
      if (isServing) await closers.get(this.environment)?.();
      else for (const warning of session.unbundled()) this.warn(toRollupLog([warning]));
    },

    generateBundle(output) {
      emitAssets(this, session, output);
    },

    async closeWatcher() {
      sentinel?.close();
      await watcher?.close();
      sentinel = undefined;
      watcher = undefined;
    },
  };
}

export { adtproto as "module.exports" };
