import { basename, dirname, resolve } from "node:path";
import {
  type Builder,
  type BuildResult,
  causeOf,
  type Diagnostic,
  Poller,
  problem,
  realPath,
  type Selection,
} from "@adtproto/project";
import { FSWatcher } from "chokidar";
import { Batcher } from "./batcher.ts";
import { hasRelevantName, ignoreOutside } from "./filter.ts";

export interface WatchResult extends BuildResult {
  readonly milliseconds: number;
}

export interface WatcherOptions {
  readonly onBuild?: ((result: WatchResult) => void) | undefined;
  /** Keep the process alive. */
  readonly persistent: boolean;
}

/**
 * Feeds a builder the changes on disk. chokidar covers the folders where schemas are searched for.
 * The few paths outside them, which may not even have a folder yet, are polled.
 */
export class Watcher {
  /** The first build, after which no change is missed. */
  readonly ready: Promise<WatchResult>;
  readonly #builder: Builder;
  readonly #options: WatcherOptions;
  readonly #batcher = new Batcher((paths) => this.#enqueue(paths));
  readonly #poller: Poller;
  readonly #problems: Diagnostic[] = [];
  #selection: Selection | undefined;
  #tree: FSWatcher | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #isClosed = false;

  constructor(builder: Builder, options: WatcherOptions) {
    this.#builder = builder;
    this.#options = options;
    this.#poller = new Poller((path) => this.#notice(path), options);
    builder.observer = {
      need: (path, stamp) =>
        this.#isInTree(path) ? this.#poller.delete(path) : this.#poller.set(path, stamp),
      release: (path) => this.#poller.delete(path),
    };
    this.ready = this.#enqueue(undefined);
  }

  /** A build runs in one go, so closing never interrupts one. */
  async close(): Promise<void> {
    this.#isClosed = true;
    this.#builder.observer = undefined;
    this.#batcher.cancel();
    this.#poller.close();
    await this.#queue;
    await this.#tree?.close();
  }

  #notice(path: string): void {
    if (!this.#isClosed && this.#builder.concerns(path)) this.#batcher.add(path);
  }

  #enqueue(changed: string[] | undefined): Promise<WatchResult> {
    const result = this.#queue.then(() => this.#cycle(changed));
    // A listener's exception must not stop later builds, nor go unseen: the copy rejects with it.
    this.#queue = result.catch(() => {});
    return result.then((value) => value);
  }

  async #cycle(changed: string[] | undefined): Promise<WatchResult> {
    const selection = this.#builder.select(changed ?? []);
    const isFull = changed === undefined || selection !== this.#selection;
    // Watch first and build second, so that nothing falls between the two.
    if (selection && selection !== this.#selection) await this.#watchTree(selection);
    if (this.#isClosed) {
      return {
        schemas: [],
        written: [],
        removed: [],
        diagnostics: [],
        failing: [],
        milliseconds: 0,
      };
    }

    const start = performance.now();
    const built = this.#builder.build(isFull ? undefined : changed);
    const diagnostics = [...this.#problems.splice(0), ...built.diagnostics];
    const result = { ...built, diagnostics, milliseconds: performance.now() - start };
    if (isFull || built.schemas.length > 0 || diagnostics.length > 0)
      this.#options.onBuild?.(result);
    return result;
  }

  async #watchTree(selection: Selection): Promise<void> {
    await this.#tree?.close();
    this.#selection = selection;
    if (selection.bases.length === 0 || this.#isClosed) return;
    const tree = new FSWatcher({
      persistent: this.#options.persistent,
      ignoreInitial: true,
      followSymlinks: false,
      // The builder looks at the disk, so it needs no help in telling a save from a deletion.
      atomic: false,
      ignorePermissionErrors: true,
      ignored: ignoreOutside(selection),
    });
    this.#tree = tree;
    tree.on("all", (_event, path) => this.#notice(resolve(path)));
    tree.on(
      "raw",
      (_event, name) => name?.endsWith(".adt") && this.#batcher.expect(basename(name)),
    );
    tree.on("error", (thrown) => {
      const { path = this.#builder.loader.folder } = thrown as NodeJS.ErrnoException;
      this.#problems.push(
        problem("watch-failed", path, `cannot watch this path: ${causeOf(thrown)}`),
      );
      if (!this.#isClosed) this.#batcher.add(path);
    });
    await new Promise<void>((ready) => tree.once("ready", ready).add(selection.bases));
  }

  #isInTree(path: string): boolean {
    const folder = dirname(path);
    return (
      hasRelevantName(path) &&
      this.#selection?.enters(folder) === true &&
      realPath(folder) === folder
    );
  }
}
