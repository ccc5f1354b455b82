import { resolve } from "node:path";
import {
  BundlerSession,
  checkOptions,
  formatDiagnostic,
  type Options,
  toRollupModule,
} from "@adtproto/project/internal";
import type { ConfigPluginContext, DevEnvironment, Environment, Plugin } from "vite";
import { optimizerOptions } from "./dependencies.ts";
import { DevWatch, isBundled, loadInDev } from "./dev-watch.ts";
import { EnvironmentBuild } from "./environment-build.ts";
import { FileAccess } from "./file-access.ts";
import { packagesWithSchemas } from "./packages-with-schemas.ts";
import { schemaHooks } from "./schema-hooks.ts";
import { checkEnvironmentApi, checkViteVersion } from "./vite-version.ts";
import { workerPlugin } from "./workers.ts";

export type { Options };

/** Lets Vite import .adt and .proto schemas: in the page, in workers, in SSR and under Vitest. */
export default function adtproto(options: Options = {}): Plugin {
  checkOptions(options);
  /** The session of the dev server and of workers. Each environment of `vite build` has its own. */
  let session: BundlerSession;
  let optimizer: "rolldown" | "esbuild";
  let noExternal: string[];
  let devWatch: DevWatch | undefined;
  const access = new FileAccess();
  const builds = new WeakMap<Environment, EnvironmentBuild>();

  const hooks = schemaHooks({
    onResolved({ environment }, id, importer) {
      if (servesFiles(environment)) access.recordImport(environment, id, importer);
    },
    async load(context, request, id) {
      const { environment } = context;
      const build = builds.get(environment);
      if (build) return build.load(context, request);
      if (servesFiles(environment)) await access.check(environment, request.file);
      const loaded = loadInDev(session, request);
      devWatch?.watch(context, id, loaded);
      return toRollupModule(context, loaded);
    },
  });

  return {
    name: "adtproto",
    ...hooks,

    // Before Vite 7, this hook has no `this`.
    async config(this: ConfigPluginContext | undefined, config, { command }) {
      await checkViteVersion(this?.meta?.viteVersion);
      optimizer = this?.meta?.rolldownVersion ? "rolldown" : "esbuild";
      const root = resolve(config.root ?? "");
      session = new BundlerSession(root, options);
      noExternal = packagesWithSchemas(root);
      // Vite bundles workers without the user's plugins.
      const forWorker = (): Plugin =>
        command === "build" ? workerPlugin(session) : { name: "adtproto:worker", ...hooks };
      return { worker: { plugins: () => [forWorker()] } };
    },

    configEnvironment(name, config) {
      const consumer = config.consumer ?? (name === "client" ? "client" : "server");
      const externalizes = consumer === "server" && config.resolve?.noExternal !== true;
      return {
        optimizeDeps: optimizerOptions(session, optimizer, { ...config, consumer }),
        ...(externalizes && { resolve: { noExternal } }),
      };
    },

    configResolved: checkEnvironmentApi,

    configureServer(server) {
      for (const warning of session.begin().unbundled())
        server.config.logger.warn(formatDiagnostic(warning));
      if (server.config.server.watch !== null) devWatch = new DevWatch(server, session);
    },

    hotUpdate({ file, modules: known }) {
      const ours = devWatch?.graph.invalidate(file, this.environment) ?? [];
      if (ours.length === 0) return undefined;
      // Vite sends no update for a module that has never loaded, and the overlay would stay.
      if (ours.some((module) => module.isSelfAccepting === undefined)) {
        this.environment.hot.send({ type: "full-reload" });
      }
      return [...new Set([...known, ...ours])];
    },

    watchChange(file) {
      if (isBundled(this.environment)) devWatch?.onChange(file);
    },

    buildStart() {
      const { environment } = this;
      if (environment.config.command !== "build") return;
      const build = builds.get(environment) ?? new EnvironmentBuild(environment, options);
      builds.set(environment, build);
      build.begin(this);
    },

    buildEnd() {
      builds.get(this.environment)?.end(this);
    },

    generateBundle: {
      // Vite first adds the workers' files, and drops every asset from a server's bundle.
      order: "post",
      handler(output, bundle, isWrite) {
        builds.get(this.environment)?.emit(this, output, bundle, isWrite);
      },
    },

    async closeWatcher() {
      await builds.get(this.environment)?.close();
    },
  };
}

export { adtproto as "module.exports" };

/** Whether a browser can ask this environment for any module by its path. */
function servesFiles(environment: Environment): environment is DevEnvironment {
  return (
    environment.mode === "dev" &&
    environment.config.consumer === "client" &&
    !isBundled(environment)
  );
}
