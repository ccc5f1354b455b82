import type { Diagnostic, Schema } from "@adtproto/compiler";
import { ARTIFACT_KINDS } from "../config/options.ts";
import { asWarning, problem } from "../problems.ts";
import type { Project } from "../project.ts";
import { artifactsOf, besideSchemas, mirroredInto, type Output } from "./artifacts.ts";

/** Which files a schema leads to. */
export type Plan = (project: Project, schema: Schema) => Output[];

/** What the command and the daemon write. */
export const commandPlan: Plan = (project, schema) => {
  const { emit = ARTIFACT_KINDS, outDir } = project.config;
  return artifactsOf(project, schema, emit, outDir ? mirroredInto(outDir) : besideSchemas(project));
};

/** What a plugin keeps beside the schemas. */
export const declarationsPlan: Plan = (project, schema) =>
  artifactsOf(project, schema, ["dts"], besideSchemas(project));

export function runtimeNotFound(file: string): Diagnostic {
  return problem(
    "runtime-not-found",
    file,
    "generated code imports @adtproto/runtime, which is not installed",
  );
}

/** The files are right, and will run once it is installed. So this is one warning, not an error. */
export function warnOfMissingRuntime(project: Project, paths: string[]): Diagnostic[] {
  const module = paths.find(
    (path) => path.endsWith(".js") && project.runtimeFor(path) === undefined,
  );
  return module === undefined ? [] : [asWarning(runtimeNotFound(module))];
}
