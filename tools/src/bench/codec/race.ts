import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { buildSync } from "esbuild";
import { Random } from "../random.ts";
import { median } from "../statistics.ts";
import type { Arena, Ask } from "./arenas.ts";
import type { Case } from "./cases.ts";
import type { Operation } from "./contender.ts";
import { JSON_REFERENCE, type Library, OURS, OURS_FOR_SIZE, type Project } from "./libraries.ts";
import { meaningIn } from "./meaning.ts";

export interface Result {
  readonly subject: Case;
  readonly operation: Operation;
  /** The median time of a call. A library that gets the data wrong has none. */
  readonly nanoseconds: Map<string, number>;
  /** Our speed divided by each library's: the median of the rounds' ratios. */
  readonly ratios: Map<string, number>;
}

export interface Schedule {
  readonly rounds: number;
  readonly turnMilliseconds: number;
}

const WARM_UP_MS = 400;

export async function race(
  cases: Case[],
  libraries: Library[],
  arena: Arena,
  schedule: Schedule,
): Promise<Result[]> {
  const contenders = new Map<string, Ask>();
  for (const library of libraries) {
    const code = bundleContender(library, cases, arena);
    contenders.set(library.name, await arena.start(code, (cases[0] as Case).project.folder));
  }

  // Every library has met every case before any is timed, as in a program with many types.
  const entries = [];
  for (const subject of cases) entries.push({ subject, able: await load(subject, contenders) });
  const results: Result[] = [];
  // Decoding goes first. Once V8 has seen a decoder's results kept, as encoding needs them to be,
  // it allocates them in the old generation, which would slow only the decoders that use literals.
  for (const first of ["decode", "encode"] as const) {
    for (const { subject, able } of entries) {
      const operations: Operation[] =
        first === "encode" && subject.isSmall ? [first, "pooled"] : [first];
      const rounds = await runRounds(subject, operations, able, schedule);
      for (const operation of operations)
        results.push({ subject, operation, ...summarize(rounds, operation, [...able.keys()]) });
    }
  }
  return cases.flatMap((subject) => results.filter((each) => each.subject === subject));
}

/** One program with the library's code for every project that it can take. */
function bundleContender(library: Library, cases: Case[], { platform }: Arena): string {
  const contender = JSON.stringify(fileURLToPath(new URL("./contender.js", import.meta.url)));
  const bundle = (contents: string): string => {
    const stdin = { contents, resolveDir: "/" };
    const options = { bundle: true, minify: true, format: "iife", logLevel: "silent" } as const;
    return `${buildSync({ ...options, stdin, platform, write: false }).outputFiles[0]?.text}`;
  };
  const prepare = (project: Project): string[] => {
    const file = join(project.folder, `${library.name.replace(/\W/g, "")}.contender.js`);
    try {
      const module = library.prepare(project);
      writeFileSync(
        file,
        `import { copy } from ${contender};\n${module}\nexport { operationsOf };`,
      );
      bundle(`import ${JSON.stringify(file)};`);
    } catch (thrown) {
      if (isOurs(library.name)) throw thrown;
      return [];
    }
    return cases.flatMap(({ name, project: own, type }, at) => {
      const types = [type.split(".").at(-1), type].map((each) => JSON.stringify(each));
      const lines = [
        `import { operationsOf as case${at} } from ${JSON.stringify(file)};`,
        `cases[${JSON.stringify(name)}] = () => case${at}(${types});`,
      ];
      return own === project ? lines : [];
    });
  };
  const lines = [...new Set(cases.map(({ project }) => project))].flatMap(prepare);
  return bundle(`import { serve } from ${contender};
    const cases = {};
    ${lines.join("\n")}
    globalThis.answer = serve((name) => cases[name]());`);
}

const isOurs = (name: string): boolean => name === OURS || name === OURS_FOR_SIZE;

/** Hands out the messages, and keeps the libraries that give the same data back. */
async function load(subject: Case, contenders: Map<string, Ask>): Promise<Map<string, Ask>> {
  const meaning = meaningIn(subject);
  const expected = subject.messages.map(meaning);
  const able = new Map<string, Ask>();
  for (const [name, ask] of contenders) {
    const inputs = name === JSON_REFERENCE ? subject.json : subject.messages;
    if (inputs === undefined) continue;
    const messages = inputs.map((bytes) => bytes.toString("base64"));
    const isText = subject.isText ?? false;
    const agrees = await ask({ kind: "load", name: subject.name, messages, isText })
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
    else if (isOurs(name)) throw new Error(`our codec gets ${subject.name} wrong`);
  }
  return able;
}

/** The time of each library in one round. Ours go by the operation's name. */
type Round = Map<string, number>;

async function runRounds(
  { name }: Case,
  operations: Operation[],
  contenders: Map<string, Ask>,
  { rounds: count, turnMilliseconds }: Schedule,
): Promise<Round[]> {
  const turns = [...contenders].flatMap(([library, ask]) =>
    library === OURS
      ? operations.map((operation) => ({ key: operation as string, operation, ask }))
      : [{ key: library, operation: operations[0] as Operation, ask }],
  );
  const random = new Random(1);
  const rounds: Round[] = [];
  for (let index = 0; index <= count; index++) {
    const round: Round = new Map();
    const milliseconds = index === 0 ? WARM_UP_MS : turnMilliseconds;
    for (const { key, operation, ask } of random.shuffled(turns))
      round.set(key, Number(await ask({ kind: "time", name, operation, milliseconds })));
    if (index > 0) rounds.push(round);
  }
  return rounds;
}

function summarize(
  rounds: Round[],
  operation: Operation,
  names: string[],
): Pick<Result, "nanoseconds" | "ratios"> {
  const timeOf = (round: Round, name: string): number =>
    round.get(name === OURS ? operation : name) ?? NaN;
  const table = (measure: (round: Round, name: string) => number): Map<string, number> =>
    new Map(names.map((name) => [name, median(rounds.map((round) => measure(round, name)))]));
  return {
    nanoseconds: table(timeOf),
    ratios: table((round, name) => timeOf(round, name) / timeOf(round, OURS)),
  };
}
