import { dirname, join } from "node:path";
import { entriesOf } from "../config/selection.ts";
import { ancestors, isInstalled, realPath, stat } from "../files/paths.ts";
import { hasGeneratedHeader } from "../files/text.ts";
import { packageFolders, readManifest } from "./packages.ts";

/** The search serves only a hint, and must not hold up an editor in a huge project. */
const MAX_FOLDERS = 2000;
/** A bundler asks about hundreds of imports in a row. One listing of the project serves them all. */
const LISTING_LIFETIME_MS = 2000;

/** Finds a folder that would resolve an import if it were in `include`, for the error's hint. */
export class RootFinder {
  #listing: { root: string; expiry: number; folders: string[] } | undefined;

  /** The likeliest folder that has `specifier`, for an importer in `folder` of the project `root`. */
  find(specifier: string, folder: string, root: string): string | undefined {
    // Skip generated .proto files, or an output folder would be suggested as a root.
    const hasFile = (base: string): boolean =>
      stat(join(base, specifier))?.isFile() === true && !hasGeneratedHeader(join(base, specifier));
    const above = [...ancestors(dirname(folder))].find(hasFile);
    if (above === undefined) return this.#foldersOf(root).find(hasFile);
    if (!isInstalled(root, above)) return above;
    // With pnpm, a package's real path has its version in it, and would not last.
    return dependenciesOf(root).find((each) => realPath(each) === above) ?? above;
  }

  #foldersOf(root: string): string[] {
    if (this.#listing?.root !== root || this.#listing.expiry < performance.now()) {
      const folders = [...listFolders(root), ...dependenciesOf(root)];
      this.#listing = { root, folders, expiry: performance.now() + LISTING_LIFETIME_MS };
    }
    return this.#listing.folders;
  }
}

/** The shallowest first. Git-ignored folders count, since vendored schemas often lie in one. */
function listFolders(root: string): string[] {
  const folders = [root];
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      if (!entry.isDirectory() || entry.name === "node_modules" || entry.name.startsWith("."))
        continue;
      if (folders.push(join(folder, entry.name)) === MAX_FOLDERS) return folders;
    }
  }
  return folders;
}

/** The folders of the packages that the project itself depends on. */
export function dependenciesOf(root: string): string[] {
  const { dependencies, devDependencies } = readManifest(root) ?? {};
  return Object.keys({ ...dependencies, ...devDependencies }).flatMap(
    (name) => packageFolders(name, root).find(stat) ?? [],
  );
}
