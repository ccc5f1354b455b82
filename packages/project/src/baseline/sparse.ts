// The schemas that a sparse checkout leaves off the disk. They still belong to the current version.

import { join } from "node:path";
import type { Config } from "../config/config.ts";
import { isSchemaName, Selection } from "../config/selection.ts";
import { stat } from "../files/paths.ts";
import { readText } from "../files/text.ts";
import type { Overlay } from "../resolve/file-host.ts";
import { withCopy } from "./copy.ts";
import { findTop, listIndex, SUBMODULE } from "./git.ts";
import { followLinks, pathsInPast, toPast, toPresent } from "./mirror.ts";

export interface Listing {
  /** The files that each of the configurations selects. */
  readonly lists: string[][];
  /** The texts of the schemas that are only in git's index. */
  readonly overlay: Overlay;
}

/** Lists the schemas as a full checkout would have them. */
export function listPresent(root: string, configs: Config[]): Listing {
  const onDisk = configs.map(({ schemas }) => new Selection(schemas).list());
  const top = findTop(root);
  const index = top === undefined ? [] : listIndex("HEAD", top);
  const absent = new Set(
    index
      .filter(({ isSkipped, path }) => isSkipped && isSchemaName(path))
      .map(({ path }) => join(top ?? "", path))
      .filter((file) => !stat(file)),
  );
  if (top === undefined || absent.size === 0) return { lists: onDisk, overlay: new Map() };

  // What is selected also depends on each adtproto.json and .gitignore that is not checked out.
  const entries = index.filter(({ mode }) => mode !== SUBMODULE);
  return withCopy("HEAD", top, entries, (copy) => {
    const overlay = new Map<string, string>();
    for (const file of absent) {
      const text = readIfText(toPast(copy, file));
      if (text !== undefined) overlay.set(file, text);
    }
    const lists = configs.map((config, at) => {
      const indexed = new Selection(pathsInPast(copy, config).schemas)
        .list()
        .map((file) => toPresent(copy, followLinks(copy, file)))
        .filter((file) => absent.has(file));
      return [...new Set([...(onDisk[at] ?? []), ...indexed])].sort();
    });
    return { lists, overlay };
  });
}

/** Errors are ignored here: if the file is needed, the compiler reports it as unreadable. */
function readIfText(file: string): string | undefined {
  try {
    return readText(file);
  } catch {
    return undefined;
  }
}
