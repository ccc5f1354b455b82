// The root's `prepare` script. It runs before anything is built, and so is plain JavaScript.

import { execSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../../..", import.meta.url));

if (existsSync(join(root, "node_modules/nx"))) {
  execSync("npm run build", { cwd: root, stdio: "inherit" });
} else {
  // Bun prepares a git dependency inside the user's node_modules, without its devDependencies.
  // Building in a copy keeps those out of the user's project.
  const copy = mkdtempSync(join(tmpdir(), "adtproto-build-"));
  try {
    cpSync(root, copy, { recursive: true, filter: (path) => basename(path) !== "node_modules" });
    execSync("npm install --include=dev --ignore-scripts --no-audit && npm run build", {
      cwd: copy,
      stdio: "inherit",
    });
    for (const built of ["dist", "packages/runtime/dist"])
      cpSync(join(copy, built), join(root, built), { recursive: true });
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}
