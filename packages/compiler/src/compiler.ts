import { analyze } from "./analyze/analyze.ts";
import type { LoadedImport } from "./analyze/file.ts";
import { createDiagnostic, type Diagnostic, isError, Reporter } from "./diagnostics/diagnostic.ts";
import type { Host, Resolution } from "./host.ts";
import { assignProtoNames } from "./lower/proto-names.ts";
import { assignScriptNames } from "./lower/script-names.ts";
import type { Schema } from "./model/model.ts";
import { isTooLarge, Source } from "./source.ts";
import { parse } from "./syntax/parser.ts";
import type { FileNode, Node } from "./syntax/tree.ts";
import { builtInId, DESCRIPTOR_ID, withBuiltIns } from "./well-known/built-ins.ts";

export interface CompileOptions {
  /** No .proto or C++ will be emitted, so a name that only those would have twice is no error. */
  readonly scriptOnly?: boolean | undefined;
}

export interface Compilation {
  readonly source: Source;
  /** Undefined if the file, or one that it imports, has an error. */
  readonly schema: Schema | undefined;
  /** Those of the file and of all that it imports, the imports' first. */
  readonly diagnostics: Diagnostic[];
  /**
   * Every id that was read, or looked for and missed, also when the compilation failed. The result
   * stands until one of them changes.
   */
  readonly inputs: string[];
}

/** What follows from a file's text alone. */
interface Parsed {
  /** As the host gave it. Undefined if it could not. */
  readonly text: string | undefined;
  readonly source: Source;
  readonly tree: FileNode;
  readonly diagnostics: Diagnostic[];
}

/** What follows from that and its imports. */
interface Unit {
  readonly parsed: Parsed;
  readonly imports: (Unit | undefined)[];
  readonly schema: Schema;
  readonly diagnostics: Diagnostic[];
  /** Errors for .proto and C++ alone. `failed` does not count them. */
  readonly conflicts: Diagnostic[];
  /** There is an error, here or in an import. */
  readonly failed: boolean;
}

/** A file whose imports are being compiled. */
interface Pending {
  readonly parsed: Parsed;
  readonly nodes: Node<"import">[];
  readonly imports: (Unit | undefined)[];
  readonly reporter: Reporter;
}

const NOT_FOUND: Resolution = { id: undefined, consulted: [] };

/**
 * Compiles files and remembers the results. It asks the host again on every call and redoes only
 * what has changed, so there is nothing to invalidate.
 */
export class Compiler {
  readonly #host: Host;
  readonly #units = new Map<string, Unit>();

  constructor(host: Host) {
    this.#host = withBuiltIns(host);
  }

  compile(id: string, { scriptOnly = false }: CompileOptions = {}): Compilation {
    const done = new Map<string, Unit>();
    const inputs = new Set([id]);
    // The stack is explicit, since a chain of imports has no limit.
    const stack = [this.#begin(id)];
    for (let file = stack.at(-1); file !== undefined; file = stack.at(-1)) {
      const node = file.nodes[file.imports.length];
      if (node === undefined) {
        const unit = this.#finish(file);
        done.set(unit.parsed.source.id, unit);
        stack.pop();
        stack.at(-1)?.imports.push(unit);
        continue;
      }
      const target = this.#resolve(node, stack, file.reporter, inputs);
      if (target === undefined) file.imports.push(undefined);
      else if (done.has(target)) file.imports.push(done.get(target));
      else stack.push(this.#begin(target));
    }
    const { schema, parsed } = done.get(id) as Unit;
    const diagnostics = [...done.values()].flatMap((unit) =>
      scriptOnly ? unit.diagnostics : [...unit.diagnostics, ...unit.conflicts],
    );
    return {
      source: parsed.source,
      schema: diagnostics.some(isError) ? undefined : schema,
      diagnostics,
      inputs: [...inputs],
    };
  }

  /** Frees the memory of a file that is gone. */
  forget(id: string): void {
    this.#units.delete(id);
  }

  #descriptor(): Schema {
    return (this.#units.get(DESCRIPTOR_ID) ?? this.#finish(this.#begin(DESCRIPTOR_ID))).schema;
  }

  #begin(id: string): Pending {
    const parsed = this.#parse(id);
    const nodes = parsed.tree.statements.filter((node) => node.kind === "import");
    return { parsed, nodes, imports: [], reporter: new Reporter(parsed.source) };
  }

  #parse(id: string): Parsed {
    const name = this.#host.nameOf(id);
    const content = this.#host.read(id);
    const text = typeof content === "string" ? content : undefined;
    const known = this.#units.get(id)?.parsed;
    if (text !== undefined && known?.text === text && known.source.name === name) return known;

    const isUsable = text !== undefined && !isTooLarge(text);
    const source = new Source(id, name, isUsable ? text : "");
    const reporter = new Reporter(source);
    const tree = parse(reporter);
    if (isUsable) return { text, source, tree, diagnostics: reporter.diagnostics };
    const diagnostic =
      typeof content === "string" || content.cause === undefined
        ? createDiagnostic(source, "file-too-large", undefined)
        : createDiagnostic(source, "unreadable-file", undefined, content.cause);
    return { text: undefined, source, tree, diagnostics: [diagnostic] };
  }

