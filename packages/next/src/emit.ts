import { join } from "node:path";
import { type Options, type Session, toError } from "@adtproto/plugin";
import { check, ProjectLoader } from "@adtproto/project";
import type { AfterCompile, NextConfig } from "./next-config.ts";

/**
 * Writes what `emit` asks for once a build has compiled, since it starts by emptying its folder.
 * Turbopack does not say which schemas are in the bundle, so this takes all of the project's.
 */
export function withEmit(
  config: NextConfig,
  session: Session,
  { root, options }: { root: string; options: Options },
): NextConfig {
  const project = new ProjectLoader(root, options).load();
  if (!project.config.emit?.length) return config;
  const runAfterProductionCompile: AfterCompile = async (build) => {
    const files = check(project).schemas.map(({ source }) => source.id);
    const errors = session.emit(files, join(build.distDir, "adtproto"));
    if (errors.length > 0) throw toError(errors);
    await config.compiler?.runAfterProductionCompile?.(build);
  };
  return { ...config, compiler: { ...config.compiler, runAfterProductionCompile } };
}
