// Packages import only downwards, and each project declares the packages that it imports. Nx builds
// its graph from those declarations, so a missing one would leave a stale build in the cache.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";
import { type Manifest, readManifest } from "../pack/packages.ts";
import { findSpecifiers } from "../pack/specifiers.ts";
import { type Layers, readLayers } from "./diagram.ts";

const DIAGRAM = "docs/architecture.md";

/** The one dependency within a layer: `adtproto lsp` starts the language server. */
const SIDEWAYS = { from: "cli", to: "language-server" };

interface Project {
  /** Relative to the workspace, such as "packages/vite". */
  readonly folder: string;
  /** The name of its folder, if it is one of `packages`. */
  readonly id: string | undefined;
  readonly manifest: Manifest;
}

/** One line for each violation in the projects under `scope`. Tests may import anything. */
export function checkImports(workspace: string, scope = "."): string[] {
  const projects = readProjects(workspace);
  const ids = projects.flatMap(({ id }) => id ?? []);
  const layers = readLayers(readFileSync(join(workspace, DIAGRAM), "utf8"), ids);
  const byName = new Map(projects.map((each) => [each.manifest.name, each]));
  return projects
    .filter(({ folder }) => folder !== "." && isWithin(folder, scope))
    .flatMap((project) => [
      ...checkManifest(project, byName, layers),
      ...sourcesOf(workspace, project).flatMap((file) =>
        checkSource(file, readFileSync(join(workspace, file), "utf8"), project, byName),
      ),
    ]);
}

function readProjects(workspace: string): Project[] {
  const folders = (readManifest(workspace).workspaces as string[]).flatMap((pattern) => {
    if (!pattern.endsWith("/*")) return [pattern];
    const parent = posix.dirname(pattern);
    return readdirSync(join(workspace, parent)).map((name) => `${parent}/${name}`);
  });
  return [".", ...folders]
    .filter((folder) => existsSync(join(workspace, folder, "package.json")))
    .map((folder) => ({
      folder,
      id: isWithin(folder, "packages") ? posix.basename(folder) : undefined,
      manifest: readManifest(join(workspace, folder)),
    }));
}

function checkManifest(
  { folder, id, manifest }: Project,
  byName: ReadonlyMap<string, Project>,
  layers: Layers,
): string[] {
  if (id === undefined) return [];
  const layer = layers.get(id);
  if (layer === undefined) return [`${DIAGRAM}: the diagram has no layer for ${folder}`];
  const shipped = declaredBy(manifest, true);
  return declaredBy(manifest, false).flatMap((name) => {
    const other = byName.get(name);
    if (other === undefined) return [];
    const otherLayer = layers.get(other.id ?? "") ?? Number.POSITIVE_INFINITY;
    // A build script may use its own layer, as the runtime's does the compiler.
    const mayBeLevel =
      !shipped.includes(name) || (id === SIDEWAYS.from && other.id === SIDEWAYS.to);
    if (otherLayer < layer || (otherLayer === layer && mayBeLevel)) return [];
    return [`${folder}/package.json: ${name} is not below ${manifest.name} in ${DIAGRAM}`];
  });
}

function checkSource(
  file: string,
  text: string,
  { folder, id, manifest }: Project,
  byName: ReadonlyMap<string, Project>,
): string[] {
  const isShipped = id !== undefined && !isWithin(file, `${folder}/scripts`);
  const declared = [manifest.name, ...declaredBy(manifest, isShipped)];
  return findSpecifiers(file, text).flatMap(({ text: specifier, start }) => {
    const report = (problem: string): string[] => [
      `${file}:${text.slice(0, start).split("\n").length}: "${specifier}" ${problem}`,
    ];
    if (specifier.startsWith(".")) {
      const isInside = isWithin(posix.join(posix.dirname(file), specifier), folder);
      return isInside ? [] : report(`leaves ${folder}; import another package by its name`);
    }
    const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
    if (!byName.has(name) || declared.includes(name)) return [];
    return report(`is not among the dependencies in ${folder}/package.json`);
  });
}

/** What a package ships cannot use its `devDependencies`. */
function declaredBy(manifest: Manifest, isShipped: boolean): string[] {
  const development = isShipped ? {} : (manifest.devDependencies as object | undefined);
  return Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies, ...development });
}

function sourcesOf(workspace: string, { folder }: Project): string[] {
  return ["src", "bin", "scripts"]
    .map((name) => `${folder}/${name}`)
    .filter((parent) => existsSync(join(workspace, parent)))
    .flatMap((parent) =>
      readdirSync(join(workspace, parent), { recursive: true, encoding: "utf8" }).map(
        (name) => `${parent}/${name.replaceAll(sep, "/")}`,
      ),
    )
    .filter((file) => /\.[cm]?[jt]sx?$/.test(file) && !isGenerated(file, folder))
    .sort();
}

function isGenerated(file: string, folder: string): boolean {
  return isWithin(file, `${folder}/scripts/dist`) || /\.(adt|proto)\.d\.ts$/.test(file);
}

function isWithin(path: string, folder: string): boolean {
  return posix.relative(folder, path).split("/")[0] !== "..";
}
