import fc from "fast-check";
import { Random } from "../../tools/dist/bench/random.js";

/** `npm run fuzz` sets this mode. */
const IS_LONG = import.meta.env.MODE === "fuzz";
const SECONDS = Number(process.env.FUZZ_SECONDS ?? 120);
const FIRST_SEED = Number(process.env.SEED ?? (IS_LONG ? Math.floor(Math.random() * 2 ** 30) : 1));

export const TIMEOUT = { timeout: (SECONDS + 120) * 1000 };

/** The `dice` of random-schema.js. It cannot shrink, and is a hundred times as fast. */
function quickDice(seed) {
  const source = new Random(Math.imul(seed, 0x9e3779b1));
  return {
    int: (min, max) => source.int(min, max),
    draw: (arbitrary) => fc.sample(arbitrary, { seed: source.int(0, 2 ** 30), numRuns: 1 })[0],
    pick: (items) => source.pick(items),
    chance: (oneIn) => source.chance(1 / oneIn),
    times: (min, max, make) => Array.from({ length: source.int(min, max) }, (_, at) => make(at)),
  };
}

/**
 * Gives what `make` makes to `check`: `count` times, or in the long run until the time is up.
 * Returns how often `check` gave each outcome.
 */
export async function fuzz(count, make, check) {
  const end = Date.now() + SECONDS * 1000;
  const outcomes = {};
  for (let round = 0; round < count || (IS_LONG && Date.now() < end); round++) {
    const seed = FIRST_SEED + round;
    const random = quickDice(seed);
    const input = make(random);
    try {
      for (const outcome of [await check(input, random)].flat())
        outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
    } catch (cause) {
      throw new Error(`SEED=${seed} fails on ${JSON.stringify(input, null, 2)}`, { cause });
    }
    // Vitest gives up on a worker that does not answer.
    if (round % 100 === 0) await new Promise(setImmediate);
  }
  if (IS_LONG) console.log(outcomes);
  return outcomes;
}
