// Opens a file with TypeScript, under the settings of its project.

import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { causeOf, DiagnosticError, readText } from "@adtproto/project/internal";
import type ts from "typescript";
import type { Place, Reporter } from "./catalogue.ts";

export interface Context {
  /** The compiler's module. Flags have other numbers in each version, so they too come from here. */
  readonly api: typeof ts;
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
  readonly root: ts.SourceFile;
  readonly reporter: Reporter;
}

const NO_INPUTS = [18002, 18003];

/** @throws DiagnosticError if the file cannot be read, or one of the user's has a syntax error. */
export function openProgram(api: typeof ts, file: string, reporter: Reporter): Context {
  const report = (code: "invalid-typescript" | "invalid-tsconfig", found: ts.Diagnostic): void => {
    const { start = 0, length = 0, messageText } = found;
    const span = { start, end: start + length };
    const place: Place = found.file ? { file: found.file, span } : file;
    reporter.report(code, place, api.flattenDiagnosticMessageText(messageText, " "));
  };
  try {
    // TypeScript says neither why a file is unreadable nor that it is in an encoding that it lacks.
    readText(file);
  } catch (thrown) {
    reporter.report("invalid-typescript", file, `cannot read this file: ${causeOf(thrown)}`);
    throw new DiagnosticError(reporter.diagnostics);
  }

  const project = findProject(api, file);
  for (const found of project ? api.getConfigFileParsingDiagnostics(project) : [])
    if (!NO_INPUTS.includes(found.code)) report("invalid-tsconfig", found);
  const options: ts.CompilerOptions = project?.options ?? {
    target: api.ScriptTarget.ESNext,
    module: api.ModuleKind.ESNext,
    moduleResolution: api.ModuleResolutionKind.Bundler,
    types: ["node"],
  };
  const program = api.createProgram({
    // A declaration file may have global types, which nothing imports.
    rootNames: [file, ...(project?.fileNames.filter((name) => /\.d\.[cm]?ts$/.test(name)) ?? [])],
    // Without strict null checks, `T | null` would be `T`.
    options: { ...options, strictNullChecks: true, noEmit: true },
  });
  const root = program.getSourceFile(file) as ts.SourceFile;
  const own = program.getSourceFiles().filter((each) => each === root || !isLibrary(program, each));
  for (const each of own) {
    // TypeScript silently reads a byte that is not UTF-8 as the replacement character.
    const start = each.text.indexOf("\ufffd");
    if (start >= 0 && !isUtf8(readFileSync(each.fileName)))
      reporter.report("legacy-encoding", { file: each, span: { start, end: start + 1 } });
  }
  const syntaxErrors = own.flatMap((each) => program.getSyntacticDiagnostics(each));
  for (const found of syntaxErrors) report("invalid-typescript", found);
  if (syntaxErrors.length > 0) throw new DiagnosticError(reporter.diagnostics);
  return { api, program, checker: program.getTypeChecker(), root, reporter };
}

/**
 * Whether the file is TypeScript's own or an installed package's, and so not the user's to change.
 */
export function isLibrary(program: ts.Program, file: ts.SourceFile): boolean {
  return program.isSourceFileDefaultLibrary(file) || program.isSourceFileFromExternalLibrary(file);
}

/** The nearest tsconfig.json, or the one among its references that has the file, as with Vite. */
function findProject(api: typeof ts, file: string): ts.ParsedCommandLine | undefined {
  const nearest = api.findConfigFile(dirname(file), api.sys.fileExists);
  if (nearest === undefined) return undefined;
  const paths = new Set([nearest]);
  let first: ts.ParsedCommandLine | undefined;
  for (const path of paths) {
    const source = api.readJsonConfigFile(path, api.sys.readFile);
    // A reference may lead nowhere, and then there is no syntax tree to read.
    if (source.statements === undefined) continue;
    const project = api.parseJsonSourceFileConfigFileContent(
      source,
      api.sys,
      dirname(path),
      undefined,
      path,
    );
    if (project.fileNames.some((name) => resolve(name) === file)) return project;
    first ??= project;
    for (const reference of project.projectReferences ?? [])
      paths.add(api.resolveProjectReferencePath(reference));
  }
  return first;
}
