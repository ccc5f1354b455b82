import {
  Builder,
  type BundlerSession,
  commandPlan,
  formatDiagnostic,
  type Options,
  ProjectLoader,
} from "@adtproto/project";
import { Watcher, type WatchResult } from "./watcher.ts";

export { type Diagnostic, formatDiagnostic } from "@adtproto/project";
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

/**
 * For plugins in watch mode. A bundler sees only the schemas that code imports, and only when it
 * rebuilds; the editor needs the declarations of all of them, at once.
 */
export function watchDeclarations(
  session: BundlerSession,
  warn: (text: string) => void,
): Watcher | undefined {
  if (!session.writesDeclarations) return undefined;
  let isFirst = true;
  return new Watcher(session.declarations, {
    persistent: false,
    onBuild({ diagnostics }) {
      // The first build repeats the session's own.
      if (!isFirst)
        for (const warning of session.unbundled(diagnostics)) warn(formatDiagnostic(warning));
      isFirst = false;
    },
  });
}
