import { randomUUID } from "node:crypto";
import { mkdtempSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { realPath, type Stamp } from "../files/paths.ts";
import { Poller } from "../files/poller.ts";

/**
 * Bundlers' watchers miss a file whose folder does not exist yet, or has been replaced. Watching
 * the folder instead loops when it holds the output. So they also watch this file, which is
 * rewritten whenever an input has changed and no rebuild has followed.
 */
export class Sentinel {
  readonly file: string;
  readonly #folder = realPath(mkdtempSync(join(tmpdir(), "adtproto-")));
  readonly #missed = new Set<string>();
  readonly #poller = new Poller(
    (path, before) => {
      // Restore the old stamp, so that this repeats until a build starts: the bundler's watcher may
      // not be listening yet.
      this.#poller.set(path, before);
      this.#missed.add(path);
      this.#touch();
    },
    { waitsOneRound: true },
  );

  constructor() {
    this.file = join(this.#folder, "sentinel");
    this.#touch();
    // webpack takes a file that is as new as the build for one that changed during it.
    utimesSync(this.file, 1, 1);
    process.once("exit", this.close);
  }

  /**
   * Call it as a build starts, which will `track` its inputs again. A build that reloads only the
   * modules of changed files passes those files, so that the other inputs stay tracked.
   */
  reset(changed?: Iterable<string>): void {
    if (changed === undefined) this.#poller.clear();
    else for (const path of [...changed, ...this.#missed]) this.#poller.delete(path);
    this.#missed.clear();
  }

  track(inputs: Map<string, Stamp>): void {
    for (const [path, stamp] of inputs) this.#poller.set(path, stamp);
  }

  readonly close = (): void => {
    process.off("exit", this.close);
    this.#poller.close();
    rmSync(this.#folder, { recursive: true, force: true });
  };

  #touch(): void {
    try {
      writeFileSync(this.file, randomUUID());
    } catch {
      // Something has cleaned the temporary folder. The bundler's own watching goes on.
    }
  }
}
