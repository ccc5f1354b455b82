/** What a rename or a deletion gives on Windows, or on a mount of its disks, for an open file. */
const LOCK_CODES = new Set<string | undefined>(["EPERM", "EBUSY", "EACCES"]);

/** They add up to 1.3 seconds. */
const PAUSES_MS = [5, 10, 20, 40, 80, 160, 320, 640];

/**
 * A lack of permission gives the same codes, and often for every file. So for this long after the
 * pauses were in vain, a file gets only the first of them.
 */
const IMPATIENT_FOR_MS = 10_000;

let impatientUntil = 0;

/** Virus scanners and indexers open each new file for a moment. This blocks until they let go. */
export function retryWhileLocked(operation: () => void): void {
  const isPatient = performance.now() >= impatientUntil;
  for (const pause of isPatient ? PAUSES_MS : PAUSES_MS.slice(0, 1)) {
    try {
      operation();
      return;
    } catch (thrown) {
      if (!LOCK_CODES.has((thrown as NodeJS.ErrnoException).code)) throw thrown;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
  }
  if (isPatient) impatientUntil = performance.now() + IMPATIENT_FOR_MS;
  operation();
}
