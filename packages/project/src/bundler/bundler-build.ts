import { type Diagnostic, emitDeclarations, isError } from "@adtproto/compiler/internal";
import { distinct } from "../build.ts";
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
  /** The files whose faults reach the bundler with a module, and so need no warning of ours. */
  readonly covered = new Set<string>();
  readonly #reported = new Set<string>();
  readonly #session: BundlerSession;
  readonly #scanned: Diagnostic[];

  /** `scanned` are the faults found in all the project's schemas as the build began. */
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
    const { diagnostics } = declarations.adopt(file);
    this.imported.add(file);
    for (const path of [realPath(file), ...loader.inputs.keys()]) this.covered.add(path);
    for (const { source } of diagnostics.filter(isError)) this.covered.add(source.id);
    return diagnostics.filter(isWriteError);
  }

  /**
   * Faults that come with no module: in schemas that the bundle does not import, and in what the
   * options name. They must not fail it, so they warn.
   */
  unbundled(): Diagnostic[] {
    return [
      ...warnOfUncovered(this.#scanned, [this.covered]),
      ...this.#session.optionWarnings.all(this.covered),
    ];
  }

  /** Those that this build has not reported yet. A fault comes with each schema that imports it. */
  unreported(diagnostics: Diagnostic[]): Diagnostic[] {
    return distinct(diagnostics, this.#reported);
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

export function warnOfUncovered(diagnostics: Diagnostic[], covered: Set<string>[]): Diagnostic[] {
  const isCovered = ({ source }: Diagnostic): boolean => covered.some((ids) => ids.has(source.id));
  return distinct(diagnostics.filter((each) => !isCovered(each))).map(asWarning);
}
