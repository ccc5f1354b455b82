import { join } from "node:path";
import {
  ancestors,
  entriesOf,
  packageFolders,
  readManifest,
  realPath,
  stat,
} from "@adtproto/project/internal";

/**
 * The installed packages that ship schemas, and those that lead to one. Node cannot import a
 * schema, so for SSR they must all go through Vite.
 *
 * To keep this quick, the files of an indirect dependency are only searched if its package.json
 * mentions adtproto or an .adt file, as that of a package that needs the runtime does. Only then
 * does a .proto count, since many packages ship those for other tools.
 */
export function packagesWithSchemas(root: string): string[] {
  const found = new Set<string>();
  const hasSchemas = new Map<string, boolean>();

  function visit(name: string, from: string): boolean {
    const link = packageFolders(name, from).find(stat);
    if (link === undefined || /^(@adtproto\/|adtproto$)/.test(name)) return false;
    const folder = realPath(link);
    if (!hasSchemas.has(folder)) {
      // Provisional, for a cycle of dependencies.
      hasSchemas.set(folder, false);
      const manifest = readManifest(folder) ?? {};
      const leadingToSchemas = Object.keys({
        ...manifest.dependencies,
        ...manifest.peerDependencies,
      }).filter((next) => visit(next, folder));
      const mentionsAdtproto = /adtproto|\.adt\b/.test(JSON.stringify(manifest));
      const schemas = mentionsAdtproto ? /\.(adt|proto)$/i : direct.includes(name) && /\.adt$/i;
      hasSchemas.set(
        folder,
        leadingToSchemas.length > 0 || (schemas && containsMatch(folder, schemas)),
      );
    }
    if (hasSchemas.get(folder)) found.add(name);
    return found.has(name);
  }

  const { dependencies, devDependencies } = nearestManifest(root) ?? {};
  const direct = Object.keys({ ...dependencies, ...devDependencies });
  for (const name of direct) visit(name, root);
  return [...found];
}

function nearestManifest(root: string): ReturnType<typeof readManifest> {
  for (const folder of ancestors(root)) {
    const manifest = readManifest(folder);
    if (manifest) return manifest;
  }
  return undefined;
}

function containsMatch(folder: string, pattern: RegExp): boolean {
  return entriesOf(folder).some((entry) =>
    entry.isDirectory()
      ? entry.name !== "node_modules" && containsMatch(join(folder, entry.name), pattern)
      : pattern.test(entry.name),
  );
}
