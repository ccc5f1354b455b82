import type { Stats } from "node:fs";
import { type Stamp, stampOf, stat } from "./paths.ts";

const MIN_PAUSE_MS = 200;
/** A long round is followed by a pause this many times as long, which bounds the load. */
const PAUSE_FACTOR = 30;

export interface PollerOptions {
  /**
   * Report a change only if it is still there in the next round, and nobody has `set` the path
   * since. This lets another watcher report it first.
   */
  readonly waitsOneRound?: boolean;
  /** What counts as the path's state. The default is `stampOf`. */
  readonly stampOf?: (stats: Stats | undefined) => Stamp;
  /** Keep the process alive. */
  readonly persistent?: boolean;
}

/** Notices what file watchers miss: a path whose folder does not exist yet, or was replaced. */
export class Poller {
  readonly #stamps = new Map<string, Stamp>();
  readonly #onChange: (path: string, before: Stamp) => void;
  readonly #options: PollerOptions;
  #pending = new Set<string>();
  #timer: NodeJS.Timeout | undefined;

  constructor(onChange: (path: string, before: Stamp) => void, options: PollerOptions = {}) {
    this.#onChange = onChange;
    this.#options = options;
    this.#schedule(0);
  }

  /** `stamp` is the state that the caller has seen. */
  set(path: string, stamp: Stamp): void {
    this.#stamps.set(path, stamp);
    this.#pending.delete(path);
  }

  delete(path: string): void {
    this.#stamps.delete(path);
  }

  clear(): void {
    this.#stamps.clear();
  }

  close(): void {
    clearTimeout(this.#timer);
  }

  #schedule(lastRoundMs: number): void {
    this.#timer = setTimeout(
      () => this.#poll(),
      Math.max(MIN_PAUSE_MS, PAUSE_FACTOR * lastRoundMs),
    );
    if (!this.#options.persistent) this.#timer.unref();
  }

  #poll(): void {
    const start = performance.now();
    const changes = [...this.#stamps]
      .map(([path, before]) => ({
        path,
        before,
        now: (this.#options.stampOf ?? stampOf)(stat(path)),
      }))
      .filter(({ before, now }) => before !== now);
    this.#schedule(performance.now() - start);

    const pending = this.#pending;
    this.#pending = new Set();
    for (const { path, before, now } of changes) {
      if (this.#options.waitsOneRound && !pending.has(path)) {
        this.#pending.add(path);
      } else {
        this.#stamps.set(path, now);
        this.#onChange(path, before);
      }
    }
  }
}
