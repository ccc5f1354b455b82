import {
  type Builder,
  type BuildResult,
  causeOf,
  type Diagnostic,
  Poller,
  problem,
  type Selection,
} from "@adtproto/project/internal";
import { Batcher } from "./batcher.ts";
import { FolderWatcher } from "./folder-watcher.ts";

export interface WatchResult extends BuildResult {
  readonly milliseconds: number;
}

export interface PollOptions {
  /**
   * Look for changes at intervals, for a file system that sends no events, such as some network
   * and container mounts. A number is the interval in milliseconds, and `true` means 250.
   */
  readonly poll?: boolean | number | undefined;
}

export interface WatcherOptions extends PollOptions {
  readonly onBuild?: ((result: WatchResult) => void) | undefined;
  /** Keep the process alive. */
  readonly persistent: boolean;
}

const DEFAULT_INTERVAL_MS = 250;
/** Node runs a timer with a longer delay at once. */
const MAX_INTERVAL_MS = 2 ** 31 - 1;

/** The system has no more watches, or no more file descriptors, to give. */
const LIMIT_CODES = new Set<string | undefined>(["ENOSPC", "EMFILE", "ENFILE"]);

const EMPTY_RESULT: WatchResult = {
  schemas: [],
  written: [],
  removed: [],
  diagnostics: [],
  failing: [],
  milliseconds: 0,
};

/**
 * Feeds a builder the changes on disk. chokidar covers the folders where schemas are searched for.
 * The few paths outside them, which may not even have a folder yet, are polled.
 */
export class Watcher {
  /** The first build, after which no change is missed. */
  readonly ready: Promise<WatchResult>;
  readonly #builder: Builder;
  readonly #options: WatcherOptions;
  readonly #batcher = new Batcher((paths) => this.#enqueue(() => this.#build(paths)));
  readonly #poller: Poller;
  readonly #problems: Diagnostic[] = [];
  #folders: FolderWatcher | undefined;
  /** Undefined while the system's events are used. */
  #interval: number | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #isClosed = false;

  constructor(builder: Builder, options: WatcherOptions) {
    this.#builder = builder;
    this.#options = options;
    const { poll } = options;
    if (poll)
      this.#interval =
        poll === true ? DEFAULT_INTERVAL_MS : Math.min(Math.max(poll, 1), MAX_INTERVAL_MS);
    this.#poller = new Poller((path) => this.#onChange(path), options);
    builder.observer = {
      track: (path, stamp, isUnreadable) =>
        !isUnreadable && this.#folders?.covers(path)
          ? this.#poller.delete(path)
          : this.#poller.set(path, stamp),
      untrack: (path) => this.#poller.delete(path),
    };
    this.ready = this.#enqueue(() => this.#build(undefined));
  }

  /** A build runs in one go, so closing never interrupts one. */
  async close(): Promise<void> {
    this.#isClosed = true;
    this.#builder.observer = undefined;
    this.#batcher.cancel();
    this.#poller.close();
    await this.#queue;
    await this.#folders?.close();
  }

  #onChange(path: string): void {
    if (!this.#isClosed && this.#builder.isAffectedBy(path)) this.#batcher.add(path);
  }

  #enqueue<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = this.#queue.then(task);
    // A listener's exception must not stop later builds, so the queue swallows it. The promise
    // returned is a new one without a handler, so that the exception is still reported.
    this.#queue = result.catch(() => {});
    return result.then((value) => value);
  }

  async #build(changed: string[] | undefined): Promise<WatchResult> {
    const selection = this.#builder.updateSelection(changed ?? []);
    const isNew = selection !== this.#folders?.selection;
    // Watch before building, so that no change in between is missed.
    if (selection && isNew) await this.#watch(selection);
    if (this.#isClosed) return EMPTY_RESULT;

    const isFull = changed === undefined || isNew;
    const start = performance.now();
    const built = this.#builder.build(isFull ? undefined : changed);
    const diagnostics = [...this.#problems.splice(0), ...built.diagnostics];
    const result = { ...built, diagnostics, milliseconds: performance.now() - start };
    if (isFull || built.schemas.length > 0 || diagnostics.length > 0)
      this.#options.onBuild?.(result);
    return result;
  }

  async #watch(selection: Selection): Promise<void> {
    await this.#folders?.close();
    if (this.#isClosed) return;
    const options = { persistent: this.#options.persistent, interval: this.#interval };
    this.#folders = new FolderWatcher(selection, options, {
      changed: (path) => this.#onChange(path),
      aboutToChange: (name) => this.#batcher.expect(name),
      eventsLost: () => this.#enqueue(() => this.#catchUp()),
      failed: (error) => {
        if (options.interval === undefined && LIMIT_CODES.has(error.code)) {
          this.#fallBackToPolling(error);
        } else {
          const { path = this.#builder.loader.folder } = error;
          this.#report(problem("watch-failed", path, `cannot watch this path: ${causeOf(error)}`));
        }
      },
    });
    await this.#folders.ready;
  }

  /**
   * Switches to polling. It acts once, though chokidar reports each folder that it could not watch.
   */
  #fallBackToPolling({ code }: NodeJS.ErrnoException): void {
    if (this.#interval !== undefined) return;
    this.#interval = DEFAULT_INTERVAL_MS;
    this.#enqueue(() => this.#catchUp());
    const message = `the system cannot watch more files (${code}), so the schemas are polled`;
    this.#report({
      ...problem("watch-failed", this.#builder.loader.folder, message),
      severity: "warning",
      help:
        code === "ENOSPC"
          ? "Polling is slower. Raise fs.inotify.max_user_watches."
          : "Polling is slower. Raise ulimit -n, and on Linux fs.inotify.max_user_instances.",
    });
  }

  /** Diagnostics reach the listener with a build, so this asks for one. */
  #report(diagnostic: Diagnostic): void {
    if (this.#isClosed) return;
    this.#problems.push(diagnostic);
    this.#batcher.add(diagnostic.source.id);
  }

  async #catchUp(): Promise<void> {
    if (this.#folders) await this.#watch(this.#folders.selection);
    for (const path of this.#builder.findChanges()) this.#onChange(path);
  }
}
