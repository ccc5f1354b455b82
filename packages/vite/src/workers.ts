import { type BundlerSession, toRollupModule, watchInputs } from "@adtproto/project/internal";
import type { RollupWatch } from "@adtproto/watch/internal";
import type { Environment, InlineConfig, Plugin, Rollup } from "vite";
import { schemaHooks } from "./schema-hooks.ts";

interface Worker {
  /** Its names in the output, which may differ between environments. Unused if it is inline. */
  readonly fileNames: string[];
  readonly schemas: string[];
}

/**
 * The schemas in the web workers of one app. Vite bundles a worker apart, without saying for
 * which environment, and may reuse the result in another one or in a rebuild.
 */
export class Workers {
  /** The watch state of each build that may use these workers. */
  readonly watches = new Set<RollupWatch>();
  /** The files whose diagnostics the workers' own builds report. */
  readonly covered = new Set<string>();
  readonly #byEntry = new Map<string, Worker>();

  record(entry: string, fileName: string, schemas: string[]): void {
    const fileNames = [...new Set(this.#byEntry.get(entry)?.fileNames).add(fileName)];
    this.#byEntry.set(entry, { fileNames, schemas });
  }

  /** The schemas of the workers that a bundle holds, as files or inline. */
  schemasIn(context: Rollup.PluginContext, bundle: Rollup.OutputBundle): string[] {
    if (this.#byEntry.size === 0) return [];
    const importedAsWorker = new Set(
      [...context.getModuleIds()].map((id) => /^(.*)\?(.*&)?(shared)?worker\b/.exec(id)?.[1]),
    );
    return [...this.#byEntry]
      .filter(
        ([entry, { fileNames }]) =>
          importedAsWorker.has(entry) || fileNames.some((name) => name in bundle),
      )
      .flatMap(([, { schemas }]) => schemas);
  }
}

/**
 * With `builder.sharedPlugins`, a build and its workers may have different instances of the plugin
 * and different resolved configs. The inline config is what they all have in common.
 */
const workersByConfig = new WeakMap<InlineConfig, Workers>();

export function workersOf(environment: Environment): Workers {
  const config = environment.config.inlineConfig;
  const workers = workersByConfig.get(config) ?? new Workers();
  workersByConfig.set(config, workers);
  return workers;
}

/** For the build of one worker. */
export function workerPlugin(session: BundlerSession): Plugin {
  const imported = new Set<string>();
  return {
    name: "adtproto:worker",
    ...schemaHooks({
      load(context, request) {
        const { watches, covered } = workersOf(context.environment);
        const loaded = session.load(request);
        imported.add(request.file);
        for (const file of loaded.inputs.keys()) covered.add(file);
        for (const { sentinel } of watches) watchInputs(context, loaded, sentinel);
        return toRollupModule(context, loaded);
      },
    }),
    generateBundle: {
      // By now Vite has added the files of this worker's own workers.
      order: "post",
      handler(_output, bundle) {
        const workers = workersOf(this.environment);
        const schemas = [...imported, ...workers.schemasIn(this, bundle)];
        for (const chunk of Object.values(bundle))
          if (chunk.type === "chunk" && chunk.isEntry && chunk.facadeModuleId)
            workers.record(chunk.facadeModuleId, chunk.fileName, schemas);
      },
    },
  };
}
