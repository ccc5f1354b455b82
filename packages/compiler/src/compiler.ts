import type { LoadedImport } from "./analyze/file.ts";
import { checkDefaultsAsNumbers } from "./analyze/inexact-defaults.ts";
import { type Diagnostic, Reporter } from "./diagnostics/diagnostic.ts";
import type { Int64 } from "./emit/options.ts";
import type { Host, Resolution } from "./host.ts";
import { ImportClosure } from "./import-closure.ts";
import type { Schema } from "./model/model.ts";
import { postOrder } from "./model/post-order.ts";
import type { Source } from "./source.ts";
import type { FileNode, Node } from "./syntax/tree.ts";
import {
  buildUnit,
  type Environment,
  loadedImports,
  type Parsed,
  parseFile,
  type Unit,
} from "./unit.ts";
import { builtInId, DESCRIPTOR_ID, withBuiltIns } from "./well-known/built-ins.ts";

export interface CompileOptions {
  /** No .proto or C++ will be emitted, so a name that only those would have twice is no error. */
  readonly scriptOnly?: boolean | undefined;
  /** As the emitters will get it. With "number", a default that no number can hold is a warning. */
  readonly int64?: Int64 | undefined;
}

export interface Compilation {
  readonly source: Source;
  /** Undefined if the file, or one that it imports, has an error. */
  readonly schema: Schema | undefined;
  /** The diagnostics of the file and of everything that it imports, the imports' first. */
  readonly diagnostics: Diagnostic[];
  /**
   * Every id that was read, or looked for and missed, also when the compilation failed. The result
   * stands until one of them changes.
   */
  readonly inputs: string[];
  /**
   * The diagnostics and inputs of this file alone, and the ids that it imports. Use these when
   * compiling many files: each read of `diagnostics` or `inputs` above walks all the imports.
   */
  readonly own: {
    readonly diagnostics: Diagnostic[];
    readonly inputs: string[];
    readonly imports: string[];
  };
}

/** For editors: as much of a file as could be understood. No emitter may be given its schema. */
export interface Inspection extends Compilation {
  readonly schema: Schema;
  readonly tree: FileNode;
  readonly imports: LoadedImport[];
}

/** A file that has been checked against the host during the current call or snapshot. */
interface Visit {
  readonly unit: Unit;
  readonly inputs: string[];
  readonly imports: Visit[];
}

/** A file whose imports are being visited. */
interface Pending {
  readonly parsed: Parsed;
  readonly reporter: Reporter;
  readonly inputs: string[];
  readonly imports: (Visit | undefined)[];
}

const NOT_FOUND: Resolution = { id: undefined, consulted: [] };

/**
 * Compiles files and remembers the results. It asks the host again on every call and redoes only
 * what has changed, so there is nothing to invalidate.
 */
export class Compiler {
  readonly #host: Host;
  readonly #units = new Map<string, Unit>();
  readonly #environment: Environment = {
    reusableClosures: new Map(),
    builtInDescriptor: () =>
      (this.#units.get(DESCRIPTOR_ID) ?? this.#finish(this.#begin(DESCRIPTOR_ID)).unit).schema,
  };
  /** The files visited so far in the current `snapshot`. Undefined outside one. */
  #visits: Map<string, Visit> | undefined;

  constructor(host: Host) {
    this.#host = withBuiltIns(host);
  }

  compile(id: string, { scriptOnly = false, int64 }: CompileOptions = {}): Compilation {
    const root = this.#visit(id, this.#visits ?? new Map());
    const { parsed, schema, failed, hasConflicts } = root.unit;
    const diagnosticsOf = ({ unit }: Visit): Diagnostic[] => [
      ...unit.diagnostics,
      ...(scriptOnly ? [] : unit.conflicts),
      ...(int64 === "number" ? checkDefaultsAsNumbers(unit.schema) : []),
    ];
    const inputsOf = (visits: Visit[]): string[] => [
      ...new Set([id, ...visits.flatMap(({ inputs }) => inputs)]),
    ];
    const all = (): Visit[] => postOrder(root, ({ imports }) => imports);
    // No caller compiles a built-in file by itself, so it counts as part of the file that imports
    // it.
    const own = postOrder(root, ({ imports }) => imports.filter(isBuiltIn));
    return {
      source: parsed.source,
      schema: failed || (hasConflicts && !scriptOnly) ? undefined : schema,
      get diagnostics() {
        return all().flatMap(diagnosticsOf);
      },
      get inputs() {
        return inputsOf(all());
      },
      own: {
        diagnostics: own.flatMap(diagnosticsOf),
        inputs: inputsOf(own),
        imports: own
          .flatMap(({ imports }) => imports.filter((each) => !isBuiltIn(each)))
          .map(({ unit }) => unit.parsed.source.id),
      },
    };
  }

