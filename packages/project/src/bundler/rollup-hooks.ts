import { dirname, resolve } from "node:path";
import type { Diagnostic, SourceMap } from "@adtproto/compiler/internal";
import { formatFrame, formatHeadline, formatHelp, formatNote, toReport } from "../render.ts";
import type { BundlerBuild } from "./bundler-build.ts";
import type { Loaded } from "./load.ts";
import type { Sentinel } from "./sentinel.ts";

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
    .flatMap((each) => [
      formatHeadline(each),
      each.related && formatNote(each.related),
      formatHelp(each),
    ])
    .filter(Boolean)
    .join("\n");
  // Vite's overlay trims a frame and does not wrap it. So a name comes first, and the help stays out.
  const frames = diagnostics
    .flatMap((each) => (each.related ? [each, each.related] : [each]))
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

/**
 * The result of a `load` hook. Register the inputs first, since this throws for errors. Given a
 * `build`, it omits what that build has already reported, since one report is enough to fail it.
 */
export function toRollupModule(
  context: RollupContext,
  loaded: Loaded,
  build?: Pick<BundlerBuild, "unreported">,
): RollupModule {
  const fresh = (diagnostics: Diagnostic[]): Diagnostic[] =>
    build?.unreported(diagnostics) ?? diagnostics;
  for (const warning of fresh(loaded.warnings)) context.warn(toRollupLog([warning]));
  const errors = fresh(loaded.errors);
  if (errors.length > 0) context.error(toRollupLog(errors));
  return { code: loaded.code ?? "", map: loaded.map ?? { mappings: "" }, moduleType: "js" };
}

export function watchInputs(
  context: { addWatchFile(file: string): void },
  { inputs }: Loaded,
  sentinel: Sentinel | undefined,
): void {
  for (const [path, stamp] of inputs) if (stamp !== undefined) context.addWatchFile(path);
  if (sentinel) context.addWatchFile(sentinel.file);
  sentinel?.track(inputs);
}

/** For `generateBundle`. A bundle that stays in memory, without `isWrite`, leaves `outDir` alone. */
export function emitAssets(
  context: RollupContext & {
    emitFile(file: { type: "asset"; fileName: string; source: string | Uint8Array }): unknown;
  },
  build: Pick<BundlerBuild, "assets" | "writeOutDir">,
  output: { dir?: string | undefined; file?: string | undefined },
  isWrite = true,
): void {
  const { assets, errors: conflicts } = build.assets(
    resolve(output.dir ?? dirname(output.file ?? ".")),
  );
  const errors = [...conflicts, ...(isWrite ? build.writeOutDir() : [])];
  if (errors.length > 0) context.error(toRollupLog(errors));
  for (const { name, content } of assets)
    context.emitFile({ type: "asset", fileName: name, source: content });
}
