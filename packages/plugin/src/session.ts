import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import {
  BundlerSession,
  type Diagnostic,
  DiagnosticError,
  type Loaded,
  loadModule,
  type Options,
  type Request,
  VERSION,
  writeOutputs,
} from "@adtproto/project/internal";
import { watchDeclarations } from "@adtproto/watch/internal";
import { toRequest } from "./ids.ts";
import { type Problem, toProblem } from "./problem.ts";

export interface LoadOptions {
  /** The default is "esm". */
  readonly format?: "esm" | "cjs" | undefined;
  /** Ends the code with its map in a comment, for hosts that take no separate one. */
  readonly inlineSourceMap?: boolean | undefined;
}

export interface WatchOptions {
  /**
   * Gets later diagnostics of the schemas that have not been loaded. The default is `console.warn`.
   */
  readonly warn?: ((text: string) => void) | undefined;
  /** For a file system that sends no events. A number is the interval in milliseconds. */
  readonly poll?: boolean | number | undefined;
}

export interface SourceMap {
  version: 3;
  /** Relative to the schema's folder. */
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

export interface LoadResult {
  /** Undefined if there are errors. */
  readonly code: string | undefined;
  /** Undefined too for an artifact's text, as in `x.adt?proto`. */
  readonly map: SourceMap | undefined;
  readonly errors: Problem[];
  readonly warnings: Problem[];
  /** The files that were read, errors or not: the schema, all its imports, and adtproto.json. */
  readonly dependencies: string[];
  /** The paths that were looked for and missed. They may lie outside the project. */
  readonly missingDependencies: string[];
}

export interface Asset {
  /** Relative to the output folder, with `/`. */
  readonly name: string;
  readonly content: string | Uint8Array;
}

/**
 * A project's schemas, as a plugin sees them. Keep one for as long as the host lives: it compiles
 * only what has changed on disk, and is never stale. An `id` is a schema's path, with any query.
 */
export class Session {
  readonly #session: BundlerSession;

  /**
   * `root` is where adtproto.json is looked for, and what relative paths start from.
   * @throws if an option is invalid.
   */
  constructor(options: Options = {}, root: string = process.cwd()) {
    this.#session = new BundlerSession(root, options);
  }

  /** Compiles a schema and updates its declarations. Failing to write those is only a warning. */
  load(id: string, options?: LoadOptions): LoadResult {
    const [result, inputs] = this.#load(id, options);
    const optionWarnings = this.#session.optionWarnings.newAfterLoad(
      this.#request(id).file,
      inputs,
    );
    return { ...result, warnings: [...result.warnings, ...optionWarnings.map(toProblem)] };
  }

  #load(id: string, { format, inlineSourceMap }: LoadOptions = {}): [LoadResult, Loaded["inputs"]] {
    const request = { ...this.#request(id), format };
    const { code, map, errors, warnings, inputs } = loadModule(this.#session.loader, request);
    const unwritten = this.#session
      .writeDeclarationsFor(request.file)
      .map((each): Diagnostic => ({ ...each, severity: "warning" }));
    const paths = [...inputs.keys()];
    const result = {
      code: inlineSourceMap && map ? code + toComment(map) : code,
      map,
      errors: errors.map(toProblem),
      warnings: [...warnings, ...unwritten].map(toProblem),
      dependencies: paths.filter((path) => inputs.get(path) !== undefined),
      missingDependencies: paths.filter((path) => inputs.get(path) === undefined),
    };
    return [result, inputs];
  }

  /**
   * Changes with adtproto's version and with every option. Given a schema, it also changes with
   * that and its imports, and updates its declarations, since a cache hit will skip `load`.
   */
  cacheKey(id?: string, options?: LoadOptions): string {
    const hash = createHash("sha256").update(JSON.stringify([VERSION, this.#config()]));
    if (id !== undefined) {
      // The code also depends on what is installed, such as the name of the runtime's package.
      const [{ code, dependencies }] = this.#load(id, options);
      hash.update(JSON.stringify([id, code, dependencies, dependencies.map(readIfPossible)]));
    }
    return hash.digest("hex");
  }

  /**
   * Writes the declarations of every schema, imported or not. Call it as each build starts. Errors
   * come as warnings, since only an import of an invalid schema should fail a build.
   */
  writeDeclarations(): Problem[] {
    this.#session.begin();
    return this.#session.unbundled().map(toProblem);
  }

  /** Keeps the declarations current until closed. It does not keep the process alive. */
  watchDeclarations({ warn = console.warn, poll }: WatchOptions = {}): { close(): Promise<void> } {
    const watcher = watchDeclarations(this.#session, warn, { poll });
    return { close: async () => watcher?.close() };
  }

  /**
   * What the `emit` option asks for, of these schemas and their imports, for a host that writes
   * `folder` itself. There are none if `outDir` is set.
   */
  assets(ids: Iterable<string>, folder: string): { assets: Asset[]; errors: Problem[] } {
    const { assets, errors } = this.#session.assets(this.#resolve(folder), this.#files(ids));
    return { assets, errors: errors.map(toProblem) };
  }

  /**
   * Writes what `emit` asks for to `outDir`, or else to `folder`, or else nowhere. Returns the
   * errors.
   */
  emit(ids: Iterable<string>, folder?: string): Problem[] {
    const files = this.#files(ids);
    const errors = this.#session.writeOutDir(files);
    if (folder !== undefined) errors.push(...this.#writeAssets(files, this.#resolve(folder)));
    return errors.map(toProblem);
  }

  #writeAssets(files: string[], folder: string): Diagnostic[] {
    const { assets, errors } = this.#session.assets(folder, files);
    if (errors.length > 0) return errors;
    const outputs = assets.map(({ name, content }) => ({
      path: join(folder, name),
      content,
      origin: name,
    }));
    return writeOutputs(outputs, { root: this.#session.loader.folder }).diagnostics;
  }

  #resolve(path: string): string {
    return resolve(this.#session.loader.folder, path);
  }

  #request(id: string): Request {
    const request = toRequest(id);
    return { ...request, file: this.#resolve(request.file) };
  }

  #files(ids: Iterable<string>): string[] {
    return Array.from(ids, (id) => this.#request(id).file);
  }

  /** All the resolved options, or else what is wrong with adtproto.json. */
  #config(): unknown {
    try {
      return this.#session.loader.load().config;
    } catch (thrown) {
      if (thrown instanceof DiagnosticError) return thrown.message;
      throw thrown;
    }
  }
}

function toComment(map: SourceMap): string {
  const data = Buffer.from(JSON.stringify(map)).toString("base64");
  return `//# sourceMappingURL=data:application/json;base64,${data}\n`;
}

/** Errors are ignored here, since `load` reports a file that cannot be read. */
function readIfPossible(path: string): string | undefined {
  try {
    return readFileSync(path, "latin1");
  } catch {
    return undefined;
  }
}
