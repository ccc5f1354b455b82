// For adtproto's own packages, which depend on this one's exact version. It may change at any time.

export { type BaselineResult, findBreaking } from "./baseline/breaking.ts";
export { BaselineError } from "./baseline/git.ts";
export { Builder, type BuildResult } from "./builder.ts";
export * from "./bundler/host-version.ts";
export * from "./bundler/load.ts";
export * from "./bundler/request.ts";
export * from "./bundler/rollup-hooks.ts";
export * from "./bundler/sentinel.ts";
export * from "./bundler/session.ts";
export * from "./config/config.ts";
export { ARTIFACT_KINDS } from "./config/options.ts";
export * from "./config/selection.ts";
export * from "./files/paths.ts";
export * from "./files/poller.ts";
export * from "./files/text.ts";
export * from "./files/tidy.ts";
export * from "./graph.ts";
export * from "./index.ts";
export { isScriptOnly } from "./output/artifacts.ts";
export { commandPlan } from "./output/plans.ts";
export * from "./output/write.ts";
export { problem } from "./problems.ts";
export { displayPath } from "./render.ts";
export * from "./resolve/packages.ts";
export * from "./resolve/runtime.ts";
export * from "./version.ts";
