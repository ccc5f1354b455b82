import { type Dirent, readdirSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { isWithin, realPath, stat, toPosix } from "../files/paths.ts";
import { hasGeneratedHeader } from "../files/text.ts";
import { lazy } from "../lazy.ts";
import { type Config, EVERY_ADT } from "./config.ts";
import { FolderFilter } from "./folder-filter.ts";

/** Whether a file of this name is a schema, and not the .proto that is generated from one. */
export function isSchemaName(path: string): boolean {
  return /\.adt$|(?<!\.adt)\.proto$/i.test(path);
}

/** One pattern: a folder, and a test for the paths relative to it. */
interface Search {
  readonly pattern: string;
  readonly base: string;
  readonly matches: (relativePath: string) => boolean;
  /** Undefined if the pattern names one file, so that there is no need to descend. */
  readonly filter: FolderFilter | undefined;
}

/** The files that the `schemas` option names. */
export class Selection {
  readonly #searches: Search[];
  readonly #exclusions: Search[];

  constructor({ folder, patterns }: Config["schemas"]) {
    const wanted = patterns.filter((pattern) => !pattern.startsWith("!"));
    const unwanted = patterns.filter((pattern) => pattern.startsWith("!"));
    if (wanted.length === 0 && unwanted.length > 0) wanted.push(EVERY_ADT);
    this.#searches = wanted.map((pattern) => toSearch(folder, pattern));
    this.#exclusions = unwanted.map((pattern) => toSearch(folder, pattern.slice(1)));
  }

  /** The folders where the searches start. They need not exist. */
  get bases(): string[] {
    return [...new Set(this.#searches.map(({ base }) => base))];
  }

  /** Whether a search looks at the files in this folder. */
  enters(folder: string): boolean {
    return this.#searches.some((search) => enters(search, folder));
  }

  /** Whether the file would be selected, if it exists. */
  includes(file: string): boolean {
    return this.#searches.some(
      (search) => enters(search, dirname(file)) && this.#accepts(search, file),
    );
  }

  list(): string[] {
    return [...new Set(this.#searches.flatMap((search) => this.#run(search)))].sort();
  }

  /** The patterns that select nothing. */
  unmatched(): string[] {
    return this.#searches
      .filter((search) => this.#run(search).length === 0)
      .map(({ pattern }) => pattern);
  }

  #run(search: Search): string[] {
    return [...walk(search, search.base)].filter((file) => this.#accepts(search, file));
  }

  #accepts(search: Search, file: string): boolean {
    return (
      isSchemaName(file) &&
      matches(search, file) &&
      !this.#exclusions.some((exclusion) => matches(exclusion, file)) &&
      // Skip the generated copy of a .proto in an output folder.
      !(/\.proto$/i.test(file) && hasGeneratedHeader(file))
    );
  }
}

function toSearch(folder: string, pattern: string): Search {
  const path = resolve(folder, pattern);
  const stats = stat(path);
  // A path that exists is no glob, even with brackets in it.
  const scan = stats ? undefined : lazy.picomatch().scan(toPosix(pattern), { unescape: true });
  const isGlob = scan?.isGlob === true;
  if (!isGlob && !stats?.isDirectory() && isSchemaName(path)) {
    const name = basename(path);
    return {
      pattern,
      base: realPath(dirname(path)),
      matches: (other) => other === name,
      filter: undefined,
    };
  }
  const base = realPath(isGlob ? resolve(folder, scan.base) : path);
  return {
    pattern,
    base,
    matches: lazy.picomatch()(isGlob ? scan.glob : "**"),
    filter: new FolderFilter(base),
  };
}

function enters({ base, filter }: Search, folder: string): boolean {
  return (
    folder === base || (filter !== undefined && isWithin(base, folder) && filter.includes(folder))
  );
}

function matches(search: Search, file: string): boolean {
  if (!isWithin(search.base, file)) return false;
  const path = toPosix(relative(search.base, file));
  // `*.adt` also means `X.ADT`.
  return (
    search.matches(path) ||
    search.matches(path.replace(/\.\w+$/, (extension) => extension.toLowerCase()))
  );
}

/** Links to folders are not followed: they can loop, or lead to a whole other tree. */
function* walk(search: Search, folder: string): Generator<string> {
  if (!enters(search, folder)) return;
  for (const entry of entriesOf(folder)) {
    if (entry.isDirectory()) yield* walk(search, join(folder, entry.name));
    else if (isSchemaName(entry.name)) yield join(folder, entry.name);
  }
}

/** A folder that cannot be listed, or has just gone, holds nothing. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
