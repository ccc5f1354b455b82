import { statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import {
  type Diagnostic,
  type Host,
  MAX_SOURCE_BYTES,
  nearest,
  type Resolution,
  type Unreadable,
} from "@adtproto/compiler/internal";
import { CONFIG_NAME, type Config, findConfigFile, loadConfig } from "../config/config.ts";
import { entriesOf, isSchemaName } from "../config/selection.ts";
import {
  isWithin,
  realPath,
  type Stamp,
  spellingsOf,
  stampOf,
  stat,
  toPosix,
} from "../files/paths.ts";
import { causeOf, readText } from "../files/text.ts";
import { DiagnosticError } from "../render.ts";
import { nameInOtherPackage, packageCandidates } from "./packages.ts";
import { RootFinder } from "./root-finder.ts";

/** An editor's texts, by real path. Each hides the file on disk, which need not exist. */
export type Overlay = ReadonlyMap<string, string>;

/** The compiler's view of the disk. An id is a real path. */
export class FileHost implements Host {
  /** Each path's state when the compiler last saw it. */
  readonly stamps = new Map<string, Stamp>();
  readonly #config: Config;
  readonly #overlay: Overlay | undefined;
  readonly #rootFinder = new RootFinder();
  #cache: Map<string, unknown> | undefined;

  constructor(config: Config, overlay?: Overlay) {
    this.#config = config;
    this.#overlay = overlay;
  }

  /** Caches all look-ups during `work`, so that a file with many importers is read once. */
  snapshot<Result>(work: () => Result): Result {
    const outer = this.#cache;
    this.#cache ??= new Map();
    try {
      return work();
    } finally {
      this.#cache = outer;
    }
  }

  /** Within a snapshot, `compute` is called once for each key. Outside one, nothing is cached. */
  memoize<Answer>(key: string, compute: () => Answer): Answer {
    if (this.#cache === undefined) return compute();
    if (!this.#cache.has(key)) this.#cache.set(key, compute());
    return this.#cache.get(key) as Answer;
  }

  read(id: string): string | Unreadable {
    const unsaved = this.#overlay?.get(id);
    if (unsaved !== undefined) return unsaved;
    return this.memoize(`read ${id}`, () => {
      this.stamps.set(id, undefined);
      try {
        const stats = statSync(id);
        this.stamps.set(id, stampOf(stats));
        if (!stats.isFile()) return { cause: "it is not a file" };
        // Twice the limit, for UTF-16. The compiler measures the text itself.
        return stats.size > 2 * MAX_SOURCE_BYTES + 2 ? { cause: undefined } : readText(id);
      } catch (thrown) {
        return { cause: causeOf(thrown) };
      }
    });
  }

  nameOf(id: string): string {
    return this.memoize(`name ${id}`, () => {
      const { include, root } = this.#config;
      const base = [...include, root].find((folder) => isWithin(folder, id));
      const path = toPosix(relative(base ?? root, id));
      const installed = /^(?:.*\/)?node_modules\/(.+)$/s.exec(path)?.[1];
      if (installed !== undefined || base !== undefined) return installed ?? path;
      // A name never leads upwards, since it is also a path in the output folder.
      return nameInOtherPackage(id, root) ?? path.replace(/^(\.\.\/)+|^\w:\/|^\/\//, "");
    });
  }

  resolve(specifier: string, importerId: string): Resolution {
    const folder = dirname(importerId);
    return this.memoize(`resolve ${folder}\0${specifier}`, () => {
      const consulted: string[] = [];
      const path = specifier.replaceAll("\\", "/");
      for (const candidate of this.#candidates(spellingsOf(path), folder)) {
        const file = this.locate(candidate);
        const stats = stat(file);
        consulted.push(candidate);
        this.stamps.set(candidate, stampOf(stats));
        if (stats?.isFile() || this.#overlay?.has(realPath(file)))
          return { id: realPath(file), consulted };
      }
      // Both hints read folders, so they are lazy: the import of a built-in file also ends up here.
      const findSuggestion = (): string | undefined =>
        this.memoize(`suggest ${folder}\0${specifier}`, () => suggest(specifier, consulted));
      return {
        id: undefined,
        consulted,
        get suggestion() {
          return findSuggestion();
        },
        findRoot: () => this.memoize(`root ${folder}\0${path}`, () => this.#findRoot(path, folder)),
      };
    });
  }

  #findRoot(specifier: string, folder: string): Diagnostic["missingRoot"] {
    if (isExplicitPath(specifier) || !isSchemaName(specifier)) return undefined;
    const { root } = this.#configFor(folder);
    const id = this.#rootFinder.find(specifier, folder, root);
    if (id === undefined) return undefined;
    const configFile = toPosix(relative(this.#config.root, join(root, CONFIG_NAME)));
    return { id, path: toPosix(relative(root, id)), configFile };
  }

  /** Where on the disk to look for a path. */
  protected locate(candidate: string): string {
    return candidate;
  }

  /** The adtproto.json of another project, if the folder lies in one. */
  foreignConfig(folder: string): string | undefined {
    return this.memoize(`config ${folder}`, () => {
      const file = findConfigFile(folder);
      return file && dirname(file) !== this.#config.root ? file : undefined;
    });
  }

  /**
   * The configuration that governs a folder: another project's imports use its own include roots.
   */
  #configFor(folder: string): Config {
    const file = this.foreignConfig(folder);
    try {
      return file === undefined ? this.#config : loadConfig(file, {}, folder);
    } catch (thrown) {
      // The other project reports its own invalid config. Here, at worst, an import is not found.
      if (thrown instanceof DiagnosticError) return this.#config;
      throw thrown;
    }
  }

  *#candidates(spellings: string[], folder: string): Generator<string> {
    for (const specifier of spellings) {
      if (specifier.includes("\0")) return;
      if (isExplicitPath(specifier)) {
        yield resolve(folder, specifier);
        continue;
      }
      const { include, root } = this.#configFor(folder);
      for (const base of new Set([...include, folder, root])) yield join(base, specifier);
      yield* packageCandidates(specifier, folder);
    }
  }
}

/** Whether the specifier is a relative or absolute path, to which no include root applies. */
function isExplicitPath(specifier: string): boolean {
  return /^\.\.?\//.test(specifier) || isAbsolute(specifier);
}

function suggest(specifier: string, missed: string[]): string | undefined {
  const typed = basename(specifier);
  const siblings = missed.flatMap((path) => entriesOf(dirname(path)).map(({ name }) => name));
  const schemas = siblings.filter(isSchemaName);
  const stem = (name: string): string => name.replace(/\.(adt|proto)$/i, "");
  const meant =
    schemas.find((name) => name !== typed && stem(name) === stem(typed)) ?? nearest(typed, schemas);
  return meant && specifier.slice(0, specifier.length - typed.length) + meant;
}
