import { resolve } from "node:path";
import {
  build,
  check,
  type Diagnostic,
  DiagnosticError,
  displayPath,
  formatSchemas,
  isError,
  Project,
  ProjectLoader,
  pinSchemas,
  problem,
  type RewriteResult,
  realPath,
  Selection,
  stat,
  toReport,
} from "@adtproto/project/internal";
import type { WatchResult } from "@adtproto/watch";
import { ExitStatus, statusOf, UsageError } from "./exit.ts";
import { type Flags, requireMatches, resolveArguments } from "./flags.ts";
import { count, printDiagnostics, tally } from "./print.ts";

export function buildCommand(paths: string[], flags: Flags): number {
  const { schemas, written, diagnostics } = build(openProject(paths, flags), flags);
  const outcome = written.length === 0 ? "up to date" : `${count(written.length, "file")} written`;
  return printSummary(diagnostics, `${count(schemas.length, "schema")}: ${outcome}`);
}

export function checkCommand(paths: string[], flags: Flags): number {
  if (flags.format !== "json") {
    const { schemas, diagnostics } = check(openProject(paths, flags));
    return printSummary(diagnostics, `${count(schemas.length, "schema")}: no errors`);
  }
  let diagnostics: Diagnostic[];
  try {
    diagnostics = check(openProject(paths, flags)).diagnostics;
  } catch (thrown) {
    // A tool needs the errors of adtproto.json as JSON too.
    if (!(thrown instanceof DiagnosticError) || thrown instanceof UsageError) throw thrown;
    diagnostics = thrown.diagnostics;
  }
  console.log(JSON.stringify(diagnostics.map(toReport), undefined, 2));
  return statusOf(diagnostics);
}

export function formatCommand(paths: string[], flags: Flags): number {
  return printRewriteSummary(formatSchemas(openProject(paths, flags), flags), paths, "formatted");
}

export function pinCommand(paths: string[], flags: Flags): number {
  return printRewriteSummary(pinSchemas(openProject(paths, flags), flags), paths, "pinned");
}

function printRewriteSummary(
  { files, written, diagnostics }: RewriteResult,
  paths: string[],
  done: string,
): number {
  if (files.length === 0) {
    throw new UsageError([problem("no-schemas", paths[0] ?? ".", "no .adt schema is here")]);
  }
  for (const path of written) console.log(displayPath(path));
  const outcome = written.length === 0 ? `already ${done}` : `${written.length} ${done}`;
  return printSummary(diagnostics, `${count(files.length, "schema")}: ${outcome}`);
}

/**
 * `adtproto FILE.adt`, which behaves as RethinkDB's adtproto did: it is quiet, writes beside the
 * schema, and may replace the .proto and .cc of that tool, which have no "generated" header.
 */
export function lowerCommand(paths: string[], flags: Flags): number {
  const proto = paths.find((path) => /\.proto$/i.test(path));
  if (proto)
    throw new UsageError([
      problem(
        "no-schemas",
        proto,
        "only an .adt is lowered; for a .proto, run adtproto build with its path",
      ),
    ]);
  const { config } = openProject(paths, flags);
  // No JavaScript is written, so its options are cleared.
  const project = new Project({
    ...config,
    emit: ["proto", "cpp"],
    outDir: undefined,
    int64: "bigint",
    required: undefined,
    types: undefined,
  });
  const replaceable = paths.flatMap((path) =>
    ["proto", "cc"].map((kind) => `${realPath(resolve(path))}.${kind}`),
  );
  const { diagnostics } = build(project, { replaceable });
  printDiagnostics(diagnostics);
  return statusOf(diagnostics);
}

export async function watchCommand(paths: string[], flags: Flags): Promise<number> {
  const { cwd, options } = resolveArguments(paths, flags);
  // A folder or a glob may get its schemas later, but a path that is not there is a typo.
  requireMatches(paths.filter((path) => !stat(path)?.isDirectory() && !/[*?[{]/.test(path)));
  const stopped = new Promise((stop) => {
    process.once("SIGINT", stop).once("SIGTERM", stop);
    // Nobody is reading any more, as in a pipe to `head`.
    for (const stream of [process.stdout, process.stderr]) stream.on("error", stop);
  });
  // Loaded here, so that the other commands start without chokidar.
  const { watch } = await import("@adtproto/watch");
  const watcher = watch({
    ...options,
    cwd,
    poll: flags.pollInterval ?? flags.poll,
    onBuild(result) {
      printDiagnostics(result.diagnostics);
      console.log(`${new Date().toTimeString().slice(0, 8)} ${describeBuild(result)}`);
    },
  });
  await stopped;
  await watcher.close();
  return ExitStatus.success;
}

function describeBuild({
  schemas,
  written,
  removed,
  diagnostics,
  failing,
  milliseconds,
}: WatchResult): string {
  const failed = diagnostics.some(isError);
  const parts = [
    written.length > 0 && `${count(written.length, "file")} written`,
    removed.length > 0 && `${count(removed.length, "file")} removed`,
    !failed && written.length + removed.length === 0 && "up to date",
    tally(diagnostics),
    failed && "last good output kept",
    !failed && failing.length > 0 && `${count(failing.length, "other schema")} still failing`,
  ];
  return `${describeSchemas(schemas)}: ${parts.filter(Boolean).join(", ")} (${Math.round(milliseconds)} ms)`;
}

function describeSchemas(schemas: string[]): string {
  const [first] = schemas;
  if (first === undefined) return "nothing built";
  return schemas.length === 1 ? displayPath(first) : count(schemas.length, "schema");
}

function openProject(paths: string[], flags: Flags): Project {
  const { cwd, options } = resolveArguments(paths, flags);
  requireMatches(paths);
  const project = new ProjectLoader(cwd, options).load();
  if (paths.length === 0 && new Selection(project.config.schemas).list().length === 0) {
    throw new UsageError([problem("no-schemas", project.config.root, "no .adt schema is here")]);
  }
  return project;
}

function printSummary(diagnostics: Diagnostic[], success: string): number {
  printDiagnostics(diagnostics);
  if (diagnostics.some(isError)) console.error(tally(diagnostics));
  else console.log([success, tally(diagnostics)].filter(Boolean).join(", "));
  return statusOf(diagnostics);
}
