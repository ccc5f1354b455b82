import { analyze } from "../analyze/analyze.ts";
import { declareSchema } from "../analyze/file.ts";
import { Compiler, type Inspection } from "../compiler.ts";
import { Reporter } from "../diagnostics/diagnostic.ts";
import { memoryHost } from "../host.ts";
import { Pool } from "../import-closure.ts";
import type { Schema } from "../model/model.ts";
import { claimsOf } from "../naming/symbol-table.ts";
import { Source, type Span } from "../source.ts";
import { parse } from "../syntax/parser.ts";
import { DESCRIPTOR_ID } from "../well-known/built-ins.ts";

/** Compiled once, and only if a file sets an option. */
let descriptor: Schema | undefined;

function builtInDescriptor(): Schema {
  descriptor ??= new Compiler(memoryHost({})).inspect(DESCRIPTOR_ID).schema;
  return descriptor;
}

/**
 * The file's model, as if the text in `unfinished` were not there. With it, the parser would take
 * the declaration on the next line for its rest, and lose that. A span that is not empty moves nothing.
 */
export function analyzeWithout({ source, imports }: Inspection, unfinished: Span): Schema {
  const { start, end } = unfinished;
  const blank = source.text
    .slice(start, end)
    .replace(/[^\r\n]/g, " ")
    .replace(/^ ?/, ";");
  const text = source.text.slice(0, start) + blank + source.text.slice(end);
  const reporter = new Reporter(new Source(source.id, source.name, text));
  const tree = parse(reporter);
  const schema = declareSchema(tree, imports, reporter);
  const pool = Pool.of(schema.imports, false, claimsOf, new Map());
  analyze(schema, tree, imports, pool, builtInDescriptor, reporter);
  return schema;
}
