import { realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { relativeSpecifier } from "@adtproto/compiler/internal";

export function toPosix(path: string): string {
  return sep === "/" ? path : path.replaceAll(sep, "/");
}

/** The specifier by which the file `from` imports the file `to`. Both paths are absolute. */
export function specifierBetween(from: string, to: string): string {
  return relativeSpecifier(toPosix(from), toPosix(to));
}

/** Whether `path` is `folder` or lies below it. Both are absolute and normal. */
export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** Whether the way from `root` to `path` leads into a node_modules folder. */
export function isInstalled(root: string, path: string): boolean {
  return path.includes("node_modules") && relative(root, path).split(sep).includes("node_modules");
}

/** The folder and each one above it, the nearest first. */
export function* ancestors(start: string): Generator<string> {
  for (let folder = start; ; folder = dirname(folder)) {
    yield folder;
    if (folder === dirname(folder)) return;
  }
}

/** Resolves symbolic links, as far as the path exists. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path === dirname(path) ? path : join(realPath(dirname(path)), basename(path));
  }
}

/** Undefined for whatever reason the path cannot be seen. */
export function stat(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Changes whenever the file does. Undefined while there is none. */
export type Stamp = string | undefined;

export function stampOf(stats: Stats | undefined): Stamp {
  return stats && `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}
