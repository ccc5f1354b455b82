import { relative, resolve } from "node:path";
import { CODE_OPTIONS } from "@adtproto/compiler/internal";
import {
  ancestors,
  checkOptions,
  DiagnosticError,
  findConfigFile,
  isWithin,
  type Options,
  problem,
  realPath,
  resolveConverters,
  Selection,
  stat,
} from "@adtproto/project/internal";
import { UsageError } from "./exit.ts";

export interface Flags extends Partial<Record<keyof typeof CODE_OPTIONS, string>> {
  readonly required?: string[];
  readonly types?: Record<string, string>;
  readonly include?: string[];
  readonly emit?: string[];
  readonly outDir?: string | false;
  readonly declarations?: string;
  readonly check?: boolean;
  readonly poll?: boolean;
  readonly pollInterval?: number;
  readonly format?: "text" | "json";
}

export interface Invocation {
  /** Where to look for the project. */
  readonly cwd: string;
  readonly options: Options;
}

const BOOLEANS = new Map([
  ["true", true],
  ["false", false],
]);

/** @throws UsageError for a wrong value. */
export function resolveArguments(paths: string[], flags: Flags): Invocation {
  const { include, emit, outDir, declarations, required, types } = flags;
  const otherFolder = otherProjectFolder(paths);
  const schemas = otherFolder ? paths.map((path) => rebase(path, otherFolder)) : paths;
  const options = {
    schemas: paths.length > 0 ? schemas : undefined,
    include: include?.map((path) => resolve(path)),
    emit: emit?.flatMap(splitList),
    required: required?.flatMap(splitList),
    types: types && resolveConverters(types, realPath(process.cwd())),
    outDir: outDir && resolve(outDir),
    declarations: BOOLEANS.get(declarations ?? "") ?? declarations,
    ...Object.fromEntries(Object.entries(flags).filter(([name]) => name in CODE_OPTIONS)),
  };
  try {
    checkOptions(options);
  } catch (thrown) {
    throw thrown instanceof DiagnosticError ? new UsageError(thrown.diagnostics) : thrown;
  }
  return { cwd: otherFolder ?? process.cwd(), options: options as Options };
}

function splitList(list: string): string[] {
  return list.split(",").map((item) => item.trim());
}

/** @throws UsageError if a path names no schema. */
export function requireMatches(paths: string[]): void {
  const unmatched = new Selection({ folder: process.cwd(), patterns: paths }).unmatched();
  if (unmatched.length === 0) return;
  const reason = (path: string): string =>
    stat(path) || /[*?[{]/.test(path) ? "no schema is here" : "no such file or folder";
  throw new UsageError(unmatched.map((path) => problem("no-schemas", path, reason(path))));
}

/**
 * The folder that holds all the paths, if they belong to another project than the current folder
 * does. Their output must not depend on where the command was run.
 */
function otherProjectFolder(patterns: string[]): string | undefined {
  const cwd = realPath(process.cwd());
  const { bases } = new Selection({ folder: cwd, patterns });
  const common = [...ancestors(bases[0] ?? cwd)].find((folder) =>
    bases.every((base) => isWithin(folder, base)),
  );
  const isOutside = bases.length > 0 && !bases.some((base) => isWithin(cwd, base));
  return common &&
    (isOutside || (isWithin(cwd, common) && findConfigFile(common) !== findConfigFile(cwd)))
    ? common
    : undefined;
}

/** The same pattern, from another folder. */
function rebase(pattern: string, folder: string): string {
  if (pattern.startsWith("!")) return `!${rebase(pattern.slice(1), folder)}`;
  return relative(folder, realPath(resolve(pattern))) || ".";
}
