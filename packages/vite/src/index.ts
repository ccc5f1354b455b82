import { resolve } from "node:path";
import {
  BundlerSession,
  checkOptions,
  emitAssets,
  findMissing,
  findRuntime,
  formatDiagnostic,
  type Options,
  parseRequest,
  SCHEMA_ID,
  toRollupLog,
  toRollupModule,
  watchInputs,
} from "@adtproto/project/internal";
import { RollupWatch, watchDeclarations } from "@adtproto/watch/internal";
import type { Plugin } from "vite";
import { DevGraph } from "./dev-graph.ts";
import { packagesWithSchemas } from "./packages-with-schemas.ts";

export type { Options };

const NAME = "adtproto";

/** Lets Vite import .adt and .proto schemas: in the page, in workers, in SSR and under Vitest. */
export default function adtproto(options: Options = {}): Plugin {
  checkOptions(options);
  let session: BundlerSession;
  const watch = new RollupWatch();
  let devGraph: DevGraph | undefined;
  let isServing = false;
  /** By environment, because a restart opens the new server before it closes the old one. */
  const closers = new WeakMap<object, () => Promise<void>>();

  /** All that a bundle needs. Vite makes workers and dependencies without the user's plugins. */
  const modules = (name: string): Plugin => ({
    name,
    enforce: "pre",
    resolveId: {
      filter: { id: SCHEMA_ID },
      async handler(source, importer, hookOptions) {
        const request = parseRequest(source);
        return (
          request &&
          findMissing(request, importer, (await this.resolve(source, importer, hookOptions))?.id)
        );
      },
    },
    load: {
      filter: { id: SCHEMA_ID },
      handler(id) {
        const request = parseRequest(id);
        if (request === undefined) return null;
        const loaded = session.load({ ...request, file: resolve(request.file) });
        if (isServing) {
          devGraph?.record(id, loaded.inputs);
          const errors = session.writeOutDir([request.file]);
          if (errors.length > 0) this.warn(toRollupLog(errors));
          return toRollupModule(this, loaded);
        }
        watchInputs(this, loaded, watch.sentinel);
        if (name === NAME) return toRollupModule(this, loaded, session);
        // Vite keeps a worker's bundle across rebuilds.
        session.retained.add(request.file);
        return toRollupModule(this, loaded);
      },
    },
  });

  return {
    ...modules(NAME),

    config(config, { command }) {
      isServing = command === "serve";
      const root = resolve(config.root ?? "");
      session = new BundlerSession(root, options);
      const runtime = findRuntime(root)?.specifier;
      const dependencies = packagesWithSchemas(root);
      return {
        worker: { plugins: () => [modules(`${NAME}:worker`)] },
        optimizeDeps: {
          // The scanner does not look into schemas, and finding the runtime late reloads the page.
          include: runtime ? [runtime, `${runtime}/wkt`] : [],
          // Vite's cache of pre-bundled code is keyed by the names of these plugins.
          rolldownOptions: {
            plugins: [modules(`${NAME}:dependencies:${session.fingerprint}`)],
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
      const watcher = watchDeclarations(session, (text) => server.config.logger.warn(text));
      devGraph = graph;
      closers.set(server.environments.client, async () => {
        graph.close();
        await watcher?.close();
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
      const { logger } = this.environment;
      if (this.meta.watchMode) watch.begin(session, (text) => logger.warn(text));
    },

    async buildEnd() {
      // In a dev server, this hook means that it is closing.
      if (isServing) await closers.get(this.environment)?.();
      else for (const warning of session.unbundled()) this.warn(toRollupLog([warning]));
    },

    generateBundle(output) {
      emitAssets(this, session, output);
    },

    closeWatcher: () => watch.close(),
  };
}

export { adtproto as "module.exports" };
