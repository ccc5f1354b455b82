import { cpSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT, createFolder } from "#testing/folders.js";

/** A copy of an example, without what an earlier run generated, for a test to edit. */
export function copyExample(name, options) {
  const folder = createFolder({}, options);
  const isSource = (path) => !/\/(dist|node_modules)$|\.adt\.d\.ts$/.test(path);
  cpSync(join(CHECKOUT, "examples", name), folder.root, { recursive: true, filter: isSource });
  return folder;
}
