import { type Diagnostic, isError, type Schema } from "@adtproto/compiler/internal";
import { Selection } from "./config/selection.ts";
import { stat } from "./files/paths.ts";
import { checkNamingOptions } from "./naming-options/check.ts";
import { isScriptOnly, outputsOf } from "./output/artifacts.ts";
import { commandPlan, warnIfStray, warnIfUnrunnable } from "./output/plans.ts";
import { type Changes, findStale, writeOutputs } from "./output/write.ts";
import { asWarning, problem } from "./problems.ts";
import type { Project } from "./project.ts";
import { condense } from "./render.ts";

export interface CheckResult {
  /** The sound ones of the selected schemas, and of those that they import. */
  readonly schemas: Schema[];
  readonly diagnostics: Diagnostic[];
}

export interface BuildOptions {
  /** Write nothing, and report each file that would change. */
  readonly check?: boolean | undefined;
  /** Files that may be replaced although they lack the generated line. */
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
        ...warnOfConfig(project),
        ...checkNamingOptions(project, files).diagnostics,
        ...distinct(compilations.flatMap(({ own }) => own.diagnostics)),
      ],
    };
  });
}

/** Writes the artifacts of all the schemas, or after any error of none. */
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
      ...schemas.flatMap(({ source }) => warnIfStray(plan, source)),
      ...warnIfUnrunnable(project, changes.written),
    ];
    return {
      ...changes,
      schemas,
      diagnostics: [...diagnostics, ...changes.diagnostics, ...warnings],
    };
  });
}

export function warnOfConfig({ config }: Project): Diagnostic[] {
  // A misspelt root changes the paths of generated files, and would do so without a word.
  const missing = config.include.filter((folder) => !stat(folder)?.isDirectory());
  const problems = missing.map((folder) =>
    problem("missing-include", folder, "this include root is not a folder"),
  );
  return [...config.warnings, ...problems.map(asWarning)];
}

/**
 * Gives each fault once. A file's faults turn up for each schema that imports it, and a forgotten
 * include root at each import that needs it.
 */
export function distinct(diagnostics: Diagnostic[], seen = new Set<string>()): Diagnostic[] {
  const isNew = (key: string): boolean => !seen.has(key) && Boolean(seen.add(key));
  const fresh = diagnostics.filter(({ source, span, message }) =>
    isNew(`${source.id}\0${span?.start}\0${message}`),
  );
  return condense(fresh).filter(({ missingRoot }) => !missingRoot || isNew(missingRoot.id));
}
