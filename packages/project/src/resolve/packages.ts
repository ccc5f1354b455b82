import { readFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { exports, type Package } from "resolve.exports";
import { ancestors, isWithin, realPath, stat, toPosix } from "../files/paths.ts";
import { findPlugAndPlay } from "./plug-and-play.ts";

export interface Manifest extends Partial<Package> {
  readonly type?: string;
  readonly dependencies?: Record<string, string>;
  readonly devDependencies?: Record<string, string>;
  readonly peerDependencies?: Record<string, string>;
}

export function readManifest(folder: string): Manifest | undefined {
  try {
    return JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) ?? undefined;
  } catch {
    return undefined;
  }
}

/**
 * Whether the nearest package.json says "type": "commonjs". Without `type`, Node goes by the
 * syntax.
 */
export function isCommonJs(file: string): boolean {
  const folder = [...ancestors(dirname(file))].find((each) => stat(join(each, "package.json")));
  return folder !== undefined && readManifest(folder)?.type === "commonjs";
}

/** Where Node would look for the package `name`, the nearest first. */
export function packageFolders(name: string, from: string): string[] {
  const plugAndPlay = findPlugAndPlay(from);
  if (plugAndPlay) return plugAndPlay(name);
  return [...ancestors(from)]
    .filter((folder) => basename(folder) !== "node_modules")
    .map((folder) => join(folder, "node_modules", name));
}

/**
 * The files that a path such as `@scope/name/x.adt` could mean, in order. A package's `exports`
 * may redirect it. Unlike in Node they do not hide it, since few packages think to list schemas.
 */
export function packageCandidates(specifier: string, from: string): string[] {
  const [, name, rest = ""] = /^((?:@[^/]+\/)?[^/]+)(\/.*)?$/.exec(specifier) ?? [];
  if (name === undefined) return [];
  const candidates: string[] = [];
  for (const folder of packageFolders(name, from)) {
    const isInstalled = stat(folder) !== undefined;
    const targets = isInstalled ? exportedTargets(folder, `.${rest}`) : [];
    candidates.push(...[...targets, `.${rest}`].map((target) => join(folder, target)));
    if (isInstalled) break;
  }
  return candidates;
}

/** The real path of the first of the `packageCandidates` that exists. */
export function findInPackages(specifier: string, from: string): string | undefined {
  const file = packageCandidates(specifier, from).find((path) => stat(path)?.isFile());
  return file && realPath(file);
}

/** The path that a file of a package outside `root`, such as a linked one, would have if installed. */
export function nameInOtherPackage(file: string, root: string): string | undefined {
  for (const folder of ancestors(dirname(file))) {
    if (isWithin(folder, root)) break;
    const name = readManifest(folder)?.name;
    if (typeof name === "string" && /^(@\w[\w.-]*\/)?\w[\w.-]*$/.test(name))
      return `${name}/${toPosix(relative(folder, file))}`;
  }
  return undefined;
}

function exportedTargets(folder: string, entry: string): string[] {
  try {
    return exports({ name: "", ...readManifest(folder) }, entry) ?? [];
  } catch {
    return [];
  }
}
