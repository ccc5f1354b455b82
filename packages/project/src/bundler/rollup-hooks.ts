import { dirname, resolve } from "node:path";
import type { Diagnostic, SourceMap } from "@adtproto/compiler";
import { stat } from "../files/paths.ts";
import { formatFrame, formatHeadline, formatHelp, toReport } from "../render.ts";
import type { Loaded } from "./load.ts";
import { parseRequest } from "./request.ts";
import type { Sentinel } from "./sentinel.ts";
import type { BundlerSession } from "./session.ts";

// The parts of a plugin that Rollup, Rolldown and Vite share, typed by what they have in common.

export interface RollupLog {
  message: string;
  pluginCode?: string;
  id?: string;
  loc?: { file: string; line: number; column: number };
  frame: string;
  stack: string;
}

export interface RollupContext {
  error(log: RollupLog): never;
  warn(log: RollupLog): void;
}

export interface RollupModule {
  code: string;
  map: SourceMap | { mappings: "" };
  /** Rolldown would otherwise go by the extension. */
  moduleType: "js";
}

/** These bundlers stop at the first error, so one log has to carry them all. */
export function toRollupLog(diagnostics: Diagnostic[]): RollupLog {
  const message = diagnostics
    .map((each) => `${formatHeadline(each)}\n${formatHelp(each)}`)
    .join("\n");
  // Vite's overlay trims a frame and does not wrap it. So a name comes first, and the help stays out.
  const frames = diagnostics
    .filter(({ span }) => span)
    .map((each) => `${each.source.name}\n${formatFrame(each)}`);
  const log = { message, frame: frames.join("\n\n"), stack: "" };
  if (diagnostics[0] === undefined) return log;
  const { file, code, line, column = 1 } = toReport(diagnostics[0]);
  return {
    ...log,
    pluginCode: code,
    id: file,
    ...(line && { loc: { file, line, column: column - 1 } }),
  };
}

/** The result of a `load` hook. Register the inputs first, since this throws for errors. */
export function toRollupModule(
  context: RollupContext,
  { code, map, errors, warnings }: Loaded,
): RollupModule {
  for (const warning of warnings) context.warn(toRollupLog([warning]));
  if (code === undefined) context.error(toRollupLog(errors));
  return { code, map: map ?? { mappings: "" }, moduleType: "js" };
}

export function watchInputs(
  context: { addWatchFile(file: string): void },
  { inputs }: Loaded,
  sentinel: Sentinel | undefined,
): void {
  for (const [path, stamp] of inputs) if (stamp !== undefined) context.addWatchFile(path);
  if (sentinel) context.addWatchFile(sentinel.file);
  sentinel?.guard(inputs);
}

/**
 * Claims a relative import of a schema that is not there. Loading it then reports and watches the
 * missing file, where the bundler would quietly take a stale `x.adt.js` for it.
 */
export function resolveMissing(source: string, importer: string | undefined): string | undefined {
  const request = parseRequest(source);
  if (!request || importer === undefined || !/^\.\.?\//.test(source)) return undefined;
  const from = importer.replace(/\?[^/]*$/, "");
  const file = resolve(dirname(from), request.file);
  // A virtual importer has no folder, and its own plugin may resolve its imports.
  return stat(from) && !stat(file) ? file + request.query : undefined;
}

export function emitAssets(
  context: RollupContext & {
    emitFile(file: { type: "asset"; fileName: string; source: string }): unknown;
  },
  session: BundlerSession,
  output: { dir?: string | undefined; file?: string | undefined },
): void {
  const { assets, errors } = session.emit(resolve(output.dir ?? dirname(output.file ?? ".")));
  if (errors.length > 0) context.error(toRollupLog(errors));
  for (const { name, text } of assets)
    context.emitFile({ type: "asset", fileName: name, source: text });
}
