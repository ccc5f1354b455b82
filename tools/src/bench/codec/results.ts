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
    const { subject, operation, nanoseconds } = result;
    const bytes = Buffer.concat(subject.messages).length / subject.messages.length;
    const size = bytes < 1000 ? `${bytes.toFixed(0)} B` : `${(bytes / 1000).toFixed(0)} kB`;
    return [
      `${subject.name}, ${size}`,
      operation === "pooled" ? "encode, pooled" : operation,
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

export function judgeMeans(results: Result[], target: number): void {
  for (const isDecode of [true, false]) {
    const cases = judged(results).filter(({ operation }) => (operation === "decode") === isDecode);
    const what = `${isDecode ? "Decode" : "Encode"} ÷ the fastest peer, geometric mean`;
    judge(what, geometricMean(cases.map(lead)), "at least", target);
  }
}

/** No peer is to be faster in any case, and if asked, protobuf-es no faster than size mode. */
export function judgeWorst(results: Result[], withSizeMode = false): void {
  const judgeBy = (what: string, measure: (result: Result) => number | undefined): void => {
    const figures = judged(results).map((result) => [measure(result) ?? NaN, result] as const);
    const [worst] = figures.filter(([figure]) => figure > 0).sort(([a], [b]) => a - b);
    if (worst)
      judge(`${what}, ${worst[1].subject.name} ${worst[1].operation}`, worst[0], "at least", 1);
  };
  judgeBy("The worst case", lead);
  if (withSizeMode) judgeBy("The worst in size mode", leadForSize);
}
