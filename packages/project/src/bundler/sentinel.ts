import { randomUUID } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { realPath, type Stamp } from "../files/paths.ts";
import { Poller } from "../files/poller.ts";

/**
 * Rollup's and Rolldown's watchers miss a file that does not exist yet, or whose folder has been
 * replaced. Watching the folder instead loops when it holds the output. So they watch this file,
 * which is rewritten whenever an input has changed and no rebuild has followed.
 */
export class Sentinel {
  readonly file: string;
  readonly #folder = realPath(mkdtempSync(join(tmpdir(), "adtproto-")));
  readonly #poller = new Poller(
    (path, before) => {
      // Insist until a build starts: the watcher may not be listening yet.
      this.#poller.set(path, before);
      this.#touch();
    },
    { patient: true },
  );

  constructor() {
    this.file = join(this.#folder, "sentinel");
    this.#touch();
    process.once("exit", this.close);
  }

  /** A build starts, and will name its inputs anew. */
  reset(): void {
    this.#poller.clear();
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
