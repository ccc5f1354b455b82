import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const ROUTE_FOLDERS = ["app", "pages", "src/app", "src/pages"];

/**
 * The folder of the next.config that is running, or else the current one. `next dev apps/web` does
 * not change the current folder, and Next.js does not tell a config which app it is for.
 */
export function findAppFolder(): string {
  const folders = filesOnStack()
    .filter((file) => basename(file).startsWith("next.config."))
    .map(dirname);
  // A config without routes beside it is one that several apps share.
  const hasRoutes = (folder: string): boolean =>
    ROUTE_FOLDERS.some((name) => existsSync(join(folder, name)));
  return folders.findLast(hasRoutes) ?? process.cwd();
}

function filesOnStack(): string[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  try {
    Error.stackTraceLimit = Infinity;
    Error.prepareStackTrace = (_error, sites) => sites.map((site) => site.getFileName() ?? "");
    const names = new Error().stack as unknown as string[];
    return names.map((name) => (name.startsWith("file:") ? fileURLToPath(name) : name));
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}
