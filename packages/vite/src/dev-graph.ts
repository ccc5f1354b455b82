import { resolve } from "node:path";
import {
  DependencyGraph,
  isWithin,
  Poller,
  parseRequest,
  type Stamp,
} from "@adtproto/project/internal";
import type { DevEnvironment, EnvironmentModuleNode, ViteDevServer } from "vite";

/**
 * Which files each schema module of the dev server was made from. Vite's own `addWatchFile` only
 * takes effect once a load has succeeded, so it never recovers from an error at the start.
 */
export class DevGraph {
  readonly #server: ViteDevServer;
  readonly #graph = new DependencyGraph();
  readonly #poller: Poller;

  constructor(server: ViteDevServer) {
    this.#server = server;
    // Vite's watcher skips node_modules, and misses a file whose folder is new or was replaced.
    this.#poller = new Poller((path) => server.watcher.emit("change", path), {
      waitsOneRound: true,
    });
    const { server: options, experimental } = server.config;
    if (options.hmr === false || experimental.bundledDev) this.#forwardChanges();
  }

  record(id: string, inputs: Map<string, Stamp>): void {
    for (const unused of this.#graph.set(id, [...inputs.keys()])) this.#poller.delete(unused);
    for (const [path, stamp] of inputs) {
      this.#poller.set(path, stamp);
      if (stamp !== undefined && !isWithin(resolve(this.#server.config.root), path))
        this.#server.watcher.add(path);
    }
  }

  /** Invalidates the modules that were made from a changed file, and returns them. */
  invalidate(file: string, environment: DevEnvironment): EnvironmentModuleNode[] {
    const path = resolve(file);
    this.#poller.delete(path);
    const modules = this.#graph
      .dependentsOf(path)
      .flatMap((id) => environment.moduleGraph.getModuleById(id) ?? []);
    for (const module of modules) environment.moduleGraph.invalidateModule(module);
    return modules;
  }

  /**
   * Without hot updates, as under Vitest or on the server beside `bundledDev`, nobody calls
   * `invalidate`. So a change to an input is passed on as a change to each schema made from it.
   */
  #forwardChanges(): void {
    const { watcher } = this.#server;
    let isForwarding = false;
    const forward = (file: string): void => {
      if (isForwarding) return;
      const path = resolve(file);
      this.#poller.delete(path);
      const schemas = this.#graph.dependentsOf(path).flatMap((id) => parseRequest(id)?.file ?? []);
      isForwarding = true;
      for (const schema of new Set(schemas))
        if (resolve(schema) !== path) watcher.emit("change", schema);
      isForwarding = false;
    };
    for (const event of ["add", "change", "unlink"] as const) watcher.on(event, forward);
  }

  close(): void {
    this.#poller.close();
  }
}
