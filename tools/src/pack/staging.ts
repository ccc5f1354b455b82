// Lays each package out in a folder as it is published, to a tarball or to a registry.

import { cpSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import { assembleAllInOne } from "./all-in-one.ts";
import { merge } from "./merge.ts";
import {
  asOptional,
  CHECKOUT,
  type Manifest,
  outsideDependencies,
  type Package,
  peersOf,
  RUNTIME,
  readManifest,
  readPackages,
} from "./packages.ts";

/**
 * From a registry a plugin brings the runtime along. In a tarball that is an optional peer, since a
 * package manager would look any other dependency up in a registry.
 */
export type Destination = "tarball" | "registry";

/** Each gets the folder of its name. Returns those names, with the all-in-one's first. */
export function stagePackages(folder: string, destination: Destination): string[] {
  const packages = readPackages();
  const { name } = readManifest(CHECKOUT);
  stageAllInOne(packages, join(folder, name));
  for (const each of packages)
    stageAlone(each, packages, join(folder, each.manifest.name), destination);
  const names = [name, ...packages.map(({ manifest }) => manifest.name)];
  for (const each of names)
    for (const file of ["LICENSE", "NOTICE"])
      cpSync(join(CHECKOUT, file), join(folder, each, file));
  return names;
}

function stageAllInOne(packages: readonly Package[], root: string): void {
  assembleAllInOne(packages, root);
  const manifest = readManifest(CHECKOUT);
  const entries = manifest.files.map((entry) => entry.replace(/\/\*\*$/, ""));
  for (const entry of [...entries.filter((entry) => entry !== "dist"), "README.md"])
    cpSync(join(CHECKOUT, entry), join(root, entry), { recursive: true });
  writeManifest(root, manifest);
}

/** The runtime stays apart, since the user's own code imports it, and ships with it. */
function stageAlone(
  main: Package,
  packages: readonly Package[],
  root: string,
  destination: Destination,
): void {
  const needed = new Set([main]);
  for (const { manifest } of needed)
    for (const other of packages)
      if (manifest.dependencies?.[other.manifest.name]) needed.add(other);
  const [, ...others] = needed;
  const inlined = others.filter(({ manifest }) => manifest.name !== RUNTIME);
  const places = new Map([
    [main, "."],
    ...inlined.map((each): [Package, string] => [each, `inlined/${each.id}`]),
  ]);
  merge({ root, places });
  cpSync(join(main.folder, "README.md"), join(root, "README.md"));

  const { manifest } = main;
  const commands = [...places].flatMap(([member, place]) =>
    Object.entries(member.manifest.bin ?? {}).map(([name, file]) => [
      name,
      posix.join(place, file),
    ]),
  );
  const runtime = inlined.length < others.length && { [RUNTIME]: manifest.version };
  const addedPeers = Object.fromEntries(
    Object.entries({
      ...peersOf(inlined),
      ...(destination === "tarball" && runtime),
    }).filter(([name]) => !manifest.peerDependencies?.[name]),
  );
  writeManifest(root, {
    ...manifest,
    files: [...manifest.files, ...(inlined.length > 0 ? ["inlined"] : []), "NOTICE"],
    bin: Object.fromEntries(commands),
    dependencies: {
      ...(destination === "registry" && runtime),
      ...outsideDependencies([...places.keys()]),
    },
    peerDependencies: { ...addedPeers, ...manifest.peerDependencies },
    peerDependenciesMeta: { ...manifest.peerDependenciesMeta, ...asOptional(addedPeers) },
  });
}

/** Leaves out what is empty or only serves development, so that a tarball has nothing to build. */
function writeManifest(root: string, manifest: Manifest): void {
  const development = ["scripts", "devDependencies", "workspaces", "nx", "allowScripts"];
  const fields = Object.entries(manifest).filter(
    ([name, value]) => !development.includes(name) && JSON.stringify(value) !== "{}",
  );
  const text = JSON.stringify(Object.fromEntries(fields), undefined, 2);
  writeFileSync(join(root, "package.json"), `${text}\n`);
}
