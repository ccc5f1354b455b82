// Reads a past version from git's objects. The work tree and the index are never touched.

import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { CONFIG_NAME } from "../config/config.ts";
import { ancestors, isInstalled, isWithin, realPath, stat } from "../files/paths.ts";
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

export interface FoundRevision extends Revision {
  /** The ref, in a form that takes a suffix. */
  readonly name: string;
}

interface Entry {
  readonly mode: string;
  readonly object: string;
  readonly path: string;
}

const LINK = "120000";
const SUBMODULE = "160000";
/** Links can loop. Linux gives up after as many. */
const MAX_HOPS = 40;
/** Beside the schemas, these decide what is selected and where an import leads. */
const SETTINGS = [CONFIG_NAME, "package.json", ".gitignore"];

/** @throws BaselineError unless `folder` lies in a repository that has the ref. */
export function findRevision(ref: string, folder: string): FoundRevision {
  const top = realPath(
    `${demand(ref, folder, ["rev-parse", "--show-toplevel"])}`.replace(/\n$/, ""),
  );
  // No ref starts with a dash, and git would take it for an option.
  if (/^[^-\0][^\0]*$/.test(ref)) {
    // In a search of the commit messages, a suffix would be more text to look for.
    const name = ref.startsWith(":/") ? findObject(top, ref) : ref;
    const tree = name && findObject(top, `${name}^{tree}`);
    if (name && tree) return { top, tree, name };
  }
  const isShallow = `${git(top, ["rev-parse", "--is-shallow-repository"]).stdout}`.startsWith(
    "true",
  );
  const hint = isShallow ? ", and this clone is shallow" : "";
  throw new BaselineError([problem("unknown-baseline", ref, `no such folder or git ref${hint}`)]);
}

function findObject(top: string, name: string): string | undefined {
  const { status, stdout } = git(top, ["rev-parse", "--verify", "--quiet", name]);
  const object = `${stdout}`.trim();
  return status === 0 && /^[0-9a-f]+$/.test(object) ? object : undefined;
}

/** Whether the history leads from the one through the other to what is checked out. */
export function leadsThrough(earlier: FoundRevision, later: FoundRevision): boolean {
  const isAncestor = (...names: string[]): boolean =>
    git(later.top, ["merge-base", "--is-ancestor", ...names]).status === 0;
  return isAncestor(earlier.name, later.name) && isAncestor(later.name, "HEAD");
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
  const linkEntries = entries.filter(({ mode }) => mode === LINK);
  // From each link to where it leads, both as the work tree would have them.
  const links = new Map(
    readObjects(ref, top, linkEntries).map(([{ path }, content]) => [
      join(top, path),
      resolve(top, dirname(path), `${content}`),
    ]),
  );
  // What a link leads to may have any name.
  const linked = new Set([...links.keys()].filter(isWanted).map((link) => follow(link, links)));
  const files = entries.filter(
    ({ mode, path }) =>
      mode !== LINK && mode !== SUBMODULE && (isWanted(path) || linked.has(join(top, path))),
  );
  // Folders first and links last, so that nothing is written through a link.
  for (const { path } of [...files, ...linkEntries])
    mkdirSync(dirname(join(target, path)), { recursive: true });
  for (const [{ path }, content] of readObjects(ref, top, files))
    writeFileSync(join(target, path), content);
  for (const { mode, object, path } of entries) {
    // One that is not checked out is not in the present version either.
    if (mode === SUBMODULE && stat(join(top, path, ".git")))
      exportRevision(ref, { top: join(top, path), tree: object }, join(target, path));
  }
  const inTarget = (path: string): string => join(target, relative(top, path));
  for (const [link, live] of links) {
    const isTracked = isWithin(top, live) && !isInstalled(top, live);
    symlinkSync(isTracked ? inTarget(live) : live, inTarget(link));
  }
}

function isWanted(path: string): boolean {
  return /\.(adt|proto)$/i.test(path) || SETTINGS.includes(basename(path));
}

/** Where a path ends, through links to files and to folders. */
function follow(start: string, links: Map<string, string>): string {
  let path = start;
  for (let hops = 0; hops < MAX_HOPS; hops++) {
    const link = [...ancestors(path)].findLast((each) => links.has(each));
    if (link === undefined) break;
    path = join(links.get(link) ?? link, relative(link, path));
  }
  return path;
}

/** One process for all, since starting git costs more than reading a file. */
function readObjects(ref: string, top: string, entries: Entry[]): [Entry, Buffer][] {
  if (entries.length === 0) return [];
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
