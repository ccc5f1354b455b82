// `npm run bench -- [suites] [--only pattern] [--chart file]`: every figure of docs/performance.md.

import { writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import { type Arena, chromiumArena, nodeArena } from "./codec/arenas.ts";
import { drawChart } from "./codec/chart.ts";
import { OTHER_WORKLOADS } from "./codec/other-workloads.ts";
import { type Result, race } from "./codec/race.ts";
import { judged, judgeLead, judgeWorst, printResults } from "./codec/results.ts";
import { WORKLOADS, type Workload } from "./codec/workloads.ts";
import { benchCompiler } from "./compiler.ts";
import { benchScaling } from "./scaling.ts";
import { benchSize } from "./size.ts";
import { benchWatch } from "./watch/watch.ts";
import { versionOf } from "./workspace.ts";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: "string" }, chart: { type: "string" } },
});

async function raceIn(arena: Arena, workloads: Workload[]): Promise<Result[]> {
  const chosen = workloads.filter(({ name }) => new RegExp(flags.only ?? "").test(name));
  return race(chosen, arena).finally(() => arena.close());
}

const SUITES: Record<string, () => Promise<void> | void> = {
  async codec() {
    const arena = nodeArena();
    const results = await raceIn(arena, WORKLOADS);
    printResults(arena.name, results);
    judgeLead(results);
    if (flags.chart) writeFileSync(flags.chart, drawChart(judged(results), arena.name));
  },
  async others() {
    const arena = nodeArena();
    const results = judged(await raceIn(arena, OTHER_WORKLOADS));
    printResults(`Other schemas in ${arena.name}`, results);
    judgeWorst(results);
  },
  async chromium() {
    const arena = await chromiumArena();
    printResults(arena.name, judged(await raceIn(arena, WORKLOADS)));
  },
  size: benchSize,
  compiler: benchCompiler,
  scaling: benchScaling,
  watch: benchWatch,
};

const unknown = positionals.find((name) => !Object.hasOwn(SUITES, name));
if (unknown !== undefined) {
  console.error(`There is no suite ${unknown}. The suites are: ${Object.keys(SUITES).join(", ")}.`);
  process.exit(2);
}
const peers = ["protobufjs", "pbf", "ts-proto", "@bufbuild/protobuf"];
console.log(
  `Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0]?.model}`,
);
console.log(peers.map((name) => `${name} ${versionOf(name)}`).join(", "));
for (const name of positionals.length > 0 ? positionals : Object.keys(SUITES))
  await SUITES[name]?.();
