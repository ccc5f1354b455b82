import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import type { Case } from "./codec/cases.ts";
import { buildOurs, protoOf } from "./codec/libraries.ts";
import { PEER_ENTRIES, protobufEsWithJson } from "./peer-sizes.ts";
import { judge, printTable } from "./report.ts";
import { ADTPROTO, createScratch, node } from "./workspace.ts";

interface Subject {
  readonly name: string;
  readonly folder: string;
  readonly schema: string;
  /** Without its package. */
  readonly type: string;
  readonly encodes: boolean;
}

/** In bytes, with the runtime: minified by esbuild, and gzipped at level 9. */
function sizeOf(folder: string, contents: string): number {
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: folder },
    bundle: true,
    minify: true,
    format: "esm",
    logLevel: "silent",
    write: false,
  });
  return gzipSync(`${outputFiles[0]?.text}`, { level: 9 }).length;
}

/** Of these exports, in size mode and in speed mode. */
function ourSizes({ folder, schema }: Subject, names: string): number[] {
  return (["size", "speed"] as const).map((optimize) => {
    buildOurs({ folder, schemas: [schema] }, optimize);
    return sizeOf(folder, `export { ${names} } from "./${optimize}/${schema}.js";`);
  });
}

function rowOf(subject: Subject): string[] {
  const { name, folder, schema, type, encodes } = subject;
  const ours = ourSizes(subject, encodes ? `encode${type}, decode${type}` : `decode${type}`);
  const peers = Object.values(PEER_ENTRIES).map((entry) => {
    try {
      return sizeOf(folder, entry(folder, { proto: protoOf(schema), type, encodes }));
    } catch {
      return "fails";
    }
  });
  return [name, ...[...ours, ...peers].map((size) => size.toLocaleString("en"))];
}

function printSizes(subjects: Subject[]): void {
  printTable("Bytes with the runtime, minified and gzipped", [
    ["Import", "Size mode", "Speed mode", ...Object.keys(PEER_ENTRIES)],
    ...subjects.map(rowOf),
  ]);
}

/** The most for size mode with binary and JSON, by the name of the corpus's folder. */
const JSON_BUDGETS: Record<string, number> = { "k8s-pod": 15_000 };

function printSizesWithJson(subjects: Subject[]): void {
  const rows = subjects.map((subject) => {
    const { name, folder, schema, type } = subject;
    const peer = protobufEsWithJson(folder, { proto: protoOf(schema), type, encodes: true });
    const ours = ourSizes(subject, `encode${type}, decode${type}, ${type}Json`);
    return { name, sizes: [...ours, sizeOf(folder, peer)] };
  });
  printTable("The same with binary and JSON", [
    ["Import", "Size mode", "Speed mode", "protobuf-es"],
    ...rows.map(({ name, sizes }) => [name, ...sizes.map((size) => size.toLocaleString("en"))]),
  ]);
  console.log();
  for (const { name, sizes } of rows) {
    const budget = JSON_BUDGETS[name];
    if (budget) judge(`${name} with JSON in size mode`, sizes[0] ?? NaN, "at most", budget);
  }
}

export function benchSize(): void {
  const folder = createScratch();
  node(folder, ADTPROTO, "build", "--emit", "proto", "event.adt", "ast.adt");
  printSizes([
    { name: "event, decode only", folder, schema: "event.adt", type: "Event", encodes: false },
    { name: "ast", folder, schema: "ast.adt", type: "Term", encodes: true },
  ]);
}

export function benchCorpusSize(cases: Case[]): void {
  const subjects = cases.map(({ name, project, type }) => ({
    name,
    folder: project.folder,
    schema: `${project.schemas[0]}`,
    type: `${type.split(".").at(-1)}`,
    encodes: true,
  }));
  printSizes(subjects);
  printSizesWithJson(subjects);
}
