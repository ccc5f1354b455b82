// Makes git write the files of another version into a temporary folder, as a checkout would.

import { rmSync } from "node:fs";
import { join } from "node:path";
import { type Entry, gitOrThrow, readConfig } from "./git.ts";

/** These keep the temporary index from touching the repository, and git from creating symlinks. */
const SETTINGS = [
  "core.symlinks=false",
  "core.sparseCheckout=false",
  "core.splitIndex=false",
  "core.fsmonitor=false",
  "core.hooksPath=/dev/null",
  "core.longPaths=true",
];

/**
 * Filters and encodings apply as the .gitattributes among `entries`, or in `target`, say.
 * A link becomes a file that holds the link's text.
 */
export function checkOut(ref: string, top: string, entries: Entry[], target: string): void {
  if (entries.length === 0) return;
  const config = readConfig(top);
  if (
    [...config.keys()].some((key) => /^(remote\..+\.promisor|extensions\.partialclone)$/.test(key))
  )
    prefetch(ref, top, entries);

  // The temporary index is called .git, since no tree can have an entry of that name.
  const index = join(target, ".git");
  const settings = [...SETTINGS, ...filterSettings(config)].flatMap((each) => ["-c", each]);
  const run = (args: string[], input = ""): string =>
    gitOrThrow(ref, top, [...settings, `--work-tree=${target}`, ...args], {
      input,
      env: { GIT_INDEX_FILE: index, ADTPROTO_WORK_TREE: top },
    });
  const lines = entries.map(({ mode, object, path }) => `${mode} ${object}\t${path}\0`);
  run(["update-index", "-z", "--index-info"], lines.join(""));
  run(["checkout-index", "--all", "--force"]);
  rmSync(index, { force: true });
}

/**
 * In a partial clone, checkout-index fetches each missing file by itself. pack-objects fetches all
 * that it lacks at once, and so we ask it for a pack that we do not need.
 */
function prefetch(ref: string, top: string, entries: Entry[]): void {
  const input = entries.map(({ object }) => `${object}\n`).join("");
  gitOrThrow(ref, top, ["pack-objects", "--stdout", "--quiet", "--window=0"], { input });
}

/**
 * Makes each filter run in the real work tree, where its script and keys are. It also becomes
 * required, or git would answer its failure with the unfiltered text.
 */
function filterSettings(config: Map<string, string>): string[] {
  const enter =
    'cd "$ADTPROTO_WORK_TREE" || exit; export GIT_WORK_TREE="$PWD"; unset GIT_INDEX_FILE';
  return [...config].flatMap(([key, command]) => {
    const filter = /^(filter\.[^=]+)\.(smudge|process)$/.exec(key)?.[1];
    return filter && command ? [`${key}=${enter}; ${command}`, `${filter}.required=true`] : [];
  });
}
