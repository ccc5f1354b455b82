import { type Diagnostic, isError, type Schema } from "@adtproto/compiler/internal";
import { Selection } from "./config/selection.ts";
import { stat } from "./files/paths.ts";
import { checkNamingOptions } from "./naming-options/check.ts";
import { isScriptOnly, outputsOf } from "./output/artifacts.ts";
import { commandPlan, warnIfOutsideProject, warnIfUnrunnable } from "./output/plans.ts";
import { type Changes, findStale, writeOutputs } from "./output/write.ts";
import { asWarning, problem } from "./problems.ts";
import type { Project } from "./project.ts";
import { mergeMissingRoots } from "./render.ts";

export interface CheckResult {
  /** The selected schemas and their imports, except those with errors. */
  readonly schemas: Schema[];
  readonly diagnostics: Diagnostic[];
}

export interface BuildOptions {
  /** Write nothing, and report each file that would change. */
  readonly check?: boolean | undefined;
  /** Files that may be replaced although they lack the "generated" header. */
  readonly replaceable?: readonly string[];
}

/** Compiles the project's schemas, and gives each diagnostic once. */
export function check(project: Project): CheckResult {
  return project.snapshot(() => {
    const scriptOnly = isScriptOnly(commandPlan(project).kinds);
    const files = new Selection(project.config.schemas).list();
    const compilations = project.compileWithImports(files, { scriptOnly });
    return {
      schemas: compilations.flatMap(({ schema }) => schema ?? []),
      diagnostics: [
        ...configWarnings(project),
        ...checkNamingOptions(project, files).diagnostics,
        ...deduplicate(compilations.flatMap(({ own }) => own.diagnostics)),
      ],
    };
  });
}

/** Writes the artifacts of all the schemas. If any has an error, it writes nothing. */
export function build(project: Project, options: BuildOptions = {}): CheckResult & Changes {
  return project.snapshot(() => {
    const { schemas, diagnostics } = check(project);
    const unchanged = { schemas, diagnostics, written: [], removed: [] };
    if (diagnostics.some(isError)) return unchanged;
    const plan = commandPlan(project);
    const outputs = schemas.flatMap((schema) => outputsOf(plan, schema));
    const writeOptions = { ...options, root: project.config.root };
    if (options.check) {
      const found = findStale(outputs, writeOptions);
      const stale = found.stale.map(({ path }) =>
        problem("stale-output", path, "this file is missing or out of date"),
      );
      return { ...unchanged, diagnostics: [...diagnostics, ...found.diagnostics, ...stale] };
    }
    const changes = writeOutputs(outputs, writeOptions);
    const warnings = [
      ...schemas.flatMap(({ source }) => warnIfOutsideProject(plan, source)),
      ...warnIfUnrunnable(project, changes.written),
    ];
    return {
      ...changes,
      schemas,
      diagnostics: [...diagnostics, ...changes.diagnostics, ...warnings],
    };
  });
}

export function configWarnings({ config }: Project): Diagnostic[] {
  // A misspelt include root would silently change the paths of generated files.
  const missing = config.include.filter((folder) => !stat(folder)?.isDirectory());
  const problems = missing.map((folder) =>
    problem("missing-include", folder, "this include root is not a folder"),
  );
  return [...config.warnings, ...problems.map(asWarning)];
}

/**
 * Removes duplicates, and whatever is in `seen`. A file's diagnostics come with each schema that
 * imports it, and a missing include root is reported at each import that needs it.
 */
export function deduplicate(diagnostics: Diagnostic[], seen = new Set<string>()): Diagnostic[] {
  const isNew = (key: string): boolean => !seen.has(key) && Boolean(seen.add(key));
  const fresh = diagnostics.filter(({ source, span, message }) =>
    isNew(`${source.id}\0${span?.start}\0${message}`),
  );
  return mergeMissingRoots(fresh).filter(
    ({ missingRoot }) => !missingRoot || isNew(missingRoot.id),
  );
}
