// For adtproto's own packages, which depend on this one's exact version. It may change at any time.

import { type BundlerSession, formatDiagnostic, Sentinel } from "@adtproto/project/internal";
import { type PollOptions, Watcher } from "./watcher.ts";

export type { PollOptions, Watcher };

/**
 * For plugins in watch mode. A bundler sees only the schemas that code imports, and only when it
 * rebuilds; the editor needs the declarations of all of them, at once. `poll` is the bundler's own
 * setting.
 */
export function watchDeclarations(
  session: BundlerSession,
  warn: (text: string) => void,
  { poll }: PollOptions = {},
): Watcher | undefined {
  if (!session.writesDeclarations) return undefined;
  let isFirst = true;
  return new Watcher(session.declarations, {
    persistent: false,
    poll,
    onBuild({ diagnostics }) {
      // The watcher's first build repeats the session's own, so only its watch errors are new.
      const unreported = diagnostics.filter(({ code }) => !isFirst || code === "watch-failed");
      for (const warning of session.unbundled(unreported)) warn(formatDiagnostic(warning));
      isFirst = false;
    },
  });
}

/** What a plugin with Rollup's hooks keeps open in watch mode, until `closeWatcher`. */
export class RollupWatch {
  sentinel: Sentinel | undefined;
  #watcher: Watcher | undefined;

  /** For each `buildStart`. */
  begin(session: BundlerSession, warn: (text: string) => void, options?: PollOptions): void {
    this.sentinel ??= new Sentinel();
    this.sentinel.reset();
    this.#watcher ??= watchDeclarations(session, warn, options);
  }

  async close(): Promise<void> {
    this.sentinel?.close();
    await this.#watcher?.close();
    this.sentinel = undefined;
    this.#watcher = undefined;
  }
}
