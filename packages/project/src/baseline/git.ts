// Runs git, and asks it about refs and trees. The work tree and the index are never touched.

import { type SpawnSyncReturns, spawnSync } from "node:child_process";
import { realPath } from "../files/paths.ts";
import { causeOf } from "../files/text.ts";
import { problem } from "../problems.ts";
import { DiagnosticError } from "../render.ts";

/**
 * A baseline that does not exist or cannot be read. It is a mistake in the call, not in a schema.
 */
export class BaselineError extends DiagnosticError {}

export interface Revision {
  /** The top of the work tree. */
  readonly top: string;
  readonly tree: string;
  /** The ref, in a form that takes a suffix. */
  readonly name: string;
}

/** A file, link or submodule of a tree or of the index. */
export interface Entry {
  readonly mode: string;
  readonly object: string;
  /** From the top of the work tree, with `/`. */
  readonly path: string;
}

export interface IndexEntry extends Entry {
  /** It is marked skip-worktree, as is all that lies outside a sparse checkout. */
  readonly isSkipped: boolean;
}

export const LINK = "120000";
export const SUBMODULE = "160000";

interface RunOptions {
  readonly input?: string;
  readonly env?: Record<string, string>;
}

type Outcome = SpawnSyncReturns<string>;

/** @throws BaselineError unless `folder` lies in a repository that has the ref. */
export function findRevision(ref: string, folder: string): Revision {
  const located = locateTop(folder);
  if (located.status !== 0) {
    const message = `this is no folder, and ${describeFailure(located)}`;
    throw new BaselineError([problem("git-failed", ref, message)]);
  }
  const top = topOf(located);
  let detail = "";
  const find = (name: string): string | undefined => {
    const outcome = verify(top, name);
    if (outcome.status !== 0 && outcome.stderr) detail = `; ${describeFailure(outcome)}`;
    return outcome.status === 0 ? /^([0-9a-f]+)\n$/.exec(outcome.stdout)?.[1] : undefined;
  };
  // No ref starts with a dash, and git would take it for an option.
  if (/^[^-\0][^\0]*$/.test(ref)) {
    // In a search of the commit messages, a suffix would be more text to look for.
    const name = ref.startsWith(":/") ? find(ref) : ref;
    const tree = name && find(`${name}^{tree}`);
    if (name && tree) return { top, tree, name };
  }
  const isShallow = git(top, ["rev-parse", "--is-shallow-repository"]).stdout.startsWith("true");
  const hint = isShallow ? ", and this clone is shallow" : "";
  const message = `no such folder or git ref${hint}${detail}`;
  throw new BaselineError([problem("unknown-baseline", ref, message)]);
}

/** The top of the work tree. Undefined if there is none, or no git. */
export function findTop(folder: string): string | undefined {
  const located = locateTop(folder);
  return located.status === 0 ? topOf(located) : undefined;
}

function locateTop(folder: string): Outcome {
  return git(folder, ["rev-parse", "--show-toplevel"]);
}

function topOf({ stdout }: Outcome): string {
  return realPath(stdout.replace(/\n$/, ""));
}

/** Runs `rev-parse`, which prints the object's id, or fails silently if there is no such object. */
export function verify(top: string, name: string): Outcome {
  return git(top, ["rev-parse", "--verify", "--quiet", name]);
}

/** Whether `earlier` is an ancestor of `later`, and `later` an ancestor of HEAD. */
export function areOrderedAncestors(earlier: Revision, later: Revision): boolean {
  const isAncestor = (...names: string[]): boolean =>
    git(later.top, ["merge-base", "--is-ancestor", ...names]).status === 0;
  return isAncestor(earlier.name, later.name) && isAncestor(later.name, "HEAD");
}

export function isIgnored({ top }: Revision, path: string): boolean {
  return git(top, ["check-ignore", "--quiet", "--", path]).status === 0;
}

export function listTree(ref: string, top: string, tree: string): Entry[] {
  const listing = gitOrThrow(ref, top, ["ls-tree", "-r", "-z", "--full-tree", tree]);
  return Array.from(
    listing.matchAll(/(\d+) \w+ (\w+)\t([^\0]+)\0/g),
    ([, mode = "", object = "", path = ""]) => ({ mode, object, path }),
  );
}

export function listIndex(ref: string, top: string): IndexEntry[] {
  const listing = gitOrThrow(ref, top, ["ls-files", "-t", "--stage", "-z"]);
  return Array.from(
    listing.matchAll(/(\S) (\d+) (\w+) \d\t([^\0]+)\0/g),
    ([, tag, mode = "", object = "", path = ""]) => ({
      mode,
      object,
      path,
      isSkipped: tag === "S",
    }),
  );
}

/** The repository's settings, or those in a file. Empty if they cannot be read. */
export function readConfig(top: string, file?: string): Map<string, string> {
  const { stdout } = git(top, ["config", "--list", "-z", ...(file ? ["--file", file] : [])]);
  const pairs = stdout.matchAll(/([^\n\0]+)\n?([^\0]*)\0/g);
  return new Map(Array.from(pairs, ([, key = "", value = ""]) => [key, value]));
}

/** Git's output. @throws BaselineError, which blames `ref`, if git fails. */
export function gitOrThrow(
  ref: string,
  folder: string,
  args: string[],
  options?: RunOptions,
): string {
  const outcome = git(folder, args, options);
  if (outcome.status === 0) return outcome.stdout;
  const message = `this version cannot be read, and ${describeFailure(outcome)}`;
  throw new BaselineError([problem("git-failed", ref, message)]);
}

/** Keeps all of git's lines, since the remedy is often in the last. */
export function describeFailure({ error, status, stderr }: Outcome): string {
  if (error && status === null) return `git cannot be run: ${causeOf(error)}`;
  const lines = stderr.replace(/^fatal: /, "").split(/[\r\n]+/);
  return `git says: ${lines.filter((line) => line.trim() !== "").join("\n    ")}`;
}

function git(cwd: string, args: string[], { input = "", env }: RunOptions = {}): Outcome {
  // A git hook sets these for its own repository. They are wrong for any other folder or submodule.
  const { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE, ...inherited } = process.env;
  const options = { cwd, env: { ...inherited, ...env }, input, maxBuffer: Infinity };
  return spawnSync("git", args, { ...options, encoding: "utf8" });
}
