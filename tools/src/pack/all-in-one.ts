// The root package. A git install reads its package.json before any build, so that is written by
// hand, and a test holds it to `allInOneFields`.

import { rmSync } from "node:fs";
import { join, posix } from "node:path";
import { merge } from "./merge.ts";
import {
  asOptional,
  type Exports,
  outsideDependencies,
  type Package,
  peersOf,
  RUNTIME,
} from "./packages.ts";

/** The runtime needs no relinking, and generated files on users' disks may import it by path. */
function placeOf({ id, manifest }: Package): string {
  return manifest.name === RUNTIME ? `packages/${id}` : `dist/${id}`;
}

/** Writes the code of the all-in-one into `root`, from the built packages. */
export function assembleAllInOne(packages: readonly Package[], root: string): void {
  rmSync(join(root, "dist"), { recursive: true, force: true });
  merge({ root, places: new Map(packages.map((each) => [each, placeOf(each)])) });
}

/** The fields of the root's package.json that follow from the packages' own. */
export function allInOneFields(packages: readonly Package[]): object {
  const entries = Object.fromEntries(packages.flatMap(entriesOf));
  const dependencies = outsideDependencies(packages);
  const peers = Object.entries(peersOf(packages)).filter(([name]) => !(name in dependencies));
  const peerDependencies = Object.fromEntries(peers);
  return {
    exports: {
      ...entries,
      "./register": entries["./node/register"],
      "./package.json": "./package.json",
    },
    dependencies,
    peerDependencies,
    peerDependenciesMeta: asOptional(peerDependencies),
  };
}

/** `@adtproto/x/y` is `adtproto/x/y`. The command is there only as a command. */
function entriesOf(member: Package): [string, Exports][] {
  const { id, manifest } = member;
  if (id === "cli") return [];
  const place = placeOf(member);
  if (manifest.name === RUNTIME) {
    // Each subpath is a folder beside the main entry, so one pattern serves those to come too.
    const main = mapTargets(manifest.exports["."] ?? {}, (file) => within(place, file));
    return [
      [`./${id}`, main],
      [`./${id}/*`, mapTargets(main, (file) => file.replace("/index.", "/*/index."))],
    ];
  }
  return Object.entries(manifest.exports)
    .filter(([subpath]) => subpath !== "./internal" && subpath !== "./package.json")
    .map(([subpath, targets]) => [
      within(id, subpath),
      mapTargets(targets, (file) => within(place, file)),
    ]);
}

function within(folder: string, path: string): string {
  return `./${posix.join(folder, path)}`;
}

function mapTargets(targets: Exports, map: (file: string) => string): Exports {
  if (typeof targets === "string") return map(targets);
  return Object.fromEntries(
    Object.entries(targets).map(([condition, inner]) => [condition, mapTargets(inner, map)]),
  );
}
