import { type BundlerSession, Sentinel } from "@adtproto/project/internal";
import { type Watcher, watchDeclarations } from "@adtproto/watch/internal";

/** The parts of Rollup's and Rolldown's `watch` option that ask for polling. */
interface WatchOption {
  chokidar?: { usePolling?: boolean; interval?: number };
  watcher?: { usePolling?: boolean; pollInterval?: number };
}

/** What the plugin keeps open in watch mode, for all the bundles that share it. */
export class WatchMode {
  /** One for each bundle, since a rebuild resets the inputs that its sentinel tracks. */
  readonly #sentinels = new Map<string, Sentinel>();
  #watcher: Watcher | undefined;
  #poll: boolean | number = false;

  /** Where the bundler has to poll, there are no file events for the declarations either. */
  configure(watch: WatchOption | false | undefined): void {
    const { chokidar, watcher } = watch || {};
    if (chokidar?.usePolling) this.#poll = chokidar.interval ?? true;
    if (watcher?.usePolling) this.#poll = watcher.pollInterval ?? true;
  }

  /** For each `buildStart`. Returns the sentinel that tracks this bundle's inputs. */
  begin(session: BundlerSession, bundle: string): Sentinel {
    this.#watcher ??= watchDeclarations(session, console.warn, { poll: this.#poll });
    const sentinel = this.#sentinels.get(bundle) ?? new Sentinel();
    this.#sentinels.set(bundle, sentinel);
    sentinel.reset();
    return sentinel;
  }

  async close(): Promise<void> {
    const watcher = this.#watcher;
    this.#watcher = undefined;
    for (const sentinel of this.#sentinels.values()) sentinel.close();
    this.#sentinels.clear();
    await watcher?.close();
  }
}
