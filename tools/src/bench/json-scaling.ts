// Whether JSON takes linear time, on the shapes of text that could make it quadratic.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { judge } from "./report.ts";
import { median } from "./statistics.ts";
import { ADTPROTO, createScratch, node } from "./workspace.ts";

const SCHEMA = `syntax = "proto3";
import "google/protobuf/any.proto";
import "google/protobuf/field_mask.proto";
import "google/protobuf/struct.proto";
message T {
  repeated T list = 1; map<string, int32> map = 2; string text = 3; bytes raw = 4; int64 big = 5;
  google.protobuf.Any any = 6; google.protobuf.Value free = 7; google.protobuf.FieldMask mask = 8;
}`;

const commaSeparated = (count: number, item: (at: number) => string): string =>
  Array.from({ length: count }, (_, at) => item(at)).join();
const list = (count: number, last = "{}"): string =>
  `"list":[${'{"big":"1"},'.repeat(count)}${last}]`;
const map = (count: number, last: string): string =>
  `"map":{${commaSeparated(count, (at) => `"k${at}":1`)},"${last}":1}`;
const nest = (open: string, inner: string, close: string): string =>
  open.repeat(20) + inner + close.repeat(20);

/** Each gives the members of an object, of a length in proportion to `count`. */
const ACCEPTED: Record<string, (count: number) => string> = {
  "a list": list,
  "a map": (count) => map(count, "last"),
  "a list 20 messages deep": (count) => nest('"list":[{', list(count), "}]"),
  "a list 20 Anys deep": (count) => nest('"any":{"@type":"/T",', list(count / 10), "}"),
  "a Value": (count) => `"free":{${list(count)}}`,
  "a FieldMask": (count) => `"mask":"${commaSeparated(count, () => "aB.c")}"`,
  "escapes and colons": (count) => `"text":"${'\\\\\\\\\\":'.repeat(5 * count)}"`,
  "base64 in lines": (count) => `"raw":"${"AAAAAAAA\\n".repeat(2 * count)}"`,
  "an integer of many zeros": (count) => `"big":"1.${"0".repeat(100 * count)}"`,
};

const REFUSED: typeof ACCEPTED = {
  "a list with a fault at its end": (count) => list(count, '{"big":"x"}'),
  "a list with bad syntax at its end": (count) => list(count, "{"),
  "a map with its first key again": (count) => map(count, "k0"),
  "an integer of many digits": (count) => `"big":${"9".repeat(100 * count)}`,
  "a quoted integer of many digits": (count) => `"big":"${"9".repeat(100 * count)}"`,
};

const COUNT = 20_000;

interface Codec {
  parse(text: string): unknown;
  stringify(value: unknown): string;
}

export async function benchJsonScaling(): Promise<void> {
  const folder = createScratch();
  writeFileSync(join(folder, "json.proto"), SCHEMA);
  for (const mode of ["speed", "size"]) {
    node(folder, ADTPROTO, "build", "--emit=js", `--optimize=${mode}`, "-o", mode, "json.proto");
    const { TJson } = await import(pathToFileURL(join(folder, mode, "json.proto.js")).href);
    console.log(`\nJSON in ${mode} mode: the time for ten times the text. Quadratic would be 100.`);
    for (const [name, members] of Object.entries({ ...ACCEPTED, ...REFUSED })) {
      const [small, large] = [`{${members(COUNT)}}`, `{${members(10 * COUNT)}}`];
      const timeOf = (text: string): number => time(TJson, text, name in REFUSED);
      timeOf(small);
      const ratios = Array.from({ length: 3 }, () => timeOf(large) / timeOf(small));
      judge(`Of ${name}`, median(ratios), "at most", 25);
    }
  }
}

/** Reads the text, and writes its value again. */
function time(codec: Codec, text: string, isRefused: boolean): number {
  globalThis.gc?.();
  const start = performance.now();
  try {
    codec.stringify(codec.parse(text));
  } catch (thrown) {
    if (isRefused && (thrown as Error).name === "DecodeError") return performance.now() - start;
    throw thrown;
  }
  if (isRefused) throw new Error(`${text.slice(0, 40)} was not refused`);
  return performance.now() - start;
}
