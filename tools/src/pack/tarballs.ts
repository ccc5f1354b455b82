import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, posix, resolve } from "node:path";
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

/** Packs the all-in-one, and each package with what it builds on. Returns the tarballs' paths. */
export function writeTarballs(destination: string): string[] {
  const packages = readPackages();
  const stage = mkdtempSync(join(tmpdir(), "adtproto-pack-"));
  try {
    stageAllInOne(packages, join(stage, "all-in-one"));
    for (const each of packages) stageAlone(each, packages, join(stage, each.id));
    const folders = ["all-in-one", ...packages.map(({ id }) => id)].map((name) => `./${name}`);
    const names = execFileSync("npm", ["pack", "--loglevel=error", ...folders], {
      cwd: stage,
      encoding: "utf8",
      shell: process.platform === "win32",
    });
    mkdirSync(destination, { recursive: true });
    return (names.match(/\S+\.tgz/g) ?? []).map((name) => {
      cpSync(join(stage, name), join(destination, name));
      return resolve(destination, name);
    });
  } finally {
    rmSync(stage, { recursive: true });
  }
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
function stageAlone(main: Package, packages: readonly Package[], root: string): void {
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
  const addedPeers = Object.fromEntries(
    Object.entries({
      ...peersOf(inlined),
      ...(inlined.length < others.length && { [RUNTIME]: manifest.version }),
    }).filter(([name]) => !manifest.peerDependencies?.[name]),
  );
  writeManifest(root, {
    ...manifest,
    files: [...manifest.files, ...(inlined.length > 0 ? ["inlined"] : [])],
    bin: Object.fromEntries(commands),
    dependencies: outsideDependencies([...places.keys()]),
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
