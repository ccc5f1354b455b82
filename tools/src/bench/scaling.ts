import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ourBuild } from "./compiler.ts";
import { type Cost, compare, describe, measureProcess } from "./processes.ts";
import { judge } from "./report.ts";
import { ADTPROTO, createScratch, node } from "./workspace.ts";

/** Both sizes are past the caches and V8's young generation, where any program steps up in cost. */
const MESSAGES = [
  { schema: "ast.adt", type: "Term", make: "term", size: 200_000 },
  { schema: "records.adt", type: "Records", make: "records", size: 50_000 },
  { schema: "numbers.adt", type: "Numbers", make: "numbers", size: 1_000_000 },
];

export function benchScaling(): void {
  const folder = createScratch();
  const tenfold = (what: string, costOf: (size: number) => () => Cost, size: number): void => {
    const { first, second, ratio } = compare(5, costOf(10 * size), costOf(size));
    console.log(
      `\n${what} of ${size}: ${describe(second)}. Of ten times that: ${describe(first)}.`,
    );
    judge("Time", ratio.milliseconds, "at most", 12);
    judge("Memory", ratio.megabytes, "at most", 12);
  };
  tenfold("A schema", (size) => ourBuild(folder, size), 1000);
  node(folder, ADTPROTO, "build", "--emit", "js", ...MESSAGES.map(({ schema }) => schema));
  for (const message of MESSAGES)
    tenfold(message.schema, (size) => roundTrip(folder, { ...message, size }), message.size);
}

/** A process that decodes one message and encodes it again. The time is of those two calls alone. */
function roundTrip(
  folder: string,
  { schema, type, make, size }: (typeof MESSAGES)[number],
): () => Cost {
  const file = `${type}${size}`;
  const head = `import fs from "node:fs"; import { ${type} as Type } from "./${schema}.js";`;
  const own = (path: string): string => JSON.stringify(new URL(path, import.meta.url));
  writeFileSync(
    join(folder, `${file}.make.js`),
    `${head} import { ${make} } from ${own("./codec/workloads.js")}; import { Random } from ${own("./random.js")};
    fs.writeFileSync("${file}.bin", Type.encode(${make}(new Random(1), ${size})));`,
  );
  writeFileSync(
    join(folder, `${file}.js`),
    `${head} const bytes = fs.readFileSync("${file}.bin");
    const start = performance.now();
    Type.encode(Type.decode(bytes));
    console.log(performance.now() - start);`,
  );
  node(folder, `${file}.make.js`);
  return () => {
    const { output, megabytes } = measureProcess(folder, `${file}.js`);
    return { milliseconds: Number(output), megabytes };
  };
}
