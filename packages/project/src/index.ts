export { type Diagnostic, isError } from "@adtproto/compiler";
export { type BuildOptions, build, type CheckResult, check, distinct } from "./build.ts";
export { Builder, type BuildResult, type Observer } from "./builder.ts";
export { type Loaded, loadModule } from "./bundler/load.ts";
export {
  FOREIGN_QUERY,
  findMissing,
  parseRequest,
  type Request,
  SCHEMA_ID,
} from "./bundler/request.ts";
export {
  emitAssets,
  toRollupLog,
  toRollupModule,
  watchInputs,
} from "./bundler/rollup-hooks.ts";
export { Sentinel } from "./bundler/sentinel.ts";
export { type Asset, BundlerSession } from "./bundler/session.ts";
export { type Config, checkOptions, findConfigFile } from "./config/config.ts";
export type { ArtifactKind, Options } from "./config/options.ts";
export { entriesOf, Selection } from "./config/selection.ts";
export {
  ancestors,
  isWithin,
  realPath,
  type Stamp,
  stampOf,
  stat,
  toPosix,
} from "./files/paths.ts";
export { Poller } from "./files/poller.ts";
export { causeOf } from "./files/text.ts";
export { DependencyGraph } from "./graph.ts";
export { commandPlan } from "./output/plans.ts";
export { type Changes, writeOutputs } from "./output/write.ts";
export { problem } from "./problems.ts";
export { Project, ProjectLoader } from "./project.ts";
export {
  DiagnosticError,
  displayPath,
  formatDiagnostic,
  type Report,
  toReport,
} from "./render.ts";
export { findInPackages, packageFolders, readManifest } from "./resolve/packages.ts";
export { findRuntime, RUNTIME_SPECIFIERS } from "./resolve/runtime.ts";
export { MANIFEST, VERSION } from "./version.ts";
