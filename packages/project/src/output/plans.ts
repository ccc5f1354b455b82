import type { Diagnostic } from "@adtproto/compiler/internal";
import { asWarning, problem } from "../problems.ts";
import type { Project } from "../project.ts";
import type { Plan } from "./artifacts.ts";

/** What the command and the daemon write. */
export function commandPlan(project: Project): Plan {
  const { emit = ["js", "dts", "proto", "cpp"], outDir } = project.config;
  return { project, kinds: emit, folder: outDir };
}

/** What a plugin keeps beside the schemas. */
export function declarationsPlan(project: Project): Plan {
  return { project, kinds: ["dts"] };
}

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
