import {
  type BundlerBuild,
  BundlerSession,
  emitAssets,
  type Options,
  type Request,
  type RollupModule,
  toRollupLog,
  toRollupModule,
  watchInputs,
} from "@adtproto/project/internal";
import { RollupWatch } from "@adtproto/watch/internal";
import type { Environment, Rollup } from "vite";
import { buildPolling } from "./polling.ts";
import { type Workers, workersOf } from "./workers.ts";

/**
 * `vite build` of one environment, with its rebuilds. Environments may share a plugin and run at
 * the same time, and each has its own watcher, so they share no state.
 */
export class EnvironmentBuild {
  readonly #session: BundlerSession;
  readonly #watch = new RollupWatch();
  readonly #workers: Workers;
  #build!: BundlerBuild;

  constructor(environment: Environment, options: Options) {
    this.#session = new BundlerSession(environment.config.root, options);
    this.#workers = workersOf(environment);
    this.#workers.watches.add(this.#watch);
  }

  begin(context: Rollup.PluginContext): void {
    const { environment, meta } = context;
    this.#build = this.#session.begin();
    if (!meta.watchMode) return;
    const warn = (text: string): void => environment.logger.warn(text);
    this.#watch.begin(this.#session, warn, buildPolling(environment.config.build));
    // Vite 6 does not watch what a worker imports, so only the sentinel tells of those schemas.
    if (this.#watch.sentinel) context.addWatchFile(this.#watch.sentinel.file);
  }

  load(context: Rollup.PluginContext, request: Request): RollupModule {
    const loaded = this.#build.load(request);
    watchInputs(context, loaded, this.#watch.sentinel);
    return toRollupModule(context, loaded, this.#build);
  }

  end(context: Rollup.PluginContext): void {
    for (const file of this.#workers.covered) this.#build.covered.add(file);
    for (const warning of this.#build.unbundled()) context.warn(toRollupLog([warning]));
  }

  emit(
    context: Rollup.PluginContext,
    output: Rollup.NormalizedOutputOptions,
    bundle: Rollup.OutputBundle,
    isWrite: boolean,
  ): void {
    for (const file of this.#workers.schemasIn(context, bundle)) this.#build.imported.add(file);
    emitAssets(context, this.#build, output, isWrite);
  }

  close(): Promise<void> {
    return this.#watch.close();
  }
}
