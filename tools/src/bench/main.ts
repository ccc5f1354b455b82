// `npm run bench -- [suites] [corpus FOLDER] [flags]`: every figure of docs/performance.md.

import { writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { chromiumArena, nodeArena } from "./codec/arenas.ts";
import { type Case, generateCases, readCorpus } from "./codec/cases.ts";
import { drawChart } from "./codec/chart.ts";
import { JSON_LIBRARIES } from "./codec/json-libraries.ts";
import { LIBRARIES, OURS } from "./codec/libraries.ts";
import { inJson } from "./codec/meaning.ts";
import { OTHER_WORKLOADS } from "./codec/other-workloads.ts";
import { type Result, race, type Schedule } from "./codec/race.ts";
import {
  judged,
  judgeMeans,
  judgeWorst,
  judgeWorstForSize,
  printResults,
} from "./codec/results.ts";
import { WORKLOADS, type Workload } from "./codec/workloads.ts";
import { benchCompiler } from "./compiler.ts";
import { benchJsonScaling } from "./json-scaling.ts";
import { benchScaling } from "./scaling.ts";
import { benchCorpusSize, benchSize } from "./size.ts";
import { benchWatch } from "./watch/watch.ts";
import { versionOf } from "./workspace.ts";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: "string", default: "" },
    libraries: { type: "string", default: "" },
    rounds: { type: "string" },
    chromium: { type: "boolean" },
    chart: { type: "string" },
  },
});

const isChosen = (name: string): boolean => new RegExp(flags.only).test(name);

const SHORT_TURNS: Schedule = { rounds: 41, turnMilliseconds: 15 };
/** With messages of a megabyte, the collector makes shorter turns unreliable. */
const LONG_TURNS: Schedule = { rounds: 15, turnMilliseconds: 100 };

async function raceOn(
  title: string,
  cases: Case[],
  schedule: Schedule,
  entrants = LIBRARIES,
): Promise<Result[]> {
  if (cases.length === 0) return [];
  const arena = flags.chromium ? await chromiumArena() : nodeArena();
  const libraries = entrants.filter(
    ({ name }) => name === OURS || new RegExp(flags.libraries).test(name),
  );
  const rounds = Number(flags.rounds ?? schedule.rounds);
  const results = await race(cases, libraries, arena, { ...schedule, rounds }).finally(() =>
    arena.close(),
  );
  printResults(`${title} in ${arena.name}`, results);
  if (flags.chart) writeFileSync(flags.chart, drawChart(judged(results), arena.name));
  return results;
}

async function raceGenerated(title: string, workloads: Workload[]): Promise<Result[]> {
  const chosen = workloads.filter(({ name }) => isChosen(name));
  return raceOn(title, chosen.length > 0 ? await generateCases(chosen) : [], SHORT_TURNS);
}

const SUITES: Record<string, () => unknown> = {
  codec: async () => judgeWorst(await raceGenerated("Five workloads", WORKLOADS)),
  others: () => raceGenerated("Other schemas", OTHER_WORKLOADS),
  size: benchSize,
  compiler: benchCompiler,
  scaling: benchScaling,
  "json-scaling": benchJsonScaling,
  watch: benchWatch,
};

/** These take a folder of real messages, and run only if they are named. */
const CORPUS_SUITES: Record<string, (cases: Case[]) => unknown> = {
  async corpus(cases) {
    const results = await raceOn("The corpus", cases, LONG_TURNS);
    judgeMeans(results, flags.chromium ? 1.3 : 1.6);
    if (flags.chromium) return;
    judgeWorst(results);
    judgeWorstForSize(results);
  },
  async "corpus-json"(cases) {
    const results = await raceOn(
      "The corpus as JSON",
      cases.map(inJson),
      LONG_TURNS,
      JSON_LIBRARIES,
    );
    judgeMeans(results, 0.9, "ts-proto");
    judgeMeans(results, 1.5, "protobuf-es");
    judgeWorst(results, 0.6);
  },
  "corpus-size": benchCorpusSize,
};

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

const words = positionals.length > 0 ? positionals : Object.keys(SUITES);
const runs: (() => unknown)[] = [];
for (let name = words.shift(); name !== undefined; name = words.shift()) {
  const [suite, corpusSuite] = [SUITES[name], CORPUS_SUITES[name]];
  if (corpusSuite) {
    // npm runs a script in the root, wherever it was called.
    const folder = resolve(
      process.env.INIT_CWD ?? "",
      words.shift() ?? refuse(`${name} takes a folder.`),
    );
    runs.push(() => corpusSuite(readCorpus(folder, isChosen)));
  } else {
    const names = Object.keys({ ...SUITES, ...CORPUS_SUITES }).join(", ");
    runs.push(suite ?? refuse(`There is no suite ${name}. The suites are: ${names}.`));
  }
}
const peers = ["protobufjs", "pbf", "ts-proto", "@bufbuild/protobuf"];
console.log(
  `Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0]?.model}`,
);
console.log(peers.map((name) => `${name} ${versionOf(name)}`).join(", "));
for (const run of runs) await run();
