/** What a rename or a deletion gives on Windows, or on a mount of its disks, for an open file. */
const LOCK_CODES = new Set<string | undefined>(["EPERM", "EBUSY", "EACCES"]);

/** The pauses between attempts, 1.3 seconds in all. */
const PAUSES_MS = [5, 10, 20, 40, 80, 160, 320, 640];

/**
 * A lack of permission gives the same codes, often for every file. So once all the retries have
 * failed, each file gets a single retry for this long.
 */
const SINGLE_RETRY_FOR_MS = 10_000;

let singleRetryUntil = 0;

/** Virus scanners and indexers open each new file for a moment. This blocks until they let go. */
export function retryWhileLocked(operation: () => void): void {
  const retriesFully = performance.now() >= singleRetryUntil;
  for (const pause of retriesFully ? PAUSES_MS : PAUSES_MS.slice(0, 1)) {
    try {
      operation();
      return;
    } catch (thrown) {
      if (!LOCK_CODES.has((thrown as NodeJS.ErrnoException).code)) throw thrown;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
  }
  if (retriesFully) singleRetryUntil = performance.now() + SINGLE_RETRY_FOR_MS;
  operation();
}
