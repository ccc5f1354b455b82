// Reads a past version from git's objects. The work tree and the index are never touched.

import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { CONFIG_NAME } from "../config/config.ts";
import { isInstalled, isWithin, realPath, stat } from "../files/paths.ts";
import { causeOf } from "../files/text.ts";
import { problem } from "../problems.ts";
import { DiagnosticError } from "../render.ts";

/** The call names a baseline that cannot be had. */
export class BaselineError extends DiagnosticError {}

export interface Revision {
  /** The top of the work tree. */
  readonly top: string;
  readonly tree: string;
}

interface Entry {
  readonly mode: string;
  readonly object: string;
  readonly path: string;
}

const LINK = "120000";
const SUBMODULE = "160000";
/** Beside the schemas, these decide what is selected and where an import leads. */
const SETTINGS = [CONFIG_NAME, "package.json", ".gitignore"];

/** @throws BaselineError unless `folder` lies in a repository that has the ref. */
export function findRevision(ref: string, folder: string): Revision {
  const top = realPath(
    `${demand(ref, folder, ["rev-parse", "--show-toplevel"])}`.replace(/\n$/, ""),
  );
  // No ref starts with a dash, and git would take it for an option.
  if (/^[^-\0][^\0]*$/.test(ref)) {
    const { status, stdout } = git(top, ["rev-parse", "--verify", "--quiet", `${ref}^{tree}`]);
    const tree = `${stdout}`.trim();
    if (status === 0 && /^[0-9a-f]+$/.test(tree)) return { top, tree };
  }
  const isShallow = `${git(top, ["rev-parse", "--is-shallow-repository"]).stdout}`.startsWith(
    "true",
  );
  const hint = isShallow ? ", and this clone is shallow" : "";
  throw new BaselineError([problem("unknown-baseline", ref, `no such folder or git ref${hint}`)]);
}

export function isIgnored({ top }: Revision, path: string): boolean {
  return git(top, ["check-ignore", "--quiet", "--", path]).status === 0;
}

/** Writes the revision's schemas, and what it takes to find them, into the empty folder `target`. */
export function exportRevision(ref: string, { top, tree }: Revision, target: string): void {
  const entries = `${demand(ref, top, ["ls-tree", "-r", "-z", "--full-tree", tree])}`
    .split("\0")
    .flatMap((line): Entry[] => {
      const [, mode = "", object = "", path] = /^(\d+) \w+ (\w+)\t(.+)$/s.exec(line) ?? [];
      return path && isWithin(target, join(target, path)) ? [{ mode, object, path }] : [];
    });
  const wanted = entries.filter(
    ({ mode, path }) =>
      mode === LINK ||
      (mode !== SUBMODULE && (/\.(adt|proto)$/.test(path) || SETTINGS.includes(basename(path)))),
  );
  const contents = readObjects(ref, top, wanted);
  // Folders first and links last, so that nothing is written through a link.
  for (const { path } of wanted) mkdirSync(dirname(join(target, path)), { recursive: true });
  for (const [{ mode, path }, content] of contents)
    if (mode !== LINK) writeFileSync(join(target, path), content);
  for (const { mode, object, path } of entries) {
    // One that is not checked out is not in the present version either.
    if (mode === SUBMODULE && stat(join(top, path, ".git")))
      exportRevision(ref, { top: join(top, path), tree: object }, join(target, path));
  }
  for (const [{ mode, path }, content] of contents) {
    if (mode !== LINK) continue;
    const live = resolve(top, dirname(path), `${content}`);
    const isTracked = isWithin(top, live) && !isInstalled(top, live);
    symlinkSync(isTracked ? join(target, relative(top, live)) : live, join(target, path));
  }
}

/** One process for all, since starting git costs more than reading a file. */
function readObjects(ref: string, top: string, entries: Entry[]): [Entry, Buffer][] {
  const input = entries.map(({ object }) => `${object}\n`).join("");
  const output = demand(ref, top, ["cat-file", "--batch"], input);
  let position = 0;
  return entries.map((entry) => {
    const start = output.indexOf("\n", position) + 1;
    const size = Number(output.toString("latin1", position, start).split(" ")[2]);
    if (Number.isNaN(size))
      throw new BaselineError([problem("git-failed", ref, `this clone lacks ${entry.path}`)]);
    position = start + size + 1;
    return [entry, output.subarray(start, start + size)];
  });
}

function demand(ref: string, folder: string, args: string[], input?: string): Buffer {
  const { error, status, stdout, stderr } = git(folder, args, input);
  if (status === 0) return stdout;
  const said = `${stderr}`
    .trim()
    .split("\n")[0]
    ?.replace(/^fatal: /, "");
  const cause =
    error && status === null ? `git cannot be run: ${causeOf(error)}` : `git says: ${said}`;
  throw new BaselineError([problem("git-failed", ref, `this is no folder, and ${cause}`)]);
}

function git(
  cwd: string,
  args: string[],
  input = "",
): ReturnType<typeof spawnSync> & { stdout: Buffer } {
  // A hook's variables speak of the folder that it started in, and of no submodule.
  const { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE, ...env } = process.env;
  return spawnSync("git", args, { cwd, env, input, maxBuffer: Infinity });
}
