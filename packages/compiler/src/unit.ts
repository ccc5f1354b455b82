// Compiles one file, once its imports are compiled: parse, analyze, then assign names.

import { analyze } from "./analyze/analyze.ts";
import { declareSchema, type LoadedImport } from "./analyze/file.ts";
import { type Diagnostic, Reporter } from "./diagnostics/diagnostic.ts";
import type { Unreadable } from "./host.ts";
import { ImportClosure } from "./import-closure.ts";
import type { Schema } from "./model/model.ts";
import { assignProtoNames } from "./naming/proto-names.ts";
import { assignScriptNames } from "./naming/script-names.ts";
import { symbolsOf } from "./naming/symbol-table.ts";
import { isTooLarge, Source } from "./source.ts";
import { parse } from "./syntax/parser.ts";
import type { FileNode, Node } from "./syntax/tree.ts";

/**
 * A parsed file. It depends only on the file's text and name, so it survives a change to an import.
 */
export interface Parsed {
  /** The text from the host. Undefined if the file is unreadable or too large. */
  readonly text: string | undefined;
  readonly source: Source;
  readonly tree: FileNode;
  readonly importNodes: Node<"import">[];
  readonly reporter: Reporter;
}

/** A compiled file. It is valid until its text or one of its imports changes. */
export interface Unit {
  readonly parsed: Parsed;
  /** One for each of `parsed.importNodes`. Undefined if the import is missing or closes a cycle. */
  readonly imports: (Unit | undefined)[];
  readonly schema: Schema;
  readonly diagnostics: Diagnostic[];
  /** Collisions of protobuf or C++ symbols. They are errors only if .proto or C++ is emitted. */
  readonly conflicts: Diagnostic[];
  /** There is an error, here or in an import. Conflicts do not count. */
  readonly failed: boolean;
  /** There is a conflict, here or in an import. */
  readonly hasConflicts: boolean;
}

/** What the units of one compiler share. */
export interface Environment {
  /** The import closure of each compiled file, kept until an importer of the file reuses it. */
  readonly reusableClosures: Map<Schema, ImportClosure>;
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

/** `reporter` already holds the syntax errors, and the errors from resolving the imports. */
export function buildUnit(
  parsed: Parsed,
  imports: Unit["imports"],
  reporter: Reporter,
  { reusableClosures, builtInDescriptor }: Environment,
): Unit {
  const loaded = loadedImports(parsed, imports);
  const schema = declareSchema(parsed.tree, loaded, reporter);
  const imported = ImportClosure.of(
    schema.imports,
    !parsed.source.isProto,
    symbolsOf,
    reusableClosures,
  );
  analyze(schema, parsed.tree, loaded, imported, builtInDescriptor, reporter);
  reusableClosures.set(schema, imported);

  const importFailed = imports.some((unit) => unit?.failed);
  // A type that is imported twice is already an error, and would also conflict in every symbol.
  const isAmbiguous = imported.collisions.some(({ kind }) => kind === "name" || kind === "path");
  const canAssignNames = !importFailed && !isAmbiguous;
  const conflicts = canAssignNames ? assignProtoNames(schema, imported, reporter) : [];
  if (canAssignNames) assignScriptNames(schema);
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
