import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { stagePackages } from "./staging.ts";

/** Packs the all-in-one, and each package with what it builds on. Returns the tarballs' paths. */
export function writeTarballs(destination: string): string[] {
  const stage = mkdtempSync(join(tmpdir(), "adtproto-pack-"));
  try {
    const folders = stagePackages(stage, "tarball").map((name) => `./${name}`);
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
