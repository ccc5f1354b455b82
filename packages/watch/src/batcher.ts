/** One save is built almost at once. The wait lets an editor finish writing. */
const QUIET_AFTER_ONE_MS = 15;
/** Several files at once are a checkout or a formatter, which is likely to go on. */
const QUIET_AFTER_MANY_MS = 150;
/** Changes that never cease still get built. */
const MAX_WAIT_MS = 3000;

/** Gathers changed paths until they stop coming. */
export class Batcher {
  readonly #flush: (paths: string[]) => void;
  readonly #paths = new Set<string>();
  readonly #expected = new Set<string>();
  #timer: NodeJS.Timeout | undefined;
  #deadline = 0;

  constructor(flush: (paths: string[]) => void) {
    this.#flush = flush;
  }

  /**
   * Records that a file is about to change, so that the first change of a burst waits for the rest.
   */
  expect(name: string): void {
    if (this.#expected.size < 2) this.#expected.add(name);
  }

  add(path: string): void {
    if (this.#paths.size === 0) this.#deadline = performance.now() + MAX_WAIT_MS;
    this.#paths.add(path);
    const isBurst = this.#paths.size > 1 || this.#expected.size > 1;
    const quiet = isBurst ? QUIET_AFTER_MANY_MS : QUIET_AFTER_ONE_MS;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(
      () => this.#flushNow(),
      Math.max(0, Math.min(quiet, this.#deadline - performance.now())),
    );
  }

  cancel(): void {
    clearTimeout(this.#timer);
  }

  #flushNow(): void {
    const paths = [...this.#paths];
    this.#paths.clear();
    this.#expected.clear();
    this.#flush(paths);
  }
}
