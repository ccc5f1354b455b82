// For adtproto's own packages, which depend on this one's exact version. It may change at any time.

import { type BundlerSession, formatDiagnostic, Sentinel } from "@adtproto/project/internal";
import { Watcher } from "./watcher.ts";

export type { Watcher };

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

/** What a plugin with Rollup's hooks keeps open in watch mode, until `closeWatcher`. */
export class RollupWatch {
  sentinel: Sentinel | undefined;
  #watcher: Watcher | undefined;

  /** For each `buildStart`. */
  begin(session: BundlerSession, warn: (text: string) => void): void {
    this.sentinel ??= new Sentinel();
    this.sentinel.reset();
    this.#watcher ??= watchDeclarations(session, warn);
  }

  async close(): Promise<void> {
    this.sentinel?.close();
    await this.#watcher?.close();
    this.sentinel = undefined;
    this.#watcher = undefined;
  }
}
