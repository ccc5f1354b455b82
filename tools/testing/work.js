// Shows that work is linear by counting it at two sizes, which no load on the machine can disturb.

import { expect } from "vitest";
import { countBuiltInWork } from "./built-in-work.js";
import { profiler } from "./start-counting.js";

const GROWTH = 4;
/** Linear work grows 4 times, a sort about 5 times, and quadratic work 16 times. */
const ALLOWED_GROWTH = 6;
/** Steps for each unit of size. A function may begin to run only past some threshold. */
const ALLOWED_STEPS = 8;

const IGNORED = /^node:|^$|built-in-work\.js|node_modules\/(@vitest|vite|chai|tiny)/;

/** For each function that the action runs, how often its busiest block ran. */
async function countWork(action) {
  await profiler.post("Profiler.takePreciseCoverage");
  const work = new Map(await countBuiltInWork(action));
  const { result: scripts } = await profiler.post("Profiler.takePreciseCoverage");
  for (const { url, functions } of scripts.filter(({ url }) => !IGNORED.test(url))) {
    for (const { functionName, ranges, isBlockCoverage } of functions) {
      const label = `${functionName || "a function"} at offset ${ranges[0].startOffset} of ${url}`;
      if (!isBlockCoverage && ranges[0].count > 0)
        throw new Error(`${label} has no counters: import start-counting.js first`);
      work.set(label, Math.max(...ranges.map(({ count }) => count)));
    }
  }
  return work;
}

/**
 * `prepare(size)` makes an input, and returns the action whose work is counted. Each function is
 * judged alone, so that a small quadratic part cannot hide behind a large linear one.
 */
export async function expectLinearWork(size, prepare) {
  const small = await countWork(await prepare(size));
  const large = await countWork(await prepare(size * GROWTH));
  const counts = [...large].map(([label, after]) => [label, small.get(label) ?? 0, after]);
  const superlinear = counts
    .filter(([, before, after]) => after > before * ALLOWED_GROWTH + size * GROWTH * ALLOWED_STEPS)
    .map(([label, before, after]) => `${label}: ${before} steps, then ${after}`);
  if (superlinear.length > 0)
    throw new Error(`work outgrows an input ${GROWTH} times as large:\n${superlinear.join("\n")}`);
  const mostAdded = counts.reduce((most, [, before, after]) => Math.max(most, after - before), 0);
  expect(mostAdded, "the steps that the larger input adds").toBeGreaterThanOrEqual(size);
}
