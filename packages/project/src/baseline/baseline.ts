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
import { follow, followPaths, type Mirror, pathsInPast, toPast, toPresent } from "./mirror.ts";
import type { MissingSubmodule } from "./submodules.ts";
import {
  compileVersion,
  type LoadedVersion,
  listProject,
  listProtos,
  outside,
  withCompiler,
} from "./version.ts";

/** What is left of a baseline once it is compiled. Its files may be gone. */
export interface Past {
  readonly version: LoadedVersion;
  readonly mirror: Mirror;
  /** The present's .proto files that the baseline has just the same. Nothing has left those. */
  readonly unchanged: ReadonlySet<string>;
}

export interface Baseline extends Past {
  /** Set if it is a git ref. */
  readonly revision?: Revision;
  readonly missing: readonly MissingSubmodule[];
  /** Gives a diagnostic in one of its files a place that outlives the temporary copy. */
  relocate<Found extends Diagnostic>(diagnostic: Found): Found;
}

/** The present project, and which of its options the caller gave. Those hold for a baseline too. */
export interface Present {
  readonly config: Config;
  readonly overrides: Options;
  /** The folders that are baselines. One that lies inside the project is no part of any version of it. */
  readonly copies: readonly string[];
}

/** What only git can tell of a baseline. */
interface GitFacts {
  readonly missing: readonly MissingSubmodule[];
  isUntracked(path: string): boolean;
}

/**
 * Compiles the project as a folder or a git ref has it.
 * @throws BaselineError if there is no such version, and DiagnosticError if it has errors.
 */
export function loadBaseline(name: string, present: Present): Baseline {
  return isFolder(name) ? loadFolder(name, present) : loadRef(name, present);
}

export function isFolder(name: string): boolean {
  return stat(name)?.isDirectory() === true;
}

function loadFolder(name: string, present: Present): Baseline {
  const { root } = present.config;
  const past = realPath(resolve(name));
  if (isWithin(past, root)) refuse(name, "this folder holds the present schemas");
  if (isRef(name, root))
    refuse(name, `this is both a folder and a git ref: write ./${name} or ${name}^0`);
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

function loadRef(ref: string, present: Present): Baseline {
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

/** @throws BaselineError if there are any. */
export function refuseSubmodules(needed: readonly MissingSubmodule[]): void {
  if (needed.length > 0) throw new BaselineError(needed.map(({ error }) => error));
}

function compileBaseline(name: string, mirror: Mirror, present: Present, git?: GitFacts): Past {
  const isCopy = git === undefined;
  const { missing = [], isUntracked = () => false } = git ?? {};
  const root = follow(mirror, toPast(mirror, present.config.root));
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
    // A project that was part of a larger one answers only for its own folder.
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
      refuseSubmodules(missing.filter(({ place }) => isWithin(root, place)));
      refuse(name, "this baseline has no schemas to compare with");
    }
    const same = new Set(protos.filter((path) => isSameFile(path, toPresent(mirror, path))));
    const others = new Set([...outside(copies, all), ...protos.filter((path) => !same.has(path))]);
    const config = file === undefined || present.overrides.include ? { ...own, include } : own;
    const targetsOf = (files: Iterable<string>): string[] => [
      ...new Set(Array.from(files, (path) => follow(mirror, path))),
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
      refuseSubmodules(missing.filter(({ place }) => missed.some((path) => isWithin(place, path))));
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

function refuse(name: string, reason: string): never {
  throw new BaselineError([problem("invalid-baseline", name, reason)]);
}
