import { resolve } from "node:path";
import { compareSteps, type Finding } from "@adtproto/compiler/internal";
import { type Config, findConfigFile, loadConfig } from "../config/config.ts";
import type { Options } from "../config/options.ts";
import { isWithin, realPath, stat } from "../files/paths.ts";
import { problem } from "../problems.ts";
import { FileHost } from "../resolve/file-host.ts";
import { type Baseline, isFolder, loadBaseline, throwIfSubmodulesMissing } from "./baseline.ts";
import { areOrderedAncestors, BaselineError } from "./git.ts";
import { alignVersions } from "./origins.ts";
import { listPresent } from "./sparse.ts";
import { compileVersion, everyProto, outside, withCompiler, withImports } from "./version.ts";

export interface BaselineResult {
  /** As the caller spelled it. */
  readonly baseline: string;
  readonly findings: Finding[];
  /** How many more findings there would be without the waivers. */
  readonly waived: number;
  /** How many of the current schemas were compared: the selected ones, and their imports. */
  readonly compared: number;
}

/**
 * Compares the project with each baseline, a git ref or a folder.
 * @throws BaselineError if a baseline cannot be read, and DiagnosticError if any version has
 * errors.
 */
export function findBreaking(
  config: Config,
  overrides: Options,
  baselines: readonly string[],
): BaselineResult[] {
  const copies = baselines.filter(isFolder).map((name) => realPath(resolve(name)));
  const present = { config, overrides, copies };
  const loaded = [...new Set(baselines)].map((name) => ({ name, ...loadBaseline(name, present) }));
  const whole = loadConfig(findConfigFile(config.root), {}, config.root);
  const protosOnly = { ...config, schemas: everyProto(config.root) };
  const { lists, overlay } = listPresent(config.root, [config, whole, protosOnly]);
  const [selected = [], all = [], protos = []] = lists.map((files) => outside(copies, files));
  if (selected.length === 0)
    throw new BaselineError([problem("no-schemas", config.root, "no schema is here to compare")]);
  const exists = (file: string): boolean => overlay.has(file) || stat(file) !== undefined;
  return withCompiler(new FileHost(config, overlay), (compile) => {
    const version = compileVersion(compile, selected, all);
    const current = { version, protos, compile, exists };
    const compared = withImports(version.schemas);
    const isCompared = (folder: string): boolean =>
      compared.some(({ source }) => isWithin(folder, source.id));
    throwIfSubmodulesMissing(
      loaded.flatMap(({ missing }) =>
        missing.filter(({ successors }) => successors.some(isCompared)),
      ),
    );
    const steps = loaded.map((baseline) => ({
      baseline,
      versions: alignVersions(baseline, current),
    }));
    const outcomes = compareSteps(
      steps.map(({ baseline, versions: [before, after] }) => {
        if (before.schemas.length === 0) throwUnrelatedBaseline(baseline.name);
        const between = steps
          .filter((other) => precedes(baseline, other.baseline))
          .map(({ versions }) => versions[0]);
        return { before, after, between };
      }),
    );
    return loaded.map(({ name, relocate }, index) => {
      const { findings = [], waived = 0 } = outcomes[index] ?? {};
      return {
        baseline: name,
        findings: findings.map(relocate),
        waived,
        compared: compared.length,
      };
    });
  });
}

/**
 * Whether git's history has `earlier` before `later`. Folders have no order: with a wrong guess,
 * the rename of a recently added field could be reported as a reuse of its number.
 */
function precedes({ revision: earlier }: Baseline, { revision: later }: Baseline): boolean {
  return Boolean(
    earlier && later && earlier.tree !== later.tree && areOrderedAncestors(earlier, later),
  );
}

function throwUnrelatedBaseline(name: string): never {
  const message = "the selected schemas are all new since this baseline";
  const help = "Select schemas that it has too, or name a later baseline.";
  throw new BaselineError([{ ...problem("invalid-baseline", name, message), help }]);
}
