import { dirname } from "node:path";
import type { Diagnostic, Source } from "@adtproto/compiler/internal";
import { findConfigFile } from "../config/config.ts";
import { isInstalled } from "../files/paths.ts";
import { asWarning, problem } from "../problems.ts";
import type { Project } from "../project.ts";
import { isCommonJs, nameInOtherPackage } from "../resolve/packages.ts";
import type { Plan } from "./artifacts.ts";

/** What the command and the daemon write. */
export function commandPlan(project: Project): Plan {
  const { emit = ["js", "dts", "proto", "cpp"], outDir } = project.config;
  return { project, kinds: emit, folder: outDir };
}

/** What a plugin keeps beside the schemas. */
export function declarationsPlan(project: Project): Plan {
  return { project, kinds: project.config.declarations ? ["dts"] : [] };
}

export function runtimeNotFound(file: string): Diagnostic {
  return problem(
    "runtime-not-found",
    file,
    "generated code imports @adtproto/runtime, which is not installed",
  );
}

/**
 * Warns if Node could not load the written modules: the runtime is missing, or their package is
 * CommonJS. The files themselves are right, so each cause gets one warning.
 */
export function warnIfUnrunnable(project: Project, paths: string[]): Diagnostic[] {
  const modules = paths.filter((path) => path.endsWith(".js"));
  const withoutRuntime = paths.find((path) => /\.c?js$/.test(path) && !project.runtimeFor(path));
  const inCommonJsPackage = [
    ...new Map(modules.map((path) => [dirname(path), path])).values(),
  ].find(isCommonJs);
  const message = "this is an ES module, and its package.json tells Node that it is CommonJS";
  return [
    ...(withoutRuntime ? [runtimeNotFound(withoutRuntime)] : []),
    ...(inCommonJsPackage ? [problem("commonjs-package", inCommonJsPackage, message)] : []),
  ].map(asWarning);
}

/**
 * Warns of a schema that gets no files from this project, and has no project or package of its own.
 */
export function warnIfOutsideProject(plan: Plan, { id, isProto }: Source): Diagnostic[] {
  const { project, kinds, folder } = plan;
  const { root } = project.config;
  if (kinds.length === 0 || folder !== undefined || isProto || project.owns(id)) return [];
  if (isInstalled(root, id) || findConfigFile(dirname(id)) || nameInOtherPackage(id, root))
    return [];
  const message = "this schema is outside the project, so nothing is generated beside it";
  return [asWarning(problem("outside-project", id, message))];
}
