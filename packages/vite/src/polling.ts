import type { BuildOptions, ViteDevServer } from "vite";

/** chokidar calls it `interval`, and Rolldown's watcher `pollInterval`. */
interface WatcherOptions {
  readonly usePolling?: boolean | undefined;
  readonly interval?: number | undefined;
  readonly pollInterval?: number | undefined;
}

type Polling = { poll: boolean | number };

/** Reads the watcher's own options, which combine `server.watch` and CHOKIDAR_USEPOLLING. */
export function serverPolling({ watcher }: ViteDevServer): Polling {
  const options: WatcherOptions & { watcher?: WatcherOptions } = watcher.options;
  return firstPolling(options.watcher, options);
}

export function buildPolling({ watch }: BuildOptions): Polling {
  const options: { watcher?: WatcherOptions; chokidar?: WatcherOptions } = watch ?? {};
  return firstPolling(options.watcher, options.chokidar);
}

function firstPolling(...candidates: (WatcherOptions | undefined)[]): Polling {
  const options = candidates.find((each) => each?.usePolling);
  return { poll: options ? (options.pollInterval ?? options.interval ?? true) : false };
}
