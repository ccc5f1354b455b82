import { dirname, resolve } from "node:path";
import {
  type Compilation,
  type CompileOptions,
  Compiler,
  type Inspection,
} from "@adtproto/compiler/internal";
import { type Config, checkOptions, loadConfig, searchConfig } from "./config/config.ts";
import type { Options } from "./config/options.ts";
import { Selection } from "./config/selection.ts";
import { isInstalled, isWithin, realPath, type Stamp, specifierBetween } from "./files/paths.ts";
import { FileHost, type Overlay } from "./resolve/file-host.ts";
import { findRuntime, type Runtime } from "./resolve/runtime.ts";

/** The schemas on disk under one configuration. It caches, but checks the files on every call. */
export class Project {
  readonly config: Config;
  readonly #host: FileHost;
  readonly #compiler: Compiler;
  readonly #workingFolder: string;

  /**
   * The caller may change `overlay` at any time outside a snapshot. `workingFolder` is where the
   * tool runs, which in a workspace may be a package below the root.
   */
  constructor(config: Config, overlay?: Overlay, workingFolder: string = config.root) {
    this.config = config;
    this.#workingFolder = workingFolder;
    this.#host = new FileHost(config, overlay);
    this.#compiler = new Compiler(this.#host);
  }

  /** A relative path starts from the current folder. */
  compile(file: string, options?: CompileOptions): Compilation {
    return this.#compiler.compile(realPath(resolve(file)), {
      int64: this.config.int64,
      ...options,
    });
  }

  /** @internal The files and all that they import, each once. It is linear within a snapshot. */
  compileWithImports(files: readonly string[], options: CompileOptions): Compilation[] {
    const ids = new Set(files.map((file) => realPath(resolve(file))));
    const compilations: Compilation[] = [];
    for (const id of ids) {
      const compilation = this.compile(id, options);
      compilations.push(compilation);
      for (const next of compilation.own.imports) ids.add(next);
    }
    return compilations;
  }

  /** @internal As `compile`, but it gives the model of a file with errors too. */
  inspect(file: string, options?: CompileOptions): Inspection {
    return this.#compiler.inspect(realPath(resolve(file)), {
      int64: this.config.int64,
      ...options,
    });
  }

  /**
   * Whether files may be written beside this schema. Never if it is installed. If it lies outside
   * the root or in another project, only if the `schemas` option asks for it: an import cannot.
   */
  owns(id: string): boolean {
    const { root, schemas } = this.config;
    if (isInstalled(root, id)) return false;
    return (
      (isWithin(root, id) && this.#host.foreignConfig(dirname(id)) === undefined) ||
      this.#host.memoize("selection", () => new Selection(schemas)).includes(id)
    );
  }

  /** Runs `work` with each file read at most once. Changes on disk meanwhile may not be seen. */
  snapshot<Result>(work: () => Result): Result {
    return this.#host.snapshot(() => this.#compiler.snapshot(work));
  }

  /** @internal The state in which a compilation found one of its inputs. */
  stampOf(input: string): Stamp {
    return this.#host.stamps.get(input);
  }

  /** Frees the memory of a path that nothing needs any more. */
  forget(input: string): void {
    this.#compiler.forget(input);
    this.#host.stamps.delete(input);
  }

  /** @internal How generated code in `file` imports the runtime. Undefined if none is installed. */
  runtimeFor(file: string): string | undefined {
    const own = this.#runtimeIn(dirname(file));
    if (own) return own.specifier;
    // A linked package need not have a runtime of its own: it borrows the project's. Without
    // hoisting, a workspace has none at its root, only in the package that is being built.
    const borrowed = this.#runtimeIn(this.config.root) ?? this.#runtimeIn(this.#workingFolder);
    return borrowed && specifierBetween(file, borrowed.file);
  }

  #runtimeIn(folder: string): Runtime | undefined {
    return this.#host.memoize(`runtime ${folder}`, () => findRuntime(folder));
  }
}

/** Opens the project that a folder belongs to, and opens it anew when adtproto.json changes. */
export class ProjectLoader {
  readonly folder: string;
  /** The places of adtproto.json that the last `load` tried, the nearest first. */
  inputs: ReadonlyMap<string, Stamp> = new Map();
  readonly #overrides: Options;
  #project: Project | undefined;

  /** @throws DiagnosticError if the overrides are invalid. */
  constructor(folder: string, overrides: Options = {}) {
    checkOptions(overrides);
    this.folder = realPath(resolve(folder));
    this.#overrides = overrides;
  }

  /** @throws DiagnosticError if adtproto.json is invalid. */
  load(): Project {
    const { file, inputs } = searchConfig(this.folder);
    this.inputs = inputs;
    const config = loadConfig(file, this.#overrides, this.folder);
    if (
      this.#project === undefined ||
      JSON.stringify(config) !== JSON.stringify(this.#project.config)
    ) {
      this.#project = new Project(config, undefined, this.folder);
    }
    return this.#project;
  }
}
