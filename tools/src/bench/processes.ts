import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { median } from "./statistics.ts";

export interface Cost {
  readonly milliseconds: number;
  /** The most that was resident. */
  readonly megabytes: number;
}

const REPORTER = `process.on("exit", () => require("node:fs").writeSync(3, String(process.resourceUsage().maxRSS)));`;

/** Runs a script with Node, from its start to its exit. */
export function measureProcess(folder: string, ...args: string[]): Cost & { output: string } {
  const reporter = join(folder, "reporter.cjs");
  writeFileSync(reporter, REPORTER);
  const start = performance.now();
  const { status, output } = spawnSync(process.execPath, ["--require", reporter, ...args], {
    cwd: folder,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit", "pipe"],
    maxBuffer: 2 ** 30,
  });
  const milliseconds = performance.now() - start;
  if (status !== 0) throw new Error(`${args.join(" ")} failed`);
  return { milliseconds, megabytes: (Number(output[3]) * 1024) / 1e6, output: `${output[1]}` };
}

export interface Comparison {
  readonly first: Cost;
  readonly second: Cost;
  /** The first's divided by the second's. */
  readonly ratio: Cost;
}

/** Medians, over rounds in which the two take turns. */
export function compare(rounds: number, first: () => Cost, second: () => Cost): Comparison {
  const pairs = Array.from({ length: rounds }, () => [first(), second()] as const);
  const summarize = (pick: (first: number, second: number) => number): Cost => ({
    milliseconds: median(pairs.map(([one, other]) => pick(one.milliseconds, other.milliseconds))),
    megabytes: median(pairs.map(([one, other]) => pick(one.megabytes, other.megabytes))),
  });
  return {
    first: summarize((one) => one),
    second: summarize((_, other) => other),
    ratio: summarize((one, other) => one / other),
  };
}

export function describe({ milliseconds, megabytes }: Cost): string {
  return `${milliseconds.toFixed(0)} ms and ${megabytes.toFixed(0)} MB`;
}
