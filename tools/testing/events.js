/** Collects events, so that a test can wait for the one that it expects. */
export function createEvents() {
  const all = [];
  let taken = 0;
  let wake = () => {};
  return {
    all,
    push(event) {
      all.push(event);
      wake();
    },
    /** The next event that passes the test. Those before it are skipped. */
    async next(test = () => true) {
      const deadline = AbortSignal.timeout(60_000);
      for (;;) {
        while (taken < all.length) {
          const event = all[taken++];
          if (test(event)) return event;
        }
        if (deadline.aborted)
          throw new Error(
            `no such event; the last were ${JSON.stringify(all.slice(-3)).slice(0, 3000)}`,
          );
        await new Promise((resolve) => {
          wake = resolve;
          deadline.onabort = resolve;
        });
      }
    },
  };
}
