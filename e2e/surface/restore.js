import { fileURLToPath } from "node:url";
import { createFolder, openFolder } from "#testing/folders.js";

/** A copy of a stored project. Its generated files are kept as `.txt`, so that no tool rewrites them. */
export function restoreProject(name) {
  const stored = openFolder(fileURLToPath(new URL(name, import.meta.url))).snapshot();
  return createFolder({
    "package.json": '{ "type": "module" }',
    ...Object.fromEntries(
      Object.entries(stored).map(([file, text]) => [file.replace(/\.txt$/, ""), text]),
    ),
  });
}
