import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const CHECKOUT = fileURLToPath(new URL("../../..", import.meta.url));
export const RUNTIME = "@adtproto/runtime";

export type Exports = string | { readonly [subpathOrCondition: string]: Exports };
type Table = Readonly<Record<string, string>>;

export interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly exports: Readonly<Record<string, Exports>>;
  /** Files and folders. Only the root's may end in `/**`. */
  readonly files: readonly string[];
  readonly bin?: Table;
  readonly dependencies?: Table;
  readonly peerDependencies?: Table;
  readonly peerDependenciesMeta?: Readonly<Record<string, { optional: boolean }>>;
  readonly [field: string]: unknown;
}

export interface Package {
  readonly folder: string;
  /** The name of its folder, such as "vite". */
  readonly id: string;
  readonly manifest: Manifest;
}

export function readManifest(folder: string): Manifest {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}

export function readPackages(): Package[] {
  return readdirSync(join(CHECKOUT, "packages")).map((id) => {
    const folder = join(CHECKOUT, "packages", id);
    return { folder, id, manifest: readManifest(folder) };
  });
}

export function isOurs(specifier: string): boolean {
  return specifier.startsWith("@adtproto/");
}

/** What these packages need from a registry. */
export function outsideDependencies(packages: readonly Package[]): Table {
  const ranges = new Map<string, string>();
  for (const { manifest } of packages) {
    for (const [name, range] of Object.entries(manifest.dependencies ?? {})) {
      const other = ranges.get(name) ?? range;
      if (other !== range)
        throw new Error(`${manifest.name} needs ${name}@${range}, and another package ${other}`);
      if (!isOurs(name)) ranges.set(name, range);
    }
  }
  return Object.fromEntries([...ranges].sort(([first], [second]) => (first < second ? -1 : 1)));
}

/** The tools that these packages plug into. Each plugin checks its tool's version itself. */
export function peersOf(packages: readonly Package[]): Table {
  const names = packages.flatMap(({ manifest }) => Object.keys(manifest.peerDependencies ?? {}));
  return Object.fromEntries(names.sort().map((name) => [name, "*"]));
}

/** No package manager fetches an optional peer. */
export function asOptional(peers: Table): Record<string, { optional: boolean }> {
  return Object.fromEntries(Object.keys(peers).map((name) => [name, { optional: true }]));
}
