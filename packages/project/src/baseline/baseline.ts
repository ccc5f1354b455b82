import { readFileSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import { type Diagnostic, Source } from "@adtproto/compiler/internal";
import { CONFIG_NAME, type Config, loadConfig } from "../config/config.ts";
import type { Options } from "../config/options.ts";
import { Selection } from "../config/selection.ts";
import { ancestors, isWithin, realPath, stat, toPosix } from "../files/paths.ts";
import { problem } from "../problems.ts";
import { DiagnosticError } from "../render.ts";
import { BaselineHost } from "./baseline-host.ts";
import { withCopy } from "./copy.ts";
import { BaselineError, findRevision, isIgnored, listTree, type Revision } from "./git.ts";
import { followLinks, followPaths, type Mirror, pathsInPast, toPast, toPresent } from "./mirror.ts";
import type { MissingSubmodule } from "./submodules.ts";
import {
  compileVersion,
  type LoadedVersion,
  listProject,
  listProtos,
  outside,
  withCompiler,
} from "./version.ts";

/** A compiled baseline. Its files may have been deleted since, if they were a temporary copy. */
export interface CompiledBaseline {
  readonly version: LoadedVersion;
  readonly mirror: Mirror;
  /**
   * The current .proto files that are identical in the baseline. No type can have moved out of
   * them.
   */
  readonly unchanged: ReadonlySet<string>;
}

export interface Baseline extends CompiledBaseline {
  /** Set if it is a git ref. */
  readonly revision?: Revision;
  readonly missing: readonly MissingSubmodule[];
  /**
   * Replaces paths in the temporary copy with `ref:path`, for a diagnostic in a baseline's file.
   */
  relocate<Found extends Diagnostic>(diagnostic: Found): Found;
}

/** The current project. The options that the caller gave, `overrides`, apply to baselines too. */
export interface CurrentProject {
  readonly config: Config;
  readonly overrides: Options;
  /**
   * The baselines that are folders. Their files belong to no other version, even if inside the
   * project.
   */
  readonly copies: readonly string[];
}

/** What is known of a baseline only if it is a git ref. */
interface GitFacts {
  readonly missing: readonly MissingSubmodule[];
  isUntracked(path: string): boolean;
}

/**
 * Compiles the project as a folder or a git ref has it.
 * @throws BaselineError if there is no such version, and DiagnosticError if it has errors.
 */
export function loadBaseline(name: string, present: CurrentProject): Baseline {
  return isFolder(name) ? loadFolder(name, present) : loadRef(name, present);
}

export function isFolder(name: string): boolean {
  return stat(name)?.isDirectory() === true;
}

function loadFolder(name: string, present: CurrentProject): Baseline {
  const { root } = present.config;
  const past = realPath(resolve(name));
  if (isWithin(past, root)) throwInvalidBaseline(name, "this folder holds the present schemas");
  if (isRef(name, root))
    throwInvalidBaseline(name, `this is both a folder and a git ref: write ./${name} or ${name}^0`);
  const compiled = compileBaseline(name, { past, present: root, links: new Map() }, present);
  return { ...compiled, missing: [], relocate: (diagnostic) => diagnostic };
}

function isRef(name: string, root: string): boolean {
  try {
    return findRevision(name, root) !== undefined;
  } catch (thrown) {
    if (thrown instanceof BaselineError) return false;
    throw thrown;
  }
}

function loadRef(ref: string, present: CurrentProject): Baseline {
  const revision = findRevision(ref, present.config.root);
  const { top, tree } = revision;
  return withCopy(ref, top, listTree(ref, top, tree), (copy) => {
    const { past, temporary, missing } = copy;
    const inRef = (source: Source): Source => {
      const { id, name, text } = source;
      return isWithin(past, id)
        ? new Source(`${ref}:${toPosix(relative(past, id))}`, name, text)
        : source;
    };
    const relocate = <Found extends Diagnostic>(diagnostic: Found): Found => {
      const source = inRef(diagnostic.source);
      if (source === diagnostic.source) return diagnostic;
      const related = diagnostic.related && {
        ...diagnostic.related,
        source: inRef(diagnostic.related.source),
      };
      const help = diagnostic.help.replaceAll(past + sep, `${ref}:`).replaceAll(temporary, "");
      return { ...diagnostic, source, help, related };
    };
    const facts = { missing, isUntracked: (path: string) => isIgnored(revision, path) };
    try {
      return { ...compileBaseline(ref, copy, present, facts), revision, missing, relocate };
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError) || thrown instanceof BaselineError) throw thrown;
      throw new DiagnosticError(thrown.diagnostics.map(relocate));
    }
  });
}

