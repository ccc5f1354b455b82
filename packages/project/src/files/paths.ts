import { realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, parse, relative, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { relativeSpecifier } from "@adtproto/compiler/internal";

export function toPosix(path: string): string {
  return sep === "/" ? path : path.replaceAll(sep, "/");
}

/**
 * A path that a user wrote, with `/`, and its Unicode normal forms NFC and NFD. macOS may store an
 * accented name in another form than the one that was typed.
 */
export function spellingsOf(written: string): string[] {
  const path = written.replaceAll("\\", "/");
  return [...new Set([path, path.normalize("NFC"), path.normalize("NFD")])];
}

/**
 * The specifier by which the file `from` imports the file `to`. Both paths are absolute, and `from`
 * may be spelled as a host has it: through a link or a mapped drive, or in another case. The result
 * is relative, unless `to` is on another drive.
 */
export function specifierBetween(from: string, to: string): string {
  const folder = dirname(from);
  const realFolder = realPath(folder);
  if (realFolder !== folder) {
    // This keeps the host's spelling, so that the host does not load `to` under a second name.
    const specifier = spellSpecifier(join(realFolder, basename(from)), to);
    if (!isAbsolute(specifier) && realPath(resolve(folder, specifier)) === to) return specifier;
  }
  return spellSpecifier(from, to);
}

function spellSpecifier(from: string, to: string): string {
  const [fromRoot, toRoot] = [parse(from).root, parse(to).root];
  const rest = toPosix(to.slice(toRoot.length));
  if (toPosix(fromRoot).toLowerCase() === toPosix(toRoot).toLowerCase())
    return relativeSpecifier(toPosix(from.slice(fromRoot.length)), rest);
  // A network share keeps its backslashes, since bundlers take `//server` for a URL.
  return (toRoot.startsWith("\\") ? toRoot : toPosix(toRoot)) + rest;
}

/**
 * A specifier for an ES module that no bundler sees. Node and browsers read it as a URL, where
 * bundlers, TypeScript and `require` read a path.
 */
export function specifierAsUrl(specifier: string): string {
  return isAbsolute(specifier)
    ? pathToFileURL(specifier).href
    : specifier.replace(/[%?#\t\n\r]/g, encodeURIComponent);
}

/**
 * Whether `path` is `folder` or lies below it. It compares their text, so a path from a host or
 * from `process.cwd()` has to go through `realPath` first.
 */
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

/** Resolves links, mapped drives and the case of letters, as far as the path exists. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path === dirname(path) ? path : join(realPath(dirname(path)), basename(path));
  }
}

/** Undefined if the path is missing, or cannot be examined for any other reason. */
export function stat(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** A file's inode, size and times, which change whenever it does. Undefined if there is no file. */
export type Stamp = string | undefined;

export function stampOf(stats: Stats | undefined): Stamp {
  return stats && `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}
