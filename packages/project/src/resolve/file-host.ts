import { statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import {
  type Host,
  MAX_SOURCE_BYTES,
  nearest,
  type Resolution,
  type Unreadable,
} from "@adtproto/compiler/internal";
import { type Config, findConfigFile, loadConfig } from "../config/config.ts";
import { entriesOf, isSchemaName } from "../config/selection.ts";
import { isWithin, realPath, type Stamp, stampOf, stat, toPosix } from "../files/paths.ts";
import { causeOf, readText } from "../files/text.ts";
import { DiagnosticError } from "../render.ts";
import { nameInOtherPackage, packageCandidates } from "./packages.ts";

/** An editor's texts, by real path. Each hides the file on disk, which need not exist. */
export type Overlay = ReadonlyMap<string, string>;

/** The compiler's view of the disk. An id is a real path. */
export class FileHost implements Host {
  /** Each path's state when the compiler last saw it. */
  readonly stamps = new Map<string, Stamp>();
  readonly #config: Config;
  readonly #overlay: Overlay | undefined;
  #answers: Map<string, unknown> | undefined;

  constructor(config: Config, overlay?: Overlay) {
    this.#config = config;
    this.#overlay = overlay;
  }

  /** Runs `work` as if the disk stood still, so that a file with many importers is read once. */
  snapshot<Result>(work: () => Result): Result {
    const outer = this.#answers;
    this.#answers ??= new Map();
    try {
      return work();
    } finally {
      this.#answers = outer;
    }
  }

  /** Within a snapshot, `ask` is called once for each key. */
  remember<Answer>(key: string, ask: () => Answer): Answer {
    if (this.#answers === undefined) return ask();
    if (!this.#answers.has(key)) this.#answers.set(key, ask());
    return this.#answers.get(key) as Answer;
  }

  read(id: string): string | Unreadable {
    const unsaved = this.#overlay?.get(id);
    if (unsaved !== undefined) return unsaved;
    return this.remember(`read ${id}`, () => {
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
    return this.remember(`name ${id}`, () => {
      const { include, root } = this.#config;
      const base = [...include, root].find((folder) => isWithin(folder, id));
      const path = toPosix(relative(base ?? root, id));
      const installed = /^(?:.*\/)?node_modules\/(.+)$/s.exec(path)?.[1];
      if (installed !== undefined || base !== undefined) return installed ?? path;
      // A name never leads upwards, since it is also a path in the output folder.
      return nameInOtherPackage(id, root) ?? path.replace(/^(\.\.\/)+|^\w:\//, "");
    });
  }

  resolve(specifier: string, importerId: string): Resolution {
    const folder = dirname(importerId);
    return this.remember(`resolve ${folder}\0${specifier}`, () => {
      const consulted: string[] = [];
      // An accent may be a character of its own or a part of its letter, and macOS changes which.
      const path = specifier.replaceAll("\\", "/");
      const spellings = [...new Set([path, path.normalize("NFC"), path.normalize("NFD")])];
      for (const candidate of this.#candidates(spellings, folder)) {
        const stats = stat(candidate);
        consulted.push(candidate);
        this.stamps.set(candidate, stampOf(stats));
        if (stats?.isFile() || this.#overlay?.has(realPath(candidate)))
          return { id: realPath(candidate), consulted };
      }
      return { id: undefined, consulted, suggestion: suggest(specifier, consulted) };
    });
  }

  /** The adtproto.json of another project, if the folder lies in one. */
  foreignConfig(folder: string): string | undefined {
    return this.remember(`config ${folder}`, () => {
      const file = findConfigFile(folder);
      return file && dirname(file) !== this.#config.root ? file : undefined;
    });
  }

  /** Another project's imports are written for its own roots. */
  #configFor(folder: string): Config {
    const file = this.foreignConfig(folder);
    try {
      return file === undefined ? this.#config : loadConfig(file, {}, folder);
    } catch (thrown) {
      // That project's to report. Here, at worst, an import is not found.
      if (thrown instanceof DiagnosticError) return this.#config;
      throw thrown;
    }
  }

  *#candidates(spellings: string[], folder: string): Generator<string> {
    for (const specifier of spellings) {
      if (specifier.includes("\0")) return;
      if (/^\.\.?\//.test(specifier) || isAbsolute(specifier)) {
        yield resolve(folder, specifier);
        continue;
      }
      const { include, root } = this.#configFor(folder);
      for (const base of new Set([...include, folder, root])) yield join(base, specifier);
      yield* packageCandidates(specifier, folder);
    }
  }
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
