import { judge, printTable } from "../report.ts";
import { geometricMean } from "../statistics.ts";
import { JSON_REFERENCE, OURS } from "./libraries.ts";
import type { Result } from "./race.ts";

const PEERS = ["protobufjs", "pbf", "ts-proto", "protobuf-es"];

/** Against the faster of the peer's two usages. Undefined if neither can carry the data. */
function ratioTo({ ratios }: Result, peer: string): number | undefined {
  const own = [...ratios].filter(([name]) => name === peer || name.startsWith(`${peer} (`));
  return own.length === 0 ? undefined : Math.min(...own.map(([, ratio]) => ratio));
}

export function lead(result: Result): number {
  return Math.min(...PEERS.map((peer) => ratioTo(result, peer) ?? Infinity));
}

/** The cases that the targets count: each decode, and each encode as it is meant to be used. */
export function judged(results: Result[]): Result[] {
  return results.filter(
    ({ operation, workload }) =>
      operation === "decode" || (operation === "pooled") === (workload.isSmall === true),
  );
}

export function printResults(title: string, results: Result[]): void {
  const cell = (ratio: number | undefined): string => ratio?.toFixed(2) ?? "–";
  const rows = results.map((result) => {
    const { workload, operation, meanBytes, nanoseconds } = result;
    const size =
      meanBytes < 1000 ? `${meanBytes.toFixed(0)} B` : `${(meanBytes / 1000).toFixed(0)} kB`;
    return [
      `${workload.name}, ${size}`,
      operation === "pooled" ? "encode, pooled" : operation,
      `${Number(((nanoseconds.get(OURS) ?? NaN) / 1000).toPrecision(3))} µs`,
      ...[...PEERS, JSON_REFERENCE].map((peer) => cell(ratioTo(result, peer))),
    ];
  });
  printTable(`${title}: our speed ÷ each library's`, [
    ["Workload", "Operation", "Our time", ...PEERS, JSON_REFERENCE],
    ...rows,
  ]);
}

export function judgeLead(results: Result[]): void {
  const cases = judged(results);
  const mean = (isDecode: boolean): number =>
    geometricMean(cases.filter(({ operation }) => (operation === "decode") === isDecode).map(lead));
  judge("\nDecode ÷ the fastest peer, geometric mean", mean(true), "at least", 1.7);
  judge("Encode ÷ the fastest peer, geometric mean", mean(false), "at least", 1.3);
  judgeWorst(cases);
}

export function judgeWorst(cases: Result[]): void {
  const [worst] = cases.toSorted((first, second) => lead(first) - lead(second));
  if (worst)
    judge(
      `The worst case, ${worst.workload.name} ${worst.operation}`,
      lead(worst),
      "at least",
      1.1,
    );
}
