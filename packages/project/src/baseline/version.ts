import {
  type Compilation,
  Compiler,
  type Diagnostic,
  isError,
  type Schema,
  type Version,
} from "@adtproto/compiler/internal";
import { deduplicate } from "../build.ts";
import type { Config } from "../config/config.ts";
import { Selection } from "../config/selection.ts";
import { isWithin, realPath } from "../files/paths.ts";
import { DiagnosticError } from "../render.ts";
import type { FileHost } from "../resolve/file-host.ts";

export type LoadedVersion = Required<Version>;

export function listProject({ schemas }: Config): string[] {
  return new Selection(schemas).list();
}

/** The folder's .proto files that are not generated, whether or not the project selects them. */
export function listProtos(folder: string): string[] {
  return new Selection(everyProto(folder)).list();
}

export function everyProto(folder: string): Config["schemas"] {
  return { folder, patterns: ["**/*.proto"] };
}

export function outside(folders: readonly string[], files: string[]): string[] {
  return files.filter((file) => !folders.some((folder) => isWithin(folder, file)));
}

/** Takes a real path. */
export type Compile = (id: string) => Compilation;

/** Within `work`, each file is read and compiled once, however many import it. */
export function withCompiler<Result>(host: FileHost, work: (compile: Compile) => Result): Result {
  const compiler = new Compiler(host);
  // `scriptOnly` skips the check for C++ name collisions, which do not affect the wire format.
  const compile: Compile = (id) => compiler.compile(id, { scriptOnly: true });
  return host.snapshot(() => compiler.snapshot(() => work(compile)));
}

/**
 * `others` only show where a type has moved, so their errors do not count.
 * @throws DiagnosticError if a selected file has an error.
 */
export function compileVersion(
  compile: Compile,
  selected: string[],
  others: string[],
): LoadedVersion {
  const ids = new Set(selected.map(realPath));
  const errors: Diagnostic[] = [];
  for (const id of ids) {
    const { own } = compile(id);
    for (const diagnostic of own.diagnostics) if (isError(diagnostic)) errors.push(diagnostic);
    for (const next of own.imports) ids.add(next);
  }
  if (errors.length > 0) throw new DiagnosticError(deduplicate(errors));
  const done = new Set(selected);
  return {
    schemas: validSchemas(compile, selected),
    others: validSchemas(
      compile,
      others.filter((file) => !done.has(file)),
    ),
  };
}

export function validSchemas(compile: Compile, files: string[]): Schema[] {
  return files.flatMap((file) => compile(realPath(file)).schema ?? []);
}

/** The schemas and all that they import, apart from the built-in files. */
export function withImports(schemas: readonly Schema[]): Schema[] {
  const found = new Set(schemas);
  for (const { imports } of found) for (const { schema } of imports) found.add(schema);
  return [...found].filter(({ source }) => !source.isBuiltIn);
}
