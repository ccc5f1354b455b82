import { isAbsolute, join, relative, resolve } from "node:path";
import type { Config } from "../config/config.ts";
import { ancestors, isWithin, realPath, stat, toPosix } from "../files/paths.ts";

/** Links can loop. Linux gives up after as many. */
const MAX_HOPS = 40;

/** Maps paths between a baseline's folder, `past`, and the current folder, `present`. */
export interface Mirror {
  readonly past: string;
  readonly present: string;
  /**
   * From each symlink in the baseline to its target. The links are not created on disk, since
   * Windows and some file systems do not allow it.
   */
  readonly links: ReadonlyMap<string, string>;
}

type Paths = Pick<Config, "schemas" | "include">;

export function toPast({ past, present }: Mirror, path: string): string {
  const isPastAlready = isWithin(past, path) && !isWithin(past, present);
  return isWithin(present, path) && !isPastAlready ? join(past, relative(present, path)) : path;
}

export function toPresent({ past, present }: Mirror, path: string): string {
  return resolve(present, relative(past, path));
}

/** Resolves the symlinks in a path of the baseline, to files and to folders. */
export function followLinks({ links }: Mirror, start: string): string {
  let path = start;
  for (let hops = 0; hops < MAX_HOPS && links.size > 0; hops++) {
    const link = [...ancestors(path)].findLast((each) => links.has(each));
    if (link === undefined) break;
    path = join(links.get(link) ?? link, relative(link, path));
  }
  return path;
}

/** The current `schemas` and `include`, with their paths mapped into the baseline. */
export function pathsInPast(mirror: Mirror, { schemas, include }: Paths): Paths {
  const patterns = mapPatterns(schemas.patterns, (pattern) =>
    isAbsolute(pattern) ? toPast(mirror, realPath(pattern)) : pattern,
  );
  return followPaths(mirror, {
    schemas: { folder: toPast(mirror, schemas.folder), patterns },
    include: include.map((folder) => toPast(mirror, folder)),
  });
}

export function followPaths(mirror: Mirror, { schemas, include }: Paths): Paths {
  const folder = followLinks(mirror, schemas.folder);
  const patterns = mapPatterns(schemas.patterns, (pattern) => {
    const path = resolve(folder, pattern);
    // A link to a file is found by its own name, which its target need not have.
    const end = stat(path)?.isFile() ? path : followLinks(mirror, path);
    return end === path ? pattern : toPosix(relative(folder, end)) || ".";
  });
  return {
    schemas: { folder, patterns },
    include: include.map((root) => realPath(followLinks(mirror, root))),
  };
}

function mapPatterns(patterns: readonly string[], change: (pattern: string) => string): string[] {
  return patterns.map((each) =>
    each.startsWith("!") ? `!${change(each.slice(1))}` : change(each),
  );
}
