import type { Stats } from "node:fs";
import { basename, resolve } from "node:path";
import { type Selection, stat } from "@adtproto/project";

/** Whether it may be a schema, an artifact, or a file that says which schemas there are. */
export function hasRelevantName(path: string): boolean {
  return /\.adt(\.(js|d\.ts|ts|proto|h|cc))?$|^adtproto\.json$|^\.gitignore$/.test(basename(path));
}

/** chokidar's `ignored`, for all but the relevant files in the folders that a selection enters. */
export function ignoreOutside(selection: Selection): (path: string, stats?: Stats) => boolean {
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
