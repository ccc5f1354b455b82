import type { Stats } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import {
  isSchemaName,
  Poller,
  realPath,
  type Selection,
  type Stamp,
  stat,
} from "@adtproto/project/internal";
import { FSWatcher } from "chokidar";

/**
 * Linux queues 16,384 events by default, drops the rest, and Node does not say so. Our own writes
 * in a large build are enough. After this many in a row, some may have been lost.
 */
const FLOOD_EVENTS = 8192;

export interface FolderWatcherOptions {
  /** Keep the process alive. */
  readonly persistent: boolean;
  /** Poll every so many milliseconds. Without it, the system's events are used. */
  readonly interval: number | undefined;
}

export interface FolderListener {
  changed(path: string): void;
  /** A raw event names this schema. It comes before `changed`, which may not follow. */
  aboutToChange(name: string): void;
  /** Changes may have been missed, new folders too, so this watcher must be replaced. */
  eventsLost(): void;
  failed(error: NodeJS.ErrnoException): void;
}

/** Watches the folders in which a selection looks for schemas. */
export class FolderWatcher {
  readonly selection: Selection;
  readonly ready: Promise<void>;
  readonly #watcher: FSWatcher;
  readonly #bases: Poller;

  constructor(
    selection: Selection,
    { persistent, interval }: FolderWatcherOptions,
    listener: FolderListener,
  ) {
    this.selection = selection;
    this.#watcher = new FSWatcher({
      persistent,
      ...(interval !== undefined && { backend: "polling", pollingInterval: interval }),
      ignoreInitial: true,
      followSymlinks: false,
      // The builder looks at the disk, so it needs no help in telling a save from a deletion.
      atomic: false,
      ignorePermissionErrors: true,
      ignored: ignoreOutside(selection),
    });
    // chokidar does not always follow when one of its own roots is moved, or made anew.
    this.#bases = new Poller(() => listener.eventsLost(), { stampOf: identityOf });
    for (const base of selection.bases) this.#bases.set(base, identityOf(stat(base)));

    let events = 0;
    let lastEvent = 0;
    this.#watcher
      .on("all", (_event, path) => listener.changed(resolve(path)))
      .on("error", (error) => listener.failed(error as NodeJS.ErrnoException))
      .on("raw", (_event, name) => {
        if (name && isSchemaName(name)) listener.aboutToChange(basename(name));
        // Polling has no queue to overflow.
        if (interval !== undefined) return;
        // A pause means that the queue was empty.
        if (performance.now() - lastEvent > 1000) events = 0;
        lastEvent = performance.now();
        if (++events === FLOOD_EVENTS) listener.eventsLost();
      });
    this.ready = new Promise((ready) => {
      if (selection.bases.length === 0) ready();
      else this.#watcher.once("ready", ready).add(selection.bases);
    });
  }

  /** Whether this watcher would report a change to the file. If not, the file has to be polled. */
  covers(path: string): boolean {
    const folder = dirname(path);
    return hasRelevantName(path) && this.selection.enters(folder) && realPath(folder) === folder;
  }

  close(): Promise<void> {
    this.#bases.close();
    return this.#watcher.close();
  }
}

/** A new folder often gets the inode of the one that it replaces. */
function identityOf(stats: Stats | undefined): Stamp {
  return stats && `${stats.ino} ${stats.birthtimeMs}`;
}

/** Whether it may be a schema, an artifact, or a file that says which schemas there are. */
function hasRelevantName(path: string): boolean {
  return /\.(adt|proto)(\.(js|d\.ts|ts|proto|h|cc|binpb))?$|^adtproto\.json$|^\.gitignore$/i.test(
    basename(path),
  );
}

/** chokidar's `ignored`, for all but the relevant files in the folders that a selection enters. */
function ignoreOutside(selection: Selection): (path: string, stats?: Stats) => boolean {
  const folders = new Set(selection.bases);
  return (spelling, known) => {
    const path = resolve(spelling);
    const stats = known ?? stat(path);
    if (stats?.isDirectory()) {
      if (selection.enters(path)) folders.add(path);
      return !folders.has(path);
    }
    // For each path that is gone before chokidar sees it, it reads the whole folder again. Every
    // atomic write leaves such a path, so without this a build would take quadratic time.
    return !hasRelevantName(path) && !(stats === undefined && folders.has(path));
  };
}