  /** Returns the id to load, or reports why there is none. */
  #resolve(
    { path }: Node<"import">,
    stack: Pending[],
    reporter: Reporter,
    inputs: Set<string>,
  ): string | undefined {
    const specifier = path.text ?? "";
    // A built-in file has no place, so it looks where the file that led to it does.
    const from = stack.findLast(({ parsed }) => !parsed.source.isBuiltIn)?.parsed.source.id;
    const lookUp = (wanted: string): Resolution => {
      const resolution = from === undefined ? NOT_FOUND : this.#host.resolve(wanted, from);
      for (const input of resolution.consulted) inputs.add(input);
      return resolution;
    };
    // What protoc knows as x.adt.proto is x.adt, whether or not that has been built.
    const origin = specifier.endsWith(".adt.proto") ? lookUp(specifier.slice(0, -6)) : undefined;
    const { id: found, consulted, suggestion } = origin?.id ? origin : lookUp(specifier);
    const id = found ?? builtInId(specifier);
    if (id === undefined) {
      reporter.report("import-not-found", path, specifier, suggestion, consulted);
      return undefined;
    }
    if (found !== undefined) inputs.add(id);
    const start = stack.findIndex(({ parsed }) => parsed.source.id === id);
    if (start < 0) return id;
    const chain = stack.slice(start).map(({ parsed }) => parsed.source.name);
    reporter.report("import-cycle", path, [...chain, ...chain.slice(0, 1)]);
    return undefined;
  }

  #finish({ parsed, nodes, imports, reporter }: Pending): Unit {
    const known = this.#units.get(parsed.source.id);
    if (
      known?.parsed === parsed &&
      imports.every((unit, index) => unit && unit === known.imports[index])
    ) {
      return known;
    }
    const loaded = nodes.map((node, index): LoadedImport => {
      const unit = imports[index];
      const tree = unit?.parsed.text === undefined ? undefined : unit.parsed.tree;
      return { node, schema: unit?.schema, tree };
    });
    const schema = analyze(parsed.tree, loaded, () => this.#descriptor(), reporter);
    const importFailed = imports.some((unit) => unit?.failed);
    // Two imports of one type would conflict in every name that it takes.
    const canLower =
      !importFailed && !reporter.diagnostics.some(({ code }) => code === "import-conflict");
    const conflicts = canLower ? assignProtoNames(schema, reporter) : [];
    if (canLower) assignScriptNames(schema);
    const diagnostics = [...parsed.diagnostics, ...reporter.diagnostics];
    diagnostics.sort((first, second) => (first.span?.start ?? 0) - (second.span?.start ?? 0));
    const unit = {
      parsed,
      imports,
      schema,
      diagnostics,
      conflicts,
      failed: importFailed || diagnostics.some(isError),
    };
    this.#units.set(parsed.source.id, unit);
    return unit;
  }
}