  /** @internal As `compile`, but it gives the model of a file with errors too. */
  inspect(id: string, options?: CompileOptions): Inspection {
    const compilation = this.compile(id, options);
    const { parsed, schema, imports } = this.#units.get(id) as Unit;
    return { ...compilation, schema, tree: parsed.tree, imports: loadedImports(parsed, imports) };
  }

  /** Runs `work` on the assumption that no file changes meanwhile, so each is read only once. */
  snapshot<Result>(work: () => Result): Result {
    const outer = this.#visits;
    this.#visits ??= new Map();
    try {
      return work();
    } finally {
      this.#visits = outer;
    }
  }

  /** Frees the memory of a file that is gone. */
  forget(id: string): void {
    this.#units.delete(id);
  }

  #visit(id: string, visits: Map<string, Visit>): Visit {
    // The stack is explicit, since a chain of imports has no limit.
    const stack = visits.has(id) ? [] : [this.#begin(id)];
    const open = new Set([id]);
    for (let file = stack.at(-1); file !== undefined; file = stack.at(-1)) {
      const node = file.parsed.importNodes[file.imports.length];
      if (node === undefined) {
        const visit = this.#finish(file);
        visits.set(file.parsed.source.id, visit);
        open.delete(file.parsed.source.id);
        stack.pop();
        stack.at(-1)?.imports.push(visit);
        continue;
      }
      const target = this.#resolve(node, file, stack);
      if (target !== undefined && open.has(target)) {
        const names = stack.map(({ parsed }) => parsed.source);
        const chain = names
          .slice(names.findIndex((source) => source.id === target))
          .map(({ name }) => name);
        file.reporter.report("import-cycle", node.path, [...chain, ...chain.slice(0, 1)]);
        file.imports.push(undefined);
      } else if (target === undefined || visits.has(target)) {
        file.imports.push(visits.get(target ?? ""));
      } else {
        open.add(target);
        stack.push(this.#begin(target));
      }
    }
    const visit = visits.get(id) as Visit;
    ImportClosure.trim(this.#environment.reusableClosures, visit.unit.schema);
    return visit;
  }

  #begin(id: string): Pending {
    const name = this.#host.nameOf(id);
    const content = this.#host.read(id);
    const known = this.#units.get(id)?.parsed;
    const parsed =
      known?.text === content && known.source.name === name ? known : parseFile(id, name, content);
    return {
      parsed,
      reporter: new Reporter(parsed.source, parsed.reporter),
      inputs: [],
      imports: [],
    };
  }

  /** Returns the id to load, or reports why there is none. */
  #resolve(
    { path }: Node<"import">,
    { reporter, inputs }: Pending,
    stack: Pending[],
  ): string | undefined {
    const specifier = path.text ?? "";
    // A built-in file has no folder, so its imports resolve from the nearest importer that has one.
    const from = stack.findLast(({ parsed }) => !parsed.source.isBuiltIn)?.parsed.source.id;
    const lookUp = (wanted: string): Resolution => {
      const resolution = from === undefined ? NOT_FOUND : this.#host.resolve(wanted, from);
      inputs.push(...resolution.consulted);
      return resolution;
    };
    // An import of x.adt.proto resolves to its source x.adt, even if the .proto is not built yet.
    const origin = /\.adt\.proto$/i.test(specifier) ? lookUp(specifier.slice(0, -6)) : undefined;
    const resolution = origin?.id ? origin : lookUp(specifier);
    const { id: found, consulted, findRoot } = resolution;
    if (found !== undefined) inputs.push(found);
    const id = found ?? builtInId(specifier);
    if (id !== undefined) return id;
    const root = reporter.isFull ? undefined : (origin?.findRoot?.() ?? findRoot?.());
    const suggestion = root ? undefined : resolution.suggestion;
    reporter.report("import-not-found", path, specifier, { suggestion, consulted, root });
    return undefined;
  }

  #finish({ parsed, reporter, inputs, imports }: Pending): Visit {
    const units = imports.map((visit) => visit?.unit);
    const known = this.#units.get(parsed.source.id);
    const isCurrent =
      known?.parsed === parsed && units.every((unit, at) => unit && unit === known.imports[at]);
    const unit = isCurrent ? known : buildUnit(parsed, units, reporter, this.#environment);
    this.#units.set(parsed.source.id, unit);
    return { unit, inputs, imports: imports.filter((visit) => visit !== undefined) };
  }
}

function isBuiltIn({ unit }: Visit): boolean {
  return unit.parsed.source.isBuiltIn;
}