/** @throws BaselineError unless `needed`, the missing submodules that matter, is empty. */
export function throwIfSubmodulesMissing(needed: readonly MissingSubmodule[]): void {
  if (needed.length > 0) throw new BaselineError(needed.map(({ error }) => error));
}

function compileBaseline(
  name: string,
  mirror: Mirror,
  present: CurrentProject,
  git?: GitFacts,
): CompiledBaseline {
  const isCopy = git === undefined;
  const { missing = [], isUntracked = () => false } = git ?? {};
  const root = followLinks(mirror, toPast(mirror, present.config.root));
  const file = [...ancestors(root)]
    .filter((folder) => isWithin(mirror.past, folder))
    .map((folder) => join(folder, CONFIG_NAME))
    .find(stat);
  let host: BaselineHost | undefined;
  try {
    const stored = loadConfig(file, {}, root);
    const own = { ...stored, ...followPaths(mirror, stored) };
    const { schemas, include } = pathsInPast(mirror, present.config);
    const inherited = file === undefined ? new Selection(schemas).list() : [];
    // If the baseline's adtproto.json is in a parent folder, keep only the schemas below this root.
    const all = listProject(own).filter((path) => own.root === root || isWithin(root, path));
    let selected = present.overrides.schemas ? new Selection(schemas).list() : inherited;
    if (selected.length === 0 && (isCopy || !present.overrides.schemas)) selected = all;
    if (selected.length === 0 && isCopy && file === undefined)
      selected = new Selection({ folder: root, patterns: ["."] }).list();
    const copies = present.copies
      .filter((copy) => copy !== mirror.past)
      .map((copy) => toPast(mirror, copy));
    selected = outside(copies, selected);
    const protos = outside(copies, listProtos(root));
    if (selected.length + outside(copies, all).length + protos.length === 0) {
      throwIfSubmodulesMissing(missing.filter(({ place }) => isWithin(root, place)));
      throwInvalidBaseline(name, "this baseline has no schemas to compare with");
    }
    const same = new Set(protos.filter((path) => isSameFile(path, toPresent(mirror, path))));
    const others = new Set([...outside(copies, all), ...protos.filter((path) => !same.has(path))]);
    const config = file === undefined || present.overrides.include ? { ...own, include } : own;
    const targetsOf = (files: Iterable<string>): string[] => [
      ...new Set(Array.from(files, (path) => followLinks(mirror, path))),
    ];
    host = new BaselineHost(config, mirror, isUntracked);
    const version = withCompiler(host, (compile) =>
      compileVersion(compile, targetsOf(selected), targetsOf(others)),
    );
    const unchanged = new Set([...same].map((path) => toPresent(mirror, path)));
    return { version, mirror, unchanged };
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError) || thrown instanceof BaselineError) throw thrown;
    if (thrown.diagnostics.some(({ code }) => code === "import-not-found")) {
      const missed = [...(host?.missed ?? [])];
      throwIfSubmodulesMissing(
        missing.filter(({ place }) => missed.some((path) => isWithin(place, path))),
      );
    }
    const summary = problem("invalid-baseline", name, "this baseline does not compile");
    throw new DiagnosticError([...thrown.diagnostics, summary]);
  }
}

function isSameFile(one: string, other: string): boolean {
  const [first, second] = [stat(one), stat(other)];
  if (!first?.isFile() || !second?.isFile() || first.size !== second.size) return false;
  try {
    return readFileSync(one).equals(readFileSync(other));
  } catch {
    return false;
  }
}

function throwInvalidBaseline(name: string, reason: string): never {
  throw new BaselineError([problem("invalid-baseline", name, reason)]);
}
