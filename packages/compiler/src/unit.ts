// The compilation of one file whose imports are done.

import { analyze } from "./analyze/analyze.ts";
import { declareSchema, type LoadedImport } from "./analyze/file.ts";
import { type Diagnostic, Reporter } from "./diagnostics/diagnostic.ts";
import type { Unreadable } from "./host.ts";
import { Pool } from "./import-closure.ts";
import type { Schema } from "./model/model.ts";
import { assignProtoNames } from "./naming/proto-names.ts";
import { assignScriptNames } from "./naming/script-names.ts";
import { claimsOf } from "./naming/symbol-table.ts";
import { isTooLarge, Source } from "./source.ts";
import { parse } from "./syntax/parser.ts";
import type { FileNode, Node } from "./syntax/tree.ts";

/** What follows from a file's text alone. */
export interface Parsed {
  /** As the host gave it. Undefined if it could not. */
  readonly text: string | undefined;
  readonly source: Source;
  readonly tree: FileNode;
  readonly importNodes: Node<"import">[];
  readonly reporter: Reporter;
}

/** What follows from that and its imports. */
export interface Unit {
  readonly parsed: Parsed;
  /** One for each of `importNodes`. */
  readonly imports: (Unit | undefined)[];
  readonly schema: Schema;
  readonly diagnostics: Diagnostic[];
  /** Errors for .proto and C++ alone. */
  readonly conflicts: Diagnostic[];
  /** There is an error, here or in an import. Conflicts do not count. */
  readonly failed: boolean;
  /** There is a conflict, here or in an import. */
  readonly hasConflicts: boolean;
}

/** What the units of one compiler share. */
export interface Environment {
  /** The pool of each schema's imports, until a file that imports the schema takes it over. */
  readonly sparePools: Map<Schema, Pool>;
  readonly builtInDescriptor: () => Schema;
}

export function parseFile(id: string, name: string, content: string | Unreadable): Parsed {
  const text = typeof content === "string" && !isTooLarge(content) ? content : undefined;
  const reporter = new Reporter(new Source(id, name, text ?? ""));
  const cause = typeof content === "string" ? undefined : content.cause;
  if (cause !== undefined) reporter.report("unreadable-file", undefined, cause);
  else if (text === undefined) reporter.report("file-too-large", undefined);
  const tree = parse(reporter);
  const importNodes = tree.statements.filter((node) => node.kind === "import");
  return { text, source: reporter.source, tree, importNodes, reporter };
}

/** `reporter` has the faults of the syntax, and of finding the imports. */
export function buildUnit(
  parsed: Parsed,
  imports: Unit["imports"],
  reporter: Reporter,
  { sparePools, builtInDescriptor }: Environment,
): Unit {
  const loaded = loadedImports(parsed, imports);
  const schema = declareSchema(parsed.tree, loaded, reporter);
  const pool = Pool.of(schema.imports, !parsed.source.isProto, claimsOf, sparePools);
  analyze(schema, parsed.tree, loaded, pool, builtInDescriptor, reporter);
  sparePools.set(schema, pool);

  const importFailed = imports.some((unit) => unit?.failed);
  // Two imports of one type would conflict in every name that it takes.
  const isAmbiguous = pool.clashes.some(({ kind }) => kind === "name" || kind === "path");
  const canLower = !importFailed && !isAmbiguous;
  const conflicts = canLower ? assignProtoNames(schema, pool, reporter) : [];
  if (canLower) assignScriptNames(schema);
  return {
    parsed,
    imports,
    schema,
    diagnostics: reporter.finish(),
    conflicts,
    failed: importFailed || reporter.hasErrors,
    hasConflicts: conflicts.length > 0 || imports.some((unit) => unit?.hasConflicts),
  };
}

export function loadedImports({ importNodes }: Parsed, units: Unit["imports"]): LoadedImport[] {
  return importNodes.map((node, index) => {
    const unit = units[index];
    const tree = unit?.parsed.text === undefined ? undefined : unit.parsed.tree;
    return { node, schema: unit?.schema, tree };
  });
}
