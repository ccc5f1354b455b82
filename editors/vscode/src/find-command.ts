import { existsSync } from "node:fs";
import { dirname, join } from "node:path";

/** In the all-in-one, and in the command's own package. `.bin` holds no script on Windows. */
const SCRIPTS = ["adtproto/packages/cli/bin/adtproto.js", "@adtproto/cli/bin/adtproto.js"];

/** The script of the nearest `adtproto` that is installed in or above the folder. */
export function findCommand(folder: string): string | undefined {
  const found = SCRIPTS.map((script) => join(folder, "node_modules", script)).find(existsSync);
  const parent = dirname(folder);
  return found ?? (parent === folder ? undefined : findCommand(parent));
}
