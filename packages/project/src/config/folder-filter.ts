import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import type { Ignore } from "ignore";
import { ancestors, toPosix } from "../files/paths.ts";
import { lazy } from "../lazy.ts";
import { CONFIG_NAME } from "./config.ts";

interface Rules {
  readonly folder: string;
  readonly matcher: Ignore;
}

/**
 * Says which folders below `base` a search leaves out:
 * hidden, installed and git-ignored ones, and other projects.
 */
export class FolderFilter {
  readonly #base: string;
  /** The rules that apply inside each folder, the outermost first. Undefined if it is left out. */
  readonly #rules = new Map<string, Rules[] | undefined>();

  constructor(base: string) {
    this.#base = base;
    const chain = [...ancestors(base)];
    const top = chain.findIndex((folder) => existsSync(join(folder, ".git")));
    const rules = chain
      .slice(0, Math.max(top, 0) + 1)
      .reverse()
      .flatMap(readRules);
    // The base has been asked for by name, so a rule that ignores it whole does not count.
    this.#rules.set(
      base,
      rules.filter((each) => each.folder === base || !isIgnored([each], base)),
    );
  }

  /** `folder` is `base` or lies below it. */
  includes(folder: string): boolean {
    return this.#rulesIn(folder) !== undefined;
  }

  #rulesIn(folder: string): Rules[] | undefined {
    if (folder === this.#base || this.#rules.has(folder)) return this.#rules.get(folder);
    const outer = this.#rulesIn(dirname(folder));
    const name = basename(folder);
    const isLeftOut =
      !outer ||
      name === "node_modules" ||
      name.startsWith(".") ||
      isIgnored(outer, folder) ||
      existsSync(join(folder, CONFIG_NAME));
    const rules = isLeftOut ? undefined : [...outer, ...readRules(folder)];
    this.#rules.set(folder, rules);
    return rules;
  }
}

/** As in git, a .gitignore overrules the repository's own list. */
function readRules(folder: string): Rules[] {
  return [readExcludes(folder), readIfThere(join(folder, ".gitignore"))].flatMap((text) => {
    // The list that `git init` writes has only comments, and is not worth loading the library for.
    if (text === undefined || !/^[^#\r\n]/m.test(text)) return [];
    const matcher = lazy.ignore()({ ignoreCase: false, allowRelativePaths: true }).add(text);
    return { folder, matcher };
  });
}

/** The text of .git/info/exclude, if the folder is the top of a work tree. */
export function readExcludes(folder: string): string | undefined {
  const dotGit = join(folder, ".git");
  if (!existsSync(dotGit)) return undefined;
  // In a submodule or a linked worktree, .git is a file that names the real folder.
  const named = /^gitdir: (.+)/.exec(readIfThere(dotGit) ?? "")?.[1];
  const own = named === undefined ? dotGit : resolve(folder, named);
  // All the worktrees of a repository share one list.
  const common = resolve(own, readIfThere(join(own, "commondir"))?.trimEnd() ?? ".");
  return readIfThere(join(common, "info", "exclude"));
}

function readIfThere(file: string): string | undefined {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return undefined;
  }
}

/** As in git, the innermost file with a matching rule decides. */
function isIgnored(rules: Rules[], folder: string): boolean {
  for (const { folder: from, matcher } of rules.toReversed()) {
    const { ignored, unignored } = matcher.test(`${toPosix(relative(from, folder))}/`);
    if (ignored || unignored) return ignored;
  }
  return false;
}
