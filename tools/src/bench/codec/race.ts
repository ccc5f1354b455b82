import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { createFileRegistry, type DescMessage, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { buildSync } from "esbuild";
import { Random } from "../random.ts";
import { median } from "../statistics.ts";
import { ADTPROTO, createScratch, node } from "../workspace.ts";
import type { Arena, Ask } from "./arenas.ts";
import type { Operation } from "./contender.ts";
import { describeAll, JSON_REFERENCE, LIBRARIES, OURS } from "./libraries.ts";
import type { Workload } from "./workloads.ts";

export interface Result {
  readonly workload: Workload;
  readonly operation: Operation;
  readonly meanBytes: number;
  /** The median time of a call. A library that gets the data wrong has none. */
  readonly nanoseconds: Map<string, number>;
  /** Our speed divided by each library's: the median of the rounds' ratios. */
  readonly ratios: Map<string, number>;
}

const ROUNDS = Number(process.env.ROUNDS ?? 41);
const WARM_UP_MS = 250;
const TURN_MS = 15;

export async function race(workloads: Workload[], arena: Arena): Promise<Result[]> {
  const folder = createScratch();
  const schemas = [...new Set(workloads.map(({ schema }) => schema))];
  node(folder, ADTPROTO, "build", "--emit", "js,proto", ...schemas);
  const registry = createFileRegistry(
    fromBinary(FileDescriptorSetSchema, describeAll(folder, schemas)),
  );
  const contenders = new Map<string, Ask>();
  for (const library of LIBRARIES) {
    const code = bundle(library.prepare(folder, schemas), folder, arena);
    contenders.set(library.name, await arena.start(code, folder));
  }

  // Every library has met every workload before any is timed, as in a program with many types.
  const entries = [];
  for (const workload of workloads) {
    const type = registry.getMessage(workload.type) as DescMessage;
    entries.push({ workload, ...(await load(workload, type, contenders, folder)) });
  }
  const results: Result[] = [];
  // Decoding goes first. Once V8 has seen a decoder's results kept, as encoding needs them to be,
  // it allocates them in the old generation, which would slow only the decoders that use literals.
  for (const operations of [["decode"], ["encode", "pooled"]] as const) {
    for (const { workload, able, meanBytes } of entries) {
      const rounds = await runRounds(workload, operations, able);
      for (const operation of operations)
        results.push({ workload, operation, meanBytes, ...summarize(rounds, operation) });
    }
  }
  return workloads.flatMap((workload) => results.filter((each) => each.workload === workload));
}

function bundle(module: string, folder: string, { platform }: Arena): string {
  const contender = JSON.stringify(fileURLToPath(new URL("./contender.js", import.meta.url)));
  const contents = `import { copy, serve } from ${contender};\n${module}\nglobalThis.answer = serve(operationsOf);`;
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: folder },
    bundle: true,
    minify: true,
    platform,
    format: "iife",
    write: false,
  });
  return `${outputFiles[0]?.text}`;
}

/** Hands out the messages, and keeps the libraries that give the same data back. */
async function load(
  workload: Workload,
  type: DescMessage,
  contenders: Map<string, Ask>,
  folder: string,
): Promise<{ able: Map<string, Ask>; meanBytes: number }> {
  const codec = (await import(pathToFileURL(join(folder, `${workload.schema}.js`)).href))[
    workload.type
  ];
  const values = Array.from({ length: workload.poolSize }, (_, at) =>
    codec.create(workload.make(new Random(1000 + at * 7919))),
  );
  const encoded = values.map((value) => Buffer.from(codec.encode(value)));
  const json = values.map((value) => Buffer.from(JSON.stringify(value, toJsonValue)));
  const meaning = (bytes: Uint8Array): unknown => withoutZeros(fromBinary(type, bytes));
  const expected = encoded.map(meaning);

  const able = new Map<string, Ask>();
  for (const [name, ask] of contenders) {
    const messages = (name === JSON_REFERENCE ? json : encoded).map((bytes) =>
      bytes.toString("base64"),
    );
    const agrees = await ask({ kind: "load", type: workload.type, messages })
      .then((answer) =>
        name === JSON_REFERENCE
          ? isDeepStrictEqual(answer, messages)
          : isDeepStrictEqual(
              (answer as string[]).map((text) => meaning(Buffer.from(text, "base64"))),
              expected,
            ),
      )
      .catch(() => false);
    if (agrees) able.set(name, ask);
    else if (name === OURS) throw new Error(`our codec gets ${workload.name} wrong`);
  }
  return { able, meanBytes: encoded.reduce((sum, { length }) => sum + length, 0) / encoded.length };
}

function toJsonValue(_key: string, value: unknown): unknown {
  if (typeof value === "bigint") return Number(value);
  if (value instanceof Uint8Array) return Buffer.from(value).toString("base64");
  return value instanceof Map ? Object.fromEntries(value) : value;
}

/** Some peers leave a zero out although the field has presence, or write one that was absent. */
function withoutZeros(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutZeros);
  if (value instanceof Uint8Array) return value.join();
  if (typeof value !== "object" || value === null) return value;
  const entries = Object.entries(value).map(([key, inner]) => [key, withoutZeros(inner)]);
  return Object.fromEntries(entries.filter(([, inner]) => inner));
}

/** The time of each library in one round. Ours go by the operation's name. */
type Round = Map<string, number>;

async function runRounds(
  { type }: Workload,
  operations: readonly [Operation, ...Operation[]],
  contenders: Map<string, Ask>,
): Promise<Round[]> {
  const turns = [...contenders].flatMap(([name, ask]) =>
    name === OURS
      ? operations.map((operation) => ({ key: operation as string, operation, ask }))
      : [{ key: name, operation: operations[0], ask }],
  );
  const random = new Random(1);
  const rounds: Round[] = [];
  for (let index = 0; index <= ROUNDS; index++) {
    const round: Round = new Map();
    const milliseconds = index === 0 ? WARM_UP_MS : TURN_MS;
    for (const { key, operation, ask } of random.shuffled(turns))
      round.set(key, Number(await ask({ kind: "time", type, operation, milliseconds })));
    if (index > 0) rounds.push(round);
  }
  return rounds;
}

function summarize(rounds: Round[], operation: Operation): Pick<Result, "nanoseconds" | "ratios"> {
  const timeOf = (round: Round, name: string): number =>
    round.get(name === OURS ? operation : name) ?? NaN;
  const names = LIBRARIES.map(({ name }) => name).filter(
    (name) => name === OURS || rounds[0]?.has(name),
  );
  const table = (measure: (round: Round, name: string) => number): Map<string, number> =>
    new Map(names.map((name) => [name, median(rounds.map((round) => measure(round, name)))]));
  return {
    nanoseconds: table(timeOf),
    ratios: table((round, name) => timeOf(round, name) / timeOf(round, OURS)),
  };
}
