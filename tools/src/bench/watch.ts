// `npm run bench`: the daemon's targets, as ratios measured in one run.

import { availableParallelism, cpus } from "node:os";
import { measureLatency } from "./latency.ts";
import { measureMemory } from "./memory.ts";

function judge(what: string, [part, whole]: [number, number], unit: string, limit: number): void {
  const ratio = part / whole;
  const figures = `${part.toFixed(1)} ${unit} / ${whole.toFixed(1)} ${unit} = ${ratio.toFixed(2)}`;
  console.log(
    `${what.padEnd(46)}${figures.padEnd(30)}at most ${limit}: ${ratio <= limit ? "met" : "MISSED"}`,
  );
  if (!(ratio <= limit)) process.exitCode = 1;
}

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
const { small, large, cold } = await measureLatency();
judge("Save to artifacts, 1,000 schemas / 10", [large, small], "ms", 2);
judge("The same, 1,000 schemas / a cold build", [large, cold], "ms", 0.5);
const { before, after } = await measureMemory();
judge("Heap, after 1,000 edits / before", [after / 2 ** 20, before / 2 ** 20], "MiB", 1.05);
