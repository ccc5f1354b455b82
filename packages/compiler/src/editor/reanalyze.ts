import { analyze } from "../analyze/analyze.ts";
import { declareSchema } from "../analyze/file.ts";
import { Compiler, type Inspection } from "../compiler.ts";
import { Reporter } from "../diagnostics/diagnostic.ts";
import { memoryHost } from "../host.ts";
import { ImportClosure } from "../import-closure.ts";
import type { Schema } from "../model/model.ts";
import { symbolsOf } from "../naming/symbol-table.ts";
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
 * Analyzes the file with the half-typed text in `unfinished` blanked out. Otherwise the parser
 * would read the next declaration as its continuation, and lose that declaration. Offsets do not
 * change unless the span is empty.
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
  const imported = ImportClosure.of(schema.imports, false, symbolsOf, new Map());
  analyze(schema, tree, imports, imported, builtInDescriptor, reporter);
  return schema;
}
