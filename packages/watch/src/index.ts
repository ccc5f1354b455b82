import { Builder, commandPlan, type Options, ProjectLoader } from "@adtproto/project/internal";
import { Watcher, type WatchResult } from "./watcher.ts";

export { type Diagnostic, formatDiagnostic } from "@adtproto/project/internal";
export type { Watcher, WatchResult };

export interface WatchOptions extends Options {
  /** Where to look for adtproto.json, and what relative paths start from. */
  cwd?: string | undefined;
  /** Called after each build, the first included. */
  onBuild?: ((result: WatchResult) => void) | undefined;
}

/**
 * Writes what `adtproto build` does, and keeps it current until closed.
 * @throws DiagnosticError if an option given here is invalid. All other faults go to `onBuild`.
 */
export function watch({ cwd = process.cwd(), onBuild, ...options }: WatchOptions = {}): Watcher {
  return new Watcher(new Builder(new ProjectLoader(cwd, options), commandPlan), {
    onBuild,
    persistent: true,
  });
}
