import { judge, printTable } from "../report.ts";
import { geometricMean } from "../statistics.ts";
import { JSON_REFERENCE, OURS, OURS_FOR_SIZE } from "./libraries.ts";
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

/** Our speed in size mode, divided by protobuf-es's. */
function leadForSize(result: Result): number | undefined {
  const [peer, own] = [ratioTo(result, "protobuf-es"), ratioTo(result, OURS_FOR_SIZE)];
  return peer && own && peer / own;
}

/** Each decode, and each encode as it is meant to be used: with `pooled` if the message is small. */
export function judged(results: Result[]): Result[] {
  return results.filter(({ operation, subject }) => operation !== "encode" || !subject.isSmall);
}

export function printResults(title: string, results: Result[]): void {
  const cell = (ratio: number | undefined): string => ratio?.toFixed(2) ?? "–";
  const others = [...PEERS, JSON_REFERENCE].filter((peer) =>
    results.some((each) => ratioTo(each, peer)),
  );
  const rows = results.map((result) => {
    const { subject, nanoseconds } = result;
    const bytes = Buffer.concat(subject.messages).length / subject.messages.length;
    const size = bytes < 1000 ? `${bytes.toFixed(0)} B` : `${(bytes / 1000).toFixed(0)} kB`;
    return [
      `${subject.name}, ${size}`,
      nameOf(result),
      `${Number(((nanoseconds.get(OURS) ?? NaN) / 1000).toPrecision(3))} µs`,
      ...others.map((peer) => cell(ratioTo(result, peer))),
      cell(leadForSize(result)),
    ];
  });
  printTable(`${title}: our speed ÷ each library's`, [
    ["Messages", "Operation", "Our time", ...others, "Size mode ÷ protobuf-es"],
    ...rows,
  ]);
  console.log();
}

function nameOf({ operation, subject }: Result): string {
  if (subject.isText) return operation === "decode" ? "read" : "write";
  return operation === "pooled" ? "encode, pooled" : operation;
}

/** Against one peer, in the cases that it can carry, or else against the fastest in each case. */
export function judgeMeans(results: Result[], target: number, peer?: string): void {
  for (const isDecode of [true, false]) {
    const cases = judged(results).filter(({ operation }) => (operation === "decode") === isDecode);
    const ratios = cases.flatMap((each) => (peer ? ratioTo(each, peer) : lead(each)) ?? []);
    if (cases[0] === undefined || ratios.length === 0) continue;
    const what = `${nameOf(cases[0])} ÷ ${peer ?? "the fastest peer"}, geometric mean of ${ratios.length}`;
    judge(`Our ${what}`, geometricMean(ratios), "at least", target);
  }
}

function judgeLowest(
  what: string,
  results: Result[],
  measure: (result: Result) => number | undefined,
  target: number,
): void {
  const figures = judged(results).map((result) => [measure(result) ?? NaN, result] as const);
  const [worst] = figures.filter(([figure]) => figure > 0).sort(([a], [b]) => a - b);
  if (worst)
    judge(`${what}, ${worst[1].subject.name} ${nameOf(worst[1])}`, worst[0], "at least", target);
}

/** Against the fastest peer. */
export function judgeWorst(results: Result[], target = 1): void {
  judgeLowest("The worst case", results, lead, target);
}

/** protobuf-es is to be no faster than size mode. */
export function judgeWorstForSize(results: Result[]): void {
  judgeLowest("The worst in size mode", results, leadForSize, 1);
}
