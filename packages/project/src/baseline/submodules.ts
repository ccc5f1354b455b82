// Finds the checkout that has the commit which a version records for each of its submodules.

import { join } from "node:path";
import type { Diagnostic } from "@adtproto/compiler/internal";
import { stat } from "../files/paths.ts";
import { problem } from "../problems.ts";
import { displayPath } from "../render.ts";
import { describeFailure, type Entry, listIndex, readConfig, SUBMODULE, verify } from "./git.ts";

/** A submodule that cannot be read. That is an error only once a schema of it is needed. */
export interface MissingSubmodule {
  /** Where it would lie in the copy. */
  readonly place: string;
  /** The folders of the work tree that may hold its schemas now. */
  readonly successors: string[];
  readonly error: Diagnostic;
}

type Located = { readonly entry: Entry } & (
  | { readonly folder: string }
  | ({ readonly folder: undefined } & Omit<MissingSubmodule, "place">)
);

/** `copy` is the folder that has the version's .gitmodules. */
export function locateSubmodules(
  ref: string,
  top: string,
  entries: Entry[],
  copy: string,
): Located[] {
  const recorded = entries.filter(({ mode }) => mode === SUBMODULE);
  if (recorded.length === 0) return [];
  const current = listIndex(ref, top)
    .filter(({ mode }) => mode === SUBMODULE)
    .map(({ path }) => path);
  const added = current.filter((path) => !recorded.some((entry) => entry.path === path));
  const [before, now] = [readIdentities(top, copy), readIdentities(top, top)];
  const checkoutsOf = (paths: string[]): string[] =>
    paths.map((path) => join(top, path)).filter((folder) => stat(join(folder, ".git")));
  return recorded.map((entry) => {
    const identities = before.get(entry.path) ?? [];
    const moved = added.filter((path) => now.get(path)?.some((each) => identities.includes(each)));
    const paths = [...moved, entry.path];
    const successors = paths.map((path) => join(top, path));
    let detail = "";
    // Any checkout that has the commit will do. A re-added submodule may have another name and URL.
    for (const folder of checkoutsOf([entry.path, ...added])) {
      const outcome = verify(folder, `${entry.object}^{tree}`);
      if (outcome.status === 0) return { entry, folder };
      if (outcome.stderr && successors.includes(folder)) detail = `; ${describeFailure(outcome)}`;
    }
    const name = displayPath(join(top, entry.path));
    const message = `this clone lacks commit ${entry.object} of the submodule ${name}${detail}`;
    const [checkout] = checkoutsOf(paths);
    let help = "Compare with a folder: a checkout of this baseline with its submodules.";
    if (checkout) help = `Fetch it: git -C ${displayPath(checkout)} fetch origin ${entry.object}`;
    else if (paths.some((path) => current.includes(path)))
      help = "Check it out: git submodule update --init --recursive";
    const error = { ...problem("git-failed", ref, message), help };
    return { entry, folder: undefined, successors, error };
  });
}

/** By path, the name and the URL that the folder's .gitmodules gives each submodule. */
function readIdentities(top: string, folder: string): Map<string, string[]> {
  const config = readConfig(top, join(folder, ".gitmodules"));
  const identities = new Map<string, string[]>();
  for (const [key, path] of config) {
    const section = /^(.+)\.path$/.exec(key)?.[1];
    if (section) identities.set(path, [section, config.get(`${section}.url`) ?? section]);
  }
  return identities;
}
