import { createRequire } from "node:module";
import { checkHostVersion } from "@adtproto/plugin";

const JEST = { name: "Jest", lowest: "29.7.0", below: "31.0.0" };

const JEST_PACKAGE = /^.*[\\/]node_modules[\\/](jest|jest-config|@jest[\\/]transform)[\\/]/;

/**
 * Jest does not tell its version, and the one that resolves from here need not be the one that
 * runs. So ask the first of its packages that this process has loaded.
 */
export function checkJestVersion(): void {
  const require = createRequire(import.meta.url);
  for (const file of Object.keys(require.cache)) {
    const folder = JEST_PACKAGE.exec(file)?.[0];
    if (folder === undefined) continue;
    checkHostVersion(JEST, require(`${folder}package.json`).version);
    return;
  }
}
