import { relative } from "node:path";
import { type Diagnostic, dependenciesOf, isError, type Schema } from "@adtproto/compiler";
import { distinct } from "../build.ts";
import { Builder } from "../builder.ts";
import type { Options } from "../config/options.ts";
import { realPath, stampOf, stat, toPosix } from "../files/paths.ts";
import { artifactsOf, mirroredInto, type Output } from "../output/artifacts.ts";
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
  readonly text: string;
}

/** All that a plugin does apart from speaking its bundler's API. It lasts across rebuilds. */
export class BundlerSession {
  readonly loader: ProjectLoader;
  /** Keeps the declarations. In watch mode the plugin hands it to a watcher. */
  readonly declarations: Builder;
  /** The schemas that this build imports. */
  readonly #imported = new Set<string>();
  /** The files whose faults the bundler itself has been told of. */
  readonly #covered = new Set<string>();
  #scanned: Diagnostic[] = [];

  /** @throws DiagnosticError if the options are invalid. */
  constructor(root: string, options: Options) {
    this.loader = new ProjectLoader(root, options);
    this.declarations = new Builder(this.loader, declarationsPlan);
  }

  /** Starts a build. Every schema gets its declarations, whether or not any code imports it. */
  begin(): void {
    this.#imported.clear();
    this.#covered.clear();
    const isWatched = this.declarations.observer !== undefined;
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
    this.#covered.add(realPath(file));
    for (const { source } of diagnostics.filter(isError)) this.#covered.add(source.id);
    return diagnostics.filter(isWriteError);
  }

  /** Faults in schemas that the bundle does not import. They must not fail it, so they warn. */
  unbundled(diagnostics: Diagnostic[] = this.#scanned): Diagnostic[] {
    // Every module fails for a broken adtproto.json.
    const isCovered = (id: string): boolean =>
      this.#covered.has(id) || (this.#imported.size > 0 && this.loader.inputs.has(id));
    return distinct(diagnostics.filter(({ source }) => !isCovered(source.id))).map(asWarning);
  }

  /**
   * The artifacts named in `emit`, of the given schemas and their imports. With `outDir` it writes
   * them there. Otherwise it returns them, for the bundler to put in `bundleFolder`.
   */
  emit(
    bundleFolder: string | undefined,
    files: Iterable<string> = this.#imported,
  ): { assets: Asset[]; errors: Diagnostic[] } {
    const project = this.#project();
    const folder = project?.config.outDir ?? bundleFolder;
    if (!project?.config.emit?.length || folder === undefined) return { assets: [], errors: [] };
    const { emit, outDir } = project.config;
    const outputs = project.snapshot(() => {
      const schemas = [...files].flatMap((file): Schema[] => {
        const { schema } = project.compile(file);
        return schema ? [schema, ...dependenciesOf(schema)] : [];
      });
      const layout = mirroredInto(folder);
      return [...new Set(schemas)].flatMap((schema) => artifactsOf(project, schema, emit, layout));
    });
    if (outDir) return { assets: [], errors: writeOutputs(outputs, project.config).diagnostics };

    const owners = new Map<string, Output>(outputs.map((output) => [output.path, output]));
    const errors = outputs.flatMap(({ path, origin }) => {
      const owner = owners.get(path)?.origin ?? origin;
      return owner === origin ? [] : [outputConflict(path, origin, owner)];
    });
    const assets = [...owners.values()].map(({ path, text }) => ({
      name: toPosix(relative(folder, path)),
      text,
    }));
    return { assets: assets.sort((first, second) => (first.name < second.name ? -1 : 1)), errors };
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
