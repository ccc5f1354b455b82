// Above its cache on disk, Jest keeps transformed files in memory, by their modification time
// alone. With `--watch --runInBand` that memory outlives an edit of an imported schema. Workers are
// started anew for each run, and are not given these flags.

import { statSync, utimesSync } from "node:fs";

const OUTLIVES_EDITS = process.argv.some((flag) => /^--watch(-?all)?(=true)?$/i.test(flag));

const entries = new Map<string, { modified: number | undefined; isCurrent(): boolean }>();

/** Records that Jest is about to cache this schema's module in memory. */
export function recordCached(file: string, isCurrent: () => boolean): void {
  if (OUTLIVES_EDITS) entries.set(file, { modified: modifiedAt(file), isCurrent });
}

/** Gives each schema whose module is stale a new modification time, the only way to evict it. */
export function evictStale(): void {
  for (const [file, { modified, isCurrent }] of entries) {
    const isKept = modifiedAt(file) === modified;
    if (isKept && isCurrent()) continue;
    if (isKept) utimesSync(file, new Date(), new Date());
    entries.delete(file);
  }
}

function modifiedAt(file: string): number | undefined {
  return statSync(file, { throwIfNoEntry: false })?.mtimeMs;
}
