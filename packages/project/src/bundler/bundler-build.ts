import { type Diagnostic, emitDeclarations, isError } from "@adtproto/compiler/internal";
import { deduplicate } from "../build.ts";
import { realPath, stampOf, stat } from "../files/paths.ts";
import { isWriteError } from "../output/write.ts";
import { asWarning } from "../problems.ts";
import { type Loaded, loadModule, optionsInBundle } from "./load.ts";
import type { Request } from "./request.ts";
import type { Assets, BundlerSession } from "./session.ts";

/** One run of a bundler, from `BundlerSession.begin`. A session may have several under way. */
export class BundlerBuild {
  /** The schemas in the bundle. A plugin may add those that it knows of by other means. */
  readonly imported = new Set<string>();
  /** The files whose diagnostics the bundler gets with a module, so `unbundled` leaves them out. */
  readonly covered = new Set<string>();
  readonly #reported = new Set<string>();
  readonly #session: BundlerSession;
  readonly #scanned: Diagnostic[];

  /** `scanned` are the diagnostics of all the project's schemas, from the start of the build. */
  constructor(session: BundlerSession, scanned: Diagnostic[]) {
    this.#session = session;
    this.#scanned = scanned;
  }

  /** Answers an import, and brings its declarations up to date. */
  load(request: Request): Loaded {
    const loaded = loadModule(this.#session.loader, request);
    const errors = this.writeDeclarationsFor(request.file);
    if (errors.length === 0) return loaded;
    // Moving a file that is in the way mends the error, so it has to be watched.
    for (const { source } of errors) loaded.inputs.set(source.id, stampOf(stat(source.id)));
    return { ...loaded, code: undefined, errors: [...loaded.errors, ...errors] };
  }

  /**
   * Gives a schema's declarations, for a tool that bundles those. The files on disk would
   * not do: they may be turned off, in the form for nodenext, or missing from an installed package.
   */
  loadDeclarations(file: string): Loaded {
    const { code, errors, warnings, inputs } = this.load({ file, query: "", text: undefined });
    const loaded = { code: undefined, errors, warnings, inputs };
    if (code === undefined) return loaded;
    const project = this.#session.loader.load();
    const { schema } = project.compile(file, { scriptOnly: true });
    return { ...loaded, code: schema && emitDeclarations(schema, optionsInBundle(project, file)) };
  }

  /**
   * The second half of `load`, for a module that the bundler got elsewhere, as from its cache.
   * Returns the errors of writing; those of the schema came with the module.
   */
  writeDeclarationsFor(file: string): Diagnostic[] {
    const { declarations, loader } = this.#session;
    const { diagnostics } = declarations.addEntry(file);
    this.imported.add(file);
    for (const path of [realPath(file), ...loader.inputs.keys()]) this.covered.add(path);
    for (const { source } of diagnostics.filter(isError)) this.covered.add(source.id);
    return diagnostics.filter(isWriteError);
  }

  /**
   * The diagnostics that come with no module: of schemas that the bundle does not import, and of
   * names in the options. They must not fail the build, so they are warnings.
   */
  unbundled(): Diagnostic[] {
    return [
      ...uncoveredWarnings(this.#scanned, [this.covered]),
      ...this.#session.optionWarnings.all(this.covered),
    ];
  }

  /**
   * Drops what this build has already reported. A diagnostic comes with each importer of its file.
   */
  unreported(diagnostics: Diagnostic[]): Diagnostic[] {
    return deduplicate(diagnostics, this.#reported);
  }

  /** `BundlerSession.assets`, for this bundle's schemas. */
  assets(folder: string): Assets {
    return this.#session.assets(folder, [...this.imported]);
  }

  /** `BundlerSession.writeOutDir`, for this bundle's schemas. */
  writeOutDir(): Diagnostic[] {
    return this.#session.writeOutDir([...this.imported]);
  }
}

/** The diagnostics of the files that are in none of the `covered` sets, as warnings. */
export function uncoveredWarnings(diagnostics: Diagnostic[], covered: Set<string>[]): Diagnostic[] {
  const isCovered = ({ source }: Diagnostic): boolean => covered.some((ids) => ids.has(source.id));
  return deduplicate(diagnostics.filter((each) => !isCovered(each))).map(asWarning);
}
