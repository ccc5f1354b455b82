export { type Diagnostic, isError } from "@adtproto/compiler";
export { type BuildOptions, build, type CheckResult, check } from "./build.ts";
export type { Config } from "./config/config.ts";
export type { ArtifactKind, Options } from "./config/options.ts";
export type { Changes } from "./output/write.ts";
export { Project, ProjectLoader } from "./project.ts";
export { DiagnosticError, formatDiagnostic, type Report, toReport } from "./render.ts";
export { formatSchemas, pinSchemas, type RewriteOptions, type RewriteResult } from "./rewrite.ts";
