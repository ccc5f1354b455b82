import { relative } from "node:path";
import { type Diagnostic, isError } from "@adtproto/compiler/internal";
import { compileWithImports, distinct } from "../build.ts";
import { Builder } from "../builder.ts";
import type { Options } from "../config/options.ts";
import { realPath, stampOf, stat, toPosix } from "../files/paths.ts";
import { isScriptOnly, type Output, outputsOf } from "../output/artifacts.ts";
import { declarationsPlan } from "../output/plans.ts";
import { isWriteError, outputConflict, writeOutputs } from "../output/write.ts";
import { asWarning } from "../problems.ts";
import { type Project, ProjectLoader } from "../project.ts";
import { DiagnosticError } from "../render.ts";
import { VERSION } from "../version.ts";
import { type Loaded, loadModule } from "./load.ts";
import type { Request } from "./request.ts";

/** A file for the bundle's output folder. */
export interface Asset {
  /** Relative, with `/`. */
  readonly name: string;
  readonly content: Output["content"];
}

/** All that a plugin does apart from speaking its bundler's API. It lasts across rebuilds. */
export class BundlerSession {
  readonly loader: ProjectLoader;
  /** Keeps the declarations. In watch mode the plugin hands it to a watcher. */
  readonly declarations: Builder;
  /** Schemas that count as imported by every build, because the bundler may not load them again. */
  readonly retained = new Set<string>();
  /** The schemas that this build imports. */
  readonly #imported = new Set<string>();
  /** The files whose faults the bundler itself has been told of. */
  #covered = new Set<string>();
  /** Those of the last build, for a watcher that reports while this one is under way. */
  #coveredBefore = new Set<string>();
  readonly #reported = new Set<string>();
  #scanned: Diagnostic[] = [];

  /** @throws DiagnosticError if the options are invalid. */
  constructor(root: string, options: Options) {
    this.loader = new ProjectLoader(root, options);
    this.declarations = new Builder(this.loader, declarationsPlan);
  }

  /** Starts a build. Every schema gets its declarations, whether or not any code imports it. */
  begin(): void {
    this.#imported.clear();
    this.#reported.clear();
    const isWatched = this.declarations.observer !== undefined;
    this.#coveredBefore = isWatched ? this.#covered : new Set();
    this.#covered = new Set();
    this.#scanned =
      isWatched || !this.writesDeclarations ? [] : this.declarations.build().diagnostics;
  }

  /** True too while adtproto.json is broken, since it may be mended. */
  get writesDeclarations(): boolean {
    return this.#project()?.config.declarations !== false;
  }

  /** Changes with whatever changes generated code, apart from the schemas. */
  get fingerprint(): string {
    return `${VERSION}:${this.#project()?.config.int64}`;
  }

  /** Answers an import, and brings its declarations up to date. */
  load(request: Request): Loaded {
    const loaded = loadModule(this.loader, request);
    const errors = this.note(request.file);
    if (errors.length === 0) return loaded;
    // Moving a file that is in the way mends the error, so it has to be watched.
    for (const { source } of errors) loaded.inputs.set(source.id, stampOf(stat(source.id)));
    return { ...loaded, code: undefined, errors: [...loaded.errors, ...errors] };
  }

  /**
   * The second half of `load`, for a module that the bundler got elsewhere, as from its cache.
   * Returns the errors of writing; those of the schema came with the module.
   */
  note(file: string): Diagnostic[] {
    const { diagnostics } = this.declarations.adopt(file);
    this.#imported.add(file);
    for (const path of [realPath(file), ...this.loader.inputs.keys()]) this.#covered.add(path);
    for (const { source } of diagnostics.filter(isError)) this.#covered.add(source.id);
    return diagnostics.filter(isWriteError);
  }

  /** Faults in schemas that the bundle does not import. They must not fail it, so they warn. */
  unbundled(diagnostics: Diagnostic[] = this.#scanned): Diagnostic[] {
    const isCovered = (id: string): boolean => this.#covered.has(id) || this.#coveredBefore.has(id);
    return distinct(diagnostics.filter(({ source }) => !isCovered(source.id))).map(asWarning);
  }

  /** Those that this build has not reported yet. A fault comes with each schema that imports it. */
  unreported(diagnostics: Diagnostic[]): Diagnostic[] {
    return distinct(diagnostics, this.#reported);
  }

  /** The artifacts named in `emit`, for the bundler to put in its folder. None with `outDir`. */
  assets(folder: string, files = this.#files()): { assets: Asset[]; errors: Diagnostic[] } {
    const outputs = this.#project()?.config.outDir === undefined ? this.#emit(folder, files) : [];
    const owners = new Map(outputs.map((output) => [output.path, output]));
    const errors = outputs.flatMap(({ path, origin }) => {
      const owner = owners.get(path)?.origin ?? origin;
      return owner === origin ? [] : [outputConflict(path, origin, owner)];
    });
    const assets = [...owners.values()].map(({ path, content }) => ({
      name: toPosix(relative(folder, path)),
      content,
    }));
    return { assets: assets.sort((first, second) => (first.name < second.name ? -1 : 1)), errors };
  }

  /** Writes those artifacts to `outDir`, if there is one. Returns the errors. */
  writeOutDir(files = this.#files()): Diagnostic[] {
    const config = this.#project()?.config;
    return config?.outDir === undefined
      ? []
      : writeOutputs(this.#emit(config.outDir, files), config).diagnostics;
  }

  #files(): string[] {
    return [...this.#imported, ...this.retained];
  }

  /** For the given schemas and their imports. */
  #emit(folder: string, files: string[]): Output[] {
    const project = this.#project();
    const kinds = project?.config.emit ?? [];
    if (project === undefined || kinds.length === 0) return [];
    return project.snapshot(() => {
      const compilations = compileWithImports(project, files, { scriptOnly: isScriptOnly(kinds) });
      return compilations.flatMap(({ schema }) =>
        schema ? outputsOf({ project, kinds, folder }, schema) : [],
      );
    });
  }

  /** Undefined while adtproto.json is broken. Loading any module reports that. */
  #project(): Project | undefined {
    try {
      return this.loader.load();
    } catch (thrown) {
      if (thrown instanceof DiagnosticError) return undefined;
      throw thrown;
    }
  }
}
