import { basename } from "node:path";
import {
  type Diagnostic,
  emitCppHeader,
  emitCppSource,
  emitModule,
  emitProto,
  isError,
  type Schema,
  type ScriptOptions,
  type SourceMap,
} from "@adtproto/compiler/internal";
import { deduplicate } from "../build.ts";
import { codeSettingsFor } from "../config/converters.ts";
import { type Stamp, specifierBetween } from "../files/paths.ts";
import { isScriptOnly } from "../output/artifacts.ts";
import { declarationsPlan, runtimeNotFound, warnIfOutsideProject } from "../output/plans.ts";
import type { Project, ProjectLoader } from "../project.ts";
import { DiagnosticError } from "../render.ts";
import type { Request } from "./request.ts";

export interface Loaded {
  /** Undefined if there are errors. */
  readonly code: string | undefined;
  readonly map?: SourceMap;
  readonly errors: Diagnostic[];
  readonly warnings: Diagnostic[];
  /** What to watch, errors or not. A path without a stamp was looked for and missed. */
  readonly inputs: Map<string, Stamp>;
}

const TEXTS = { proto: emitProto, cpp: emitCppSource, h: emitCppHeader };

/** Answers one import. It writes nothing, so a bundler may cache the answer. */
export function loadModule(loader: ProjectLoader, request: Request): Loaded {
  let project: Project;
  try {
    project = loader.load();
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    return {
      code: undefined,
      errors: thrown.diagnostics,
      warnings: [],
      inputs: new Map(loader.inputs),
    };
  }
  const scriptOnly = request.text === undefined && isScriptOnly(project.config.emit ?? []);
  const compilation = project.compile(request.file, { scriptOnly });
  const { source, schema, diagnostics, own } = compilation;
  const inputs = new Map(loader.inputs);
  for (const path of compilation.inputs) inputs.set(path, project.stampOf(path));
  const errors = deduplicate(diagnostics.filter(isError));
  // Only this file's warnings. An imported schema's warnings come with its own module.
  const warnings = [
    ...project.config.warnings,
    ...warnIfOutsideProject(declarationsPlan(project), source),
    ...own.diagnostics.filter((each) => !isError(each)),
  ];
  return {
    code: undefined,
    errors,
    warnings,
    inputs,
    ...(schema && generate(project, schema, request)),
  };
}

/**
 * The emitter's options for the module that replaces `file` in a bundle. It imports other schemas
 * by their own paths, so that the bundler loads those through the plugin too.
 */
export function optionsInBundle(project: Project, file: string): ScriptOptions {
  return {
    ...codeSettingsFor(project.config, file),
    runtime: project.runtimeFor(file),
    link: (other) => specifierBetween(file, other.source.id),
  };
}

function generate(project: Project, schema: Schema, request: Request): Partial<Loaded> {
  const { file, text, format } = request;
  if (text) {
    const head = format === "cjs" ? "module.exports =" : "export default";
    return { code: `${head} ${JSON.stringify(TEXTS[text](schema))};\n` };
  }
  const options = optionsInBundle(project, file);
  if (options.runtime === undefined) return { errors: [runtimeNotFound(file)] };
  const { code, sourceMap } = emitModule(schema, { ...options, format });
  return {
    code,
    map: { ...sourceMap(), sources: [basename(file)], sourcesContent: [schema.source.text] },
  };
}
