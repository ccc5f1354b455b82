export { checkHostVersion, type HostRange, type Options } from "@adtproto/project/internal";
export { isSchema, SCHEMA_FILTER } from "./ids.ts";
export { type Problem, printWarnings, toError } from "./problem.ts";
export {
  type Asset,
  type LoadOptions,
  type LoadResult,
  Session,
  type SourceMap,
  type WatchOptions,
} from "./session.ts";
