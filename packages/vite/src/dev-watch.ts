import {
  type BundlerSession,
  type Loaded,
  type Request,
  Sentinel,
  watchInputs,
} from "@adtproto/project/internal";
import { type Watcher, watchDeclarations } from "@adtproto/watch/internal";
import type { Environment, Rollup, ViteDevServer } from "vite";
import { DevGraph } from "./dev-graph.ts";
import { serverPolling } from "./polling.ts";

/** Makes a dev server's modules and the declarations follow edits, until the server closes. */
export class DevWatch {
  readonly graph: DevGraph;
  readonly #declarations: Watcher | undefined;
  /** Only for `bundledDev`, where Rolldown watches and Vite has no module graph. */
  #sentinel: Sentinel | undefined;

  constructor(server: ViteDevServer, session: BundlerSession) {
    this.graph = new DevGraph(server);
    const warn = (text: string): void => server.config.logger.warn(text);
    this.#declarations = watchDeclarations(session, warn, serverPolling(server));

    // No hook signals the server's end in every version: under `bundledDev`, `buildEnd` ends one
    // build.
    const { client } = server.environments;
    const closeClient = client.close.bind(client);
    client.close = async () => {
      await closeClient();
      await this.#close();
    };
  }

  watch(context: Rollup.PluginContext, id: string, loaded: Loaded): void {
    if (isBundled(context.environment)) {
      this.#sentinel ??= new Sentinel();
      watchInputs(context, loaded, this.#sentinel);
    } else {
      this.graph.record(id, loaded.inputs);
    }
  }

  /** Rolldown has seen this change, and will load the modules that it concerns. */
  onChange(file: string): void {
    this.#sentinel?.reset([file]);
  }

  async #close(): Promise<void> {
    this.graph.close();
    this.#sentinel?.close();
    await this.#declarations?.close();
  }
}

/**
 * Whether Rolldown bundles this environment in dev. Vite 8.0 sets `isBundled` on all environments
 * once it bundles the client, so that flag counts for the client only.
 */
export function isBundled(environment: Environment): boolean {
  const isClient = environment.name === "client";
  return (
    Boolean(environment.mode === "dev" && environment.bundledDev) ||
    (isClient && environment.config.isBundled === true)
  );
}

/** A dev server has no output, so it writes to `outDir` as it loads. */
export function loadInDev(session: BundlerSession, request: Request): Loaded {
  const loaded = session.load(request);
  return { ...loaded, warnings: [...loaded.warnings, ...session.writeOutDir([request.file])] };
}
