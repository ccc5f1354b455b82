import { existsSync } from "node:fs";
import { dirname, join } from "node:path";

/** The package in which Jest was started. A transformer is made before it is told of `rootDir`. */
export const PACKAGE_ROOT: string = findAbove(process.cwd(), "package.json") ?? process.cwd();

/**
 * `rootDir` counts only where it leads to an adtproto.json of its own. Otherwise two roots would
 * keep rewriting one declaration, whose first line names the schema from the root, and so keep
 * `jest --watch` running.
 */
export function rootFor(rootDir: string): string {
  const own = findAbove(rootDir, "adtproto.json");
  return own === undefined || own === findAbove(PACKAGE_ROOT, "adtproto.json") ? PACKAGE_ROOT : own;
}

function findAbove(folder: string, name: string): string | undefined {
  if (existsSync(join(folder, name))) return folder;
  return folder === dirname(folder) ? undefined : findAbove(dirname(folder), name);
}
