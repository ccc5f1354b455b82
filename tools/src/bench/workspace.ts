// Where the benchmarks find their tools and schemas, and put what they generate.

import { execFileSync } from "node:child_process";
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const TOOLS = fileURLToPath(new URL("../..", import.meta.url));

export const CHECKOUT: string = join(TOOLS, "..");
export const ADTPROTO: string = join(CHECKOUT, "packages/cli/bin/adtproto.js");

/** A file of an installed package, whether or not that exports it. */
export function installed(name: string, file: string): string {
  const require = createRequire(import.meta.url);
  for (const folder of require.resolve.paths(name) ?? []) {
    try {
      require(join(folder, name, "package.json"));
      return join(folder, name, file);
    } catch {}
  }
  throw new Error(`${name} is not installed; run npm ci`);
}

export function versionOf(name: string): string {
  return createRequire(import.meta.url)(installed(name, "package.json")).version;
}

/** Runs a script with Node, and returns its output. */
export function node(folder: string, ...args: string[]): string {
  return execFileSync(process.execPath, args, {
    cwd: folder,
    encoding: "utf8",
    stdio: "pipe",
    maxBuffer: 2 ** 30,
  });
}

const scratches: string[] = [];
process.once("exit", () => {
  for (const folder of scratches) rmSync(folder, { recursive: true, force: true });
});

/** A folder with the schemas, inside the checkout so that imports resolve. It goes on exit. */
export function createScratch(source: string = join(TOOLS, "bench")): string {
  mkdirSync(join(TOOLS, "dist"), { recursive: true });
  const folder = mkdtempSync(join(TOOLS, "dist", "scratch-"));
  scratches.push(folder);
  // File by file, so that the copy of a read-only folder can be written to.
  for (const name of readdirSync(source, { recursive: true, encoding: "utf8" })) {
    if (statSync(join(source, name)).isDirectory())
      mkdirSync(join(folder, name), { recursive: true });
    else writeFileSync(join(folder, name), readFileSync(join(source, name)));
  }
  return folder;
}
