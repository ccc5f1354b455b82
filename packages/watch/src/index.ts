import { inspect } from "node:util";
import {
  Builder,
  commandPlan,
  DiagnosticError,
  type Options,
  ProjectLoader,
  problem,
} from "@adtproto/project/internal";
import { type PollOptions, Watcher, type WatchResult } from "./watcher.ts";

export { type Diagnostic, formatDiagnostic } from "@adtproto/project/internal";
export type { Watcher, WatchResult };

export interface WatchOptions extends Options, PollOptions {
  /** Where to look for adtproto.json, and what relative paths start from. */
  cwd?: string | undefined;
  /** Called after each build, the first included. */
  onBuild?: ((result: WatchResult) => void) | undefined;
}

/**
 * Writes what `adtproto build` does, and keeps it current until closed.
 * @throws DiagnosticError if an option given here is invalid. All other errors go to `onBuild`.
 */
export function watch({
  cwd = process.cwd(),
  onBuild,
  poll = false,
  ...options
}: WatchOptions = {}): Watcher {
  if (typeof poll !== "boolean" && !(Number.isFinite(poll) && poll > 0)) {
    const message = `poll takes true, false or a number of milliseconds, not ${inspect(poll)}`;
    const help = "The interval must be above 0.";
    throw new DiagnosticError([{ ...problem("invalid-config", "adtproto", message), help }]);
  }
  const builder = new Builder(new ProjectLoader(cwd, options), commandPlan, { checksNames: true });
  return new Watcher(builder, { onBuild, poll, persistent: true });
}
