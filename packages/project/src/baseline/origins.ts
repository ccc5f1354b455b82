// Finds the selected schemas in a baseline when their files have been moved or renamed since.

import { dirname, parse } from "node:path";
import type { Schema } from "@adtproto/compiler/internal";
import { ancestors, realPath } from "../files/paths.ts";
import type { CompiledBaseline } from "./baseline.ts";
import { toPresent } from "./mirror.ts";
import { type Compile, type LoadedVersion, validSchemas, withImports } from "./version.ts";

export interface Current {
  readonly version: LoadedVersion;
  /** All the .proto files in the project's folder. */
  readonly protos: readonly string[];
  readonly compile: Compile;
  exists(file: string): boolean;
}

/**
 * Returns the baseline and the current version, each with the files needed to follow moved types.
 */
export function alignVersions(
  past: CompiledBaseline,
  current: Current,
): [LoadedVersion, LoadedVersion] {
  const { schemas, others } = past.version;
  const currentPathOf = ({ source }: Schema): string => toPresent(past.mirror, source.id);
  // Leave out a .proto that no longer compiles, or all its types would seem to have moved.
  const sources = others.filter(
    (schema) =>
      !schema.source.isProto ||
      !current.exists(currentPathOf(schema)) ||
      current.compile(realPath(currentPathOf(schema))).schema,
  );
  // Include a .proto on both sides or on neither, so that the types that stayed in it match.
  const involved = new Set(withImports(sources).map(currentPathOf));
  const protos = current.protos.filter((file) => involved.has(file) || !past.unchanged.has(file));
  const after = {
    schemas: current.version.schemas,
    others: [...current.version.others, ...validSchemas(current.compile, protos)],
  };
  const deleted = sources.filter((schema) => !current.exists(currentPathOf(schema)));
  const origins = findOrigins(schemas, deleted, currentPathOf, current);
  return [{ schemas: [...schemas, ...origins], others: sources }, after];
}

/**
 * The deleted files whose declarations are now in selected schemas, and the rest of a renamed
 * folder. They count as selected, or a type that was deleted in the move would go unreported.
 */
function findOrigins(
  selected: readonly Schema[],
  deleted: Schema[],
  currentPathOf: (schema: Schema) => string,
  { version, protos }: Current,
): Schema[] {
  if (deleted.length === 0) return [];
  const known = new Set(withImports(selected).flatMap((schema) => identityKeysOf(schema).flat()));
  const newFiles = new Map<string, string>();
  for (const schema of version.schemas) {
    const fresh = identityKeysOf(schema).filter((keys) => !keys.some((key) => known.has(key)));
    for (const key of fresh.flat()) newFiles.set(key, schema.source.id);
  }
  const files = [...version.schemas, ...version.others].map(({ source }) => source.id);
  const foldersInUse = new Set([...files, ...protos].flatMap((file) => [...ancestors(file)]));
  const moved = new Set<string>();
  for (const schema of deleted) {
    const newFile = identityKeysOf(schema)
      .flat()
      .map((key) => newFiles.get(key))
      .find(Boolean);
    if (newFile !== undefined) moved.add(renamedPart(currentPathOf(schema), newFile, foldersInUse));
  }
  return deleted.filter((schema) =>
    [...ancestors(currentPathOf(schema))].some((path) => moved.has(path)),
  );
}

/**
 * For each top-level declaration, the keys that identify it after a move: its full name, and its
 * file's stem with its own name, which survives a change of package.
 */
function identityKeysOf({ source, declarations, services }: Schema): string[][] {
  const stem = parse(source.id).name;
  return [...declarations.values(), ...services]
    .filter(({ parent }) => parent === undefined)
    .map(({ fullName, name }) => [fullName, `${stem}/${name}`]);
}

/**
 * The renamed part of a path: `old`, if old/a/x.adt is now new/a/x.adt and `old` has no schemas
 * left.
 */
function renamedPart(from: string, to: string, foldersInUse: Set<string>): string {
  let [old, current] = [from, to];
  while (
    parse(old).name === parse(current).name &&
    !foldersInUse.has(dirname(old)) &&
    old !== dirname(old)
  )
    [old, current] = [dirname(old), dirname(current)];
  return old;
}
