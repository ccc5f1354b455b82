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
  const verdicts = new Map<string, boolean>();

  function visit(name: string, from: string): boolean {
    const link = packageFolders(name, from).find(stat);
    if (link === undefined || /^(@adtproto\/|adtproto$)/.test(name)) return false;
    const folder = realPath(link);
    if (!verdicts.has(folder)) {
      // Provisional, for a cycle of dependencies.
      verdicts.set(folder, false);
      const manifest = readManifest(folder) ?? {};
      const leads = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }).filter(
        (next) => visit(next, folder),
      );
      const knowsUs = /adtproto|\.adt\b/.test(JSON.stringify(manifest));
      const schemas = knowsUs ? /\.(adt|proto)$/i : direct.includes(name) && /\.adt$/i;
      verdicts.set(folder, leads.length > 0 || (schemas && holds(folder, schemas)));
    }
    if (verdicts.get(folder)) found.add(name);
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

function holds(folder: string, pattern: RegExp): boolean {
  return entriesOf(folder).some((entry) =>
    entry.isDirectory()
      ? entry.name !== "node_modules" && holds(join(folder, entry.name), pattern)
      : pattern.test(entry.name),
  );
}
