// Merges several of our packages into one, in which they import each other by relative path. So
// no package manager has a name of ours to look up, and none has to honour `bundleDependencies`.

import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { exports, type Package as Resolvable } from "resolve.exports";
import { isOurs, type Package, RUNTIME } from "./packages.ts";
import { findSpecifiers, type Specifier } from "./specifiers.ts";

export interface Layout {
  /** The folder of the merged package, whose package.json stands in for each member's own. */
  readonly root: string;
  /** Each member's folder, relative to `root`. */
  readonly places: ReadonlyMap<Package, string>;
}

/** Copies each member's published files to its place, unless it is there already. */
export function merge(layout: Layout): void {
  for (const [{ folder, manifest }, place] of layout.places) {
    const target = join(layout.root, place);
    if (target === folder) continue;
    for (const entry of manifest.files) {
      cpSync(join(folder, entry), join(target, entry), { recursive: true });
      for (const script of scriptsIn(join(target, entry))) relink(script, layout);
    }
  }
}

function scriptsIn(path: string): string[] {
  const names = statSync(path).isDirectory()
    ? readdirSync(path, { recursive: true, encoding: "utf8" })
    : [""];
  return names.map((name) => join(path, name)).filter((file) => /\.[cm]?[jt]s$/.test(file));
}

/** By a file's text. Most tarballs hold the compiler, which takes a while to parse. */
const parsed = new Map<string, Specifier[]>();

function relink(script: string, layout: Layout): void {
  let text = readFileSync(script, "utf8");
  if (!text.includes("@adtproto/")) return;
  const specifiers = parsed.get(text) ?? findSpecifiers(script, text);
  parsed.set(text, specifiers);
  for (const specifier of specifiers.toReversed()) {
    const target = isOurs(specifier.text) ? locate(specifier, layout) : undefined;
    if (target === undefined) continue;
    const path = relative(dirname(script), target).replaceAll(sep, "/");
    const rest = text.slice(specifier.start + specifier.text.length);
    text = `${text.slice(0, specifier.start)}${path.startsWith("../") ? "" : "./"}${path}${rest}`;
  }
  writeFileSync(script, text);
}

/** Undefined for the runtime where it is no member, since the user then installs it. */
function locate({ text: specifier, isRequire }: Specifier, layout: Layout): string | undefined {
  const name = specifier.split("/", 2).join("/");
  const member = [...layout.places].find(([{ manifest }]) => manifest.name === name);
  if (member === undefined) {
    if (name === RUNTIME) return undefined;
    throw new Error(`${specifier} is imported by a package that does not depend on it`);
  }
  if (specifier === `${name}/package.json`) return join(layout.root, "package.json");
  const [{ manifest }, place] = member;
  const [file = ""] = exports(manifest as Resolvable, specifier, { require: isRequire }) ?? [];
  return join(layout.root, place, file);
}
