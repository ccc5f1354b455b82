import { dirname, resolve } from "node:path";
import {
  ancestors,
  checkOptions,
  DiagnosticError,
  isWithin,
  type Options,
  problem,
  realPath,
  Selection,
  stat,
} from "@adtproto/project";
import { UsageError } from "./exit.ts";

export interface Flags {
  readonly include?: string[];
  readonly emit?: string[];
  readonly outDir?: string;
  readonly declarations?: string;
  readonly int64?: string;
  readonly check?: boolean;
  readonly format?: "text" | "json";
}

export interface Call {
  /** Where to look for the project. */
  readonly cwd: string;
  readonly options: Options;
}

const BOOLEANS = new Map([
  ["true", true],
  ["false", false],
]);

/** @throws UsageError for a wrong value. */
export function interpret(
  paths: string[],
  { include, emit, outDir, declarations, int64 }: Flags,
): Call {
  const elsewhere = folderElsewhere(paths);
  const schemas = elsewhere ? paths.map((path) => resolve(path)) : paths;
  const options = {
    schemas: paths.length > 0 ? schemas : undefined,
    include: include?.map((path) => resolve(path)),
    emit: emit?.flatMap((list) => list.split(",")).map((kind) => kind.trim()),
    outDir: outDir && resolve(outDir),
    declarations: BOOLEANS.get(declarations ?? "") ?? declarations,
    int64,
  };
  try {
    checkOptions(options);
  } catch (thrown) {
    throw thrown instanceof DiagnosticError ? new UsageError(thrown.diagnostics) : thrown;
  }
  return { cwd: elsewhere ?? process.cwd(), options: options as Options };
}

/** @throws UsageError if a path names no schema. */
export function requireMatches(paths: string[]): void {
  const unmatched = new Selection({ folder: process.cwd(), patterns: paths }).unmatched();
  if (unmatched.length === 0) return;
  const reason = (path: string): string =>
    stat(path) || /[*?[{]/.test(path) ? "no .adt schema is here" : "no such file or folder";
  throw new UsageError(unmatched.map((path) => problem("no-schemas", path, reason(path))));
}

/**
 * The folder that holds all the paths, if none is within the current one. They then belong to
 * another project, and their generated imports must not depend on where the command was typed.
 */
function folderElsewhere(paths: string[]): string | undefined {
  const cwd = process.cwd();
  const targets = paths.map((path) => realPath(resolve(path)));
  const [first] = targets;
  if (first === undefined || targets.some((path) => isWithin(cwd, path) || !stat(path)))
    return undefined;
  const start = stat(first)?.isDirectory() ? first : dirname(first);
  return [...ancestors(start)].find((folder) => targets.every((path) => isWithin(folder, path)));
}
