import { mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { isAbsolute, join, parse, relative, resolve } from "node:path";
import { type Diagnostic, Source } from "@adtproto/compiler/internal";
import { CONFIG_NAME, type Config, loadConfig } from "../config/config.ts";
import type { Options } from "../config/options.ts";
import { Selection } from "../config/selection.ts";
import { ancestors, isWithin, realPath, stat, toPosix } from "../files/paths.ts";
import { causeOf } from "../files/text.ts";
import { problem } from "../problems.ts";
import { DiagnosticError } from "../render.ts";
import { BaselineHost, type Mirror, toPast, toPresent } from "./baseline-host.ts";
import {
  BaselineError,
  exportRevision,
  type FoundRevision,
  findRevision,
  isIgnored,
} from "./git.ts";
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
  readonly revision?: FoundRevision;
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
  const mirror = { past, present: root, isUntracked: () => false };
  return { ...compileBaseline(name, mirror, present, true), relocate: (diagnostic) => diagnostic };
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
  const { top } = revision;
  let temporary: string | undefined;
  let past = "";
  const relocate = <Found extends Diagnostic>(diagnostic: Found): Found => {
    const { id, name, text } = diagnostic.source;
    if (!isWithin(past, id)) return diagnostic;
    const source = new Source(`${ref}:${toPosix(relative(past, id))}`, name, text);
    const help = diagnostic.help.replaceAll(`${past}/`, `${ref}:`).replaceAll(`${temporary}`, "");
    return { ...diagnostic, source, help };
  };
  try {
    temporary = realPath(mkdtempSync(join(tmpdir(), "adtproto-baseline-")));
    // As deep as the original, so that a path which leaves the repository stays in this folder.
    past = join(temporary, relative(parse(top).root, top));
    mkdirSync(past, { recursive: true });
    exportRevision(ref, revision, past);
    const mirror = { past, present: top, isUntracked: (path: string) => isIgnored(revision, path) };
    return { ...compileBaseline(ref, mirror, present, false), revision, relocate };
  } catch (thrown) {
    if (thrown instanceof BaselineError) throw thrown;
    if (thrown instanceof DiagnosticError)
      throw new DiagnosticError(thrown.diagnostics.map(relocate));
    if (!(thrown instanceof Error && "syscall" in thrown)) throw thrown;
    const message = `cannot copy ${ref} here: ${causeOf(thrown)}`;
    throw new DiagnosticError([problem("write-failed", tmpdir(), message)]);
  } finally {
    if (temporary !== undefined) rmSync(temporary, { recursive: true, force: true });
  }
}

function compileBaseline(name: string, mirror: Mirror, present: Present, isCopy: boolean): Past {
  const root = toPast(mirror, present.config.root);
  const file = [...ancestors(root)]
    .filter((folder) => isWithin(mirror.past, folder))
    .map((folder) => join(folder, CONFIG_NAME))
    .find(stat);
  try {
    const own = loadConfig(file, {}, root);
    const { schemas, include } = mirrored(present.config, mirror);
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
    if (selected.length + outside(copies, all).length + protos.length === 0)
      refuse(name, "this baseline has no schemas to compare with");
    const same = new Set(protos.filter((path) => isSameFile(path, toPresent(mirror, path))));
    const others = new Set([...outside(copies, all), ...protos.filter((path) => !same.has(path))]);
    const config = file === undefined || present.overrides.include ? { ...own, include } : own;
    const version = withCompiler(new BaselineHost(config, mirror), (compile) =>
      compileVersion(compile, selected, [...others]),
    );
    const unchanged = new Set([...same].map((path) => toPresent(mirror, path)));
    return { version, mirror, unchanged };
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError) || thrown instanceof BaselineError) throw thrown;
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

function mirrored(
  { schemas, include }: Config,
  mirror: Mirror,
): Pick<Config, "schemas" | "include"> {
  const move = (pattern: string): string => {
    if (pattern.startsWith("!")) return `!${move(pattern.slice(1))}`;
    return isAbsolute(pattern) ? toPast(mirror, realPath(pattern)) : pattern;
  };
  return {
    schemas: { folder: toPast(mirror, schemas.folder), patterns: schemas.patterns.map(move) },
    include: include.map((folder) => toPast(mirror, folder)),
  };
}

function refuse(name: string, reason: string): never {
  throw new BaselineError([problem("invalid-baseline", name, reason)]);
}
