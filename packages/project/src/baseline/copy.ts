// A temporary copy of a version's schemas, and of what it takes to find them.

import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, parse, relative, resolve } from "node:path";
import { CONFIG_NAME } from "../config/config.ts";
import { readExcludes } from "../config/folder-filter.ts";
import { isInstalled, isWithin, realPath, stat } from "../files/paths.ts";
import { causeOf } from "../files/text.ts";
import { problem } from "../problems.ts";
import { DiagnosticError } from "../render.ts";
import { checkOut } from "./checkout.ts";
import { type Entry, LINK, listTree, SUBMODULE } from "./git.ts";
import { followLinks, toPast, toPresent } from "./mirror.ts";
import { locateSubmodules, type MissingSubmodule } from "./submodules.ts";

/**
 * The files besides schemas that are copied. They affect selection, decoding and import resolution.
 */
const CONFIG_FILES = [CONFIG_NAME, "package.json", ".gitignore", ".gitattributes", ".gitmodules"];

export interface Copy {
  /** The temporary folder. `past` lies deep inside it. */
  readonly temporary: string;
  readonly past: string;
  readonly present: string;
  readonly links: Map<string, string>;
  readonly missing: MissingSubmodule[];
}

/** Copies the entries of the work tree at `top`. The copy is gone when `work` returns. */
export function withCopy<Result>(
  ref: string,
  top: string,
  entries: Entry[],
  work: (copy: Copy) => Result,
): Result {
  let temporary: string | undefined;
  try {
    temporary = realPath(mkdtempSync(join(tmpdir(), "adtproto-baseline-")));
    // As deep as the original, so that a path which leaves the repository stays in this folder.
    const past = join(temporary, relative(parse(top).root, top));
    const copy = { temporary, past, present: top, links: new Map(), missing: [] };
    copyRepository(ref, top, entries, past, copy);
    // Searches go by file name, so a symlinked schema or adtproto.json is copied to the link's
    // path.
    for (const link of [...copy.links.keys()].filter(shouldCopy)) {
      const file = followLinks(copy, link);
      if (stat(file)?.isFile()) copyFileSync(file, link);
    }
    return work(copy);
  } catch (thrown) {
    if (!(thrown instanceof Error && "syscall" in thrown)) throw thrown;
    const message = `cannot copy ${ref} here: ${causeOf(thrown)}`;
    throw new DiagnosticError([problem("write-failed", tmpdir(), message)]);
  } finally {
    if (temporary !== undefined) rmSync(temporary, { recursive: true, force: true });
  }
}

function copyRepository(
  ref: string,
  top: string,
  listed: Entry[],
  target: string,
  copy: Copy,
): void {
  const pathOf = ({ path }: Entry): string => join(target, path);
  const entries = listed.filter((entry) => isWithin(target, pathOf(entry)));
  const links = entries.filter(({ mode }) => mode === LINK);
  const files = entries.filter(({ mode }) => mode !== LINK && mode !== SUBMODULE);
  mkdirSync(target, { recursive: true });
  checkOut(ref, top, [...links, ...files.filter(({ path }) => shouldCopy(path))], target);

  // Git leaves out a name that the system cannot have.
  for (const link of links.map(pathOf).filter(stat)) {
    const live = resolve(dirname(toPresent(copy, link)), readFileSync(link, "utf8"));
    copy.links.set(link, isInstalled(copy.present, live) ? live : toPast(copy, live));
    rmSync(link);
  }
  // The target of a symlinked schema may have any name, so it may not have been checked out yet.
  const linked = new Set(
    [...copy.links.keys()].filter(shouldCopy).map((link) => followLinks(copy, link)),
  );
  const renamed = files.filter((entry) => !shouldCopy(entry.path) && linked.has(pathOf(entry)));
  checkOut(ref, top, renamed, target);

  // Copy git's exclude list, so that both versions ignore the same folders.
  mkdirSync(join(target, ".git", "info"), { recursive: true });
  writeFileSync(join(target, ".git", "info", "exclude"), readExcludes(top) ?? "");

  for (const { entry, ...found } of locateSubmodules(ref, top, entries, target)) {
    const place = pathOf(entry);
    if (found.folder === undefined) {
      copy.missing.push({ ...found, place });
      continue;
    }
    copyRepository(ref, found.folder, listTree(ref, found.folder, entry.object), place, copy);
    // A current include root may name a moved submodule by its new path.
    const newPlace = join(target, relative(top, found.folder));
    if (!stat(newPlace)) copy.links.set(newPlace, place);
  }
}

function shouldCopy(path: string): boolean {
  return /\.(adt|proto)$/i.test(path) || CONFIG_FILES.includes(basename(path));
}
