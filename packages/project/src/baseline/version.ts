import { type Compilation, Compiler, isError, type Version } from "@adtproto/compiler/internal";
import { distinct } from "../build.ts";
import type { Config } from "../config/config.ts";
import { Selection } from "../config/selection.ts";
import { isWithin, realPath } from "../files/paths.ts";
import { DiagnosticError } from "../render.ts";
import type { FileHost } from "../resolve/file-host.ts";

export type LoadedVersion = Required<Version>;

export function listProject({ schemas }: Config): string[] {
  return new Selection(schemas).list();
}

export function outside(folders: readonly string[], files: string[]): string[] {
  return files.filter((file) => !folders.some((folder) => isWithin(folder, file)));
}

/**
 * `others` only show where a type has moved, so their errors do not count.
 * @throws DiagnosticError if a selected file has an error.
 */
export function compileVersion(
  host: FileHost,
  selected: string[],
  others: string[],
): LoadedVersion {
  const compiler = new Compiler(host);
  return host.snapshot(() => {
    // A clash of names in C++ changes nothing on the wire.
    const compile = (file: string): Compilation =>
      compiler.compile(realPath(file), { scriptOnly: true });
    const results = selected.map(compile);
    const errors = results.flatMap(({ diagnostics }) => diagnostics.filter(isError));
    if (errors.length > 0) throw new DiagnosticError(distinct(errors));
    const done = new Set(selected);
    return {
      schemas: results.flatMap(({ schema }) => schema ?? []),
      others: others
        .filter((file) => !done.has(file))
        .flatMap((file) => compile(file).schema ?? []),
    };
  });
}
