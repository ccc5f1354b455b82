import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Comparison, type Cost, compare, describe, measureProcess } from "./processes.ts";
import { judge } from "./report.ts";
import { ADTPROTO, createScratch, installed } from "./workspace.ts";

const TYPES = "string int32 bool double int64 bytes uint32 sint32".split(" ");

/** Messages of ten fields, in a text that is both an .adt and a .proto. */
function schemaText(messages: number): string {
  const message = (_: unknown, index: number): string => {
    const scalars = TYPES.map((_type, at) => {
      const label = at < 3 ? "required" : at < 7 ? "optional" : "repeated";
      return `  ${label} ${TYPES[(index + at) % TYPES.length]} field_${at} = ${at + 1};\n`;
    });
    const links = `  optional M${index >> 1} parent = 9;\n  repeated M${index >> 2} children = 10;\n`;
    return `// Message ${index}.\nmessage M${index} {\n${scalars.join("")}${links}}\n`;
  };
  return `syntax = "proto2";\n${Array.from({ length: messages }, message).join("")}`;
}

/** Returns a function that builds the module and the declarations of such a schema, from nothing. */
export function ourBuild(folder: string, messages: number): () => Cost {
  const name = `m${messages}.adt`;
  writeFileSync(join(folder, name), schemaText(messages));
  return () => {
    for (const kind of ["js", "d.ts"]) rmSync(join(folder, `${name}.${kind}`), { force: true });
    return measureProcess(folder, ADTPROTO, "build", "--emit", "js,dts", name);
  };
}

/** pbf takes one run for each of the two. */
function pbfBuild(folder: string, messages: number): () => Cost {
  const name = `m${messages}.proto`;
  writeFileSync(join(folder, name), schemaText(messages));
  return () => {
    const code = measureProcess(folder, installed("pbf", "bin/pbf"), name);
    const types = measureProcess(folder, installed("pbf", "bin/pbf"), name, "--dts");
    return {
      milliseconds: code.milliseconds + types.milliseconds,
      megabytes: Math.max(code.megabytes, types.megabytes),
    };
  };
}

export function benchCompiler(): void {
  const folder = createScratch();
  const race = (messages: number, rounds: number): Comparison => {
    const result = compare(rounds, pbfBuild(folder, messages), ourBuild(folder, messages));
    console.log(
      `\n${messages} messages: ours ${describe(result.second)}, pbf ${describe(result.first)}`,
    );
    return result;
  };
  const large = race(2000, 3);
  judge("Our speed ÷ pbf's", large.ratio.milliseconds, "at least", 5);
  judge("Our memory in MB", large.second.megabytes, "at most", 300);
  judge("Our speed ÷ pbf's", race(3, 31).ratio.milliseconds, "at least", 1);
}
