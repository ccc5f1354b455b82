// For adtproto's own packages, which depend on this one's exact version. It may change at any time.

export { type BaselineResult, findBreaking } from "./baseline/breaking.ts";
export { BaselineError } from "./baseline/git.ts";
export { Builder, type BuildResult } from "./builder.ts";
export { type Loaded, loadModule } from "./bundler/load.ts";
export {
  FOREIGN_QUERY,
  findMissing,
  parseRequest,
  type Request,
  SCHEMA_ID,
} from "./bundler/request.ts";
export { emitAssets, toRollupLog, toRollupModule, watchInputs } from "./bundler/rollup-hooks.ts";
export { Sentinel } from "./bundler/sentinel.ts";
export { BundlerSession } from "./bundler/session.ts";
export {
  checkOptions,
  findConfigFile,
  loadConfig,
  searchConfig,
} from "./config/config.ts";
export { ARTIFACT_KINDS } from "./config/options.ts";
export { entriesOf, isSchemaName, Selection } from "./config/selection.ts";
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
export { causeOf, decodeText } from "./files/text.ts";
export { tidyText } from "./files/tidy.ts";
export { DependencyGraph } from "./graph.ts";
export * from "./index.ts";
export { isScriptOnly } from "./output/artifacts.ts";
export { commandPlan } from "./output/plans.ts";
export { writeOutputs } from "./output/write.ts";
export { problem } from "./problems.ts";
export { displayPath } from "./render.ts";
export { findInPackages, packageFolders, readManifest } from "./resolve/packages.ts";
export { findRuntime, isRuntimeSpecifier } from "./resolve/runtime.ts";
export { MANIFEST, VERSION } from "./version.ts";
