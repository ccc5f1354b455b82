import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Packs once for the whole run. */
export default function pack({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), "adtproto-packed-"));
  const packages = readdirSync("packages").map((name) => `./packages/${name}`);
  execFileSync("npm", ["pack", "--pack-destination", folder, ...packages], { stdio: "pipe" });
  provide("packed", folder);
  return () => rmSync(folder, { recursive: true });
}
