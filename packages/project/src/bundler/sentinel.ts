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
      // Insist until a build starts: the watcher may not be listening yet.
      this.#poller.set(path, before);
      this.#missed.add(path);
      this.#touch();
    },
    { patient: true },
  );

  constructor() {
    this.file = join(this.#folder, "sentinel");
    this.#touch();
    // webpack takes a file that is as new as the build for one that changed during it.
    utimesSync(this.file, 1, 1);
    process.once("exit", this.close);
  }

  /**
   * A build starts, which will `guard` its inputs anew. One that loads only the modules whose
   * files have `changed` says which those are.
   */
  reset(changed?: Iterable<string>): void {
    if (changed === undefined) this.#poller.clear();
    else for (const path of [...changed, ...this.#missed]) this.#poller.delete(path);
    this.#missed.clear();
  }

  guard(inputs: Map<string, Stamp>): void {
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
