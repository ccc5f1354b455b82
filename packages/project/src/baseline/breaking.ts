import { resolve } from "node:path";
import { compareVersions, type Finding } from "@adtproto/compiler/internal";
import { type Config, findConfigFile, loadConfig } from "../config/config.ts";
import type { Options } from "../config/options.ts";
import { realPath } from "../files/paths.ts";
import { problem } from "../problems.ts";
import { FileHost } from "../resolve/file-host.ts";
import { isFolder, loadBaseline } from "./baseline.ts";
import { BaselineError } from "./git.ts";
import { compileVersion, listProject, outside } from "./version.ts";

export interface BaselineResult {
  /** As the caller spelled it. */
  readonly baseline: string;
  readonly findings: Finding[];
}

/**
 * Compares the project with each baseline, a git ref or a folder.
 * @throws BaselineError if one cannot be had, and DiagnosticError if any version has errors.
 */
export function findBreaking(
  config: Config,
  overrides: Options,
  baselines: readonly string[],
): BaselineResult[] {
  const copies = baselines.filter(isFolder).map((name) => realPath(resolve(name)));
  const present = { config, overrides, copies };
  const loaded = [...new Set(baselines)].map((name) => ({ name, ...loadBaseline(name, present) }));
  const selected = outside(copies, listProject(config));
  if (selected.length === 0)
    throw new BaselineError([problem("no-schemas", config.root, "no schema is here to compare")]);
  const whole = loadConfig(findConfigFile(config.root), {}, config.root);
  const current = compileVersion(
    new FileHost(config),
    selected,
    outside(copies, listProject(whole)),
  );
  return loaded.map(({ name, version, relocate }) => ({
    baseline: name,
    findings: compareVersions(version, current).map(relocate),
  }));
}
