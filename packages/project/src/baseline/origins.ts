// Finds where in a baseline the selected schemas came from, if that is not where they are now.

import { dirname, parse } from "node:path";
import type { Schema } from "@adtproto/compiler/internal";
import { ancestors, realPath } from "../files/paths.ts";
import type { Past } from "./baseline.ts";
import { toPresent } from "./mirror.ts";
import { type Compile, type LoadedVersion, soundSchemas, withImports } from "./version.ts";

export interface Current {
  readonly version: LoadedVersion;
  /** All the .proto files in the project's folder. */
  readonly protos: readonly string[];
  readonly compile: Compile;
  exists(file: string): boolean;
}

/** The two versions as they are to be compared. */
export function alignVersions(past: Past, current: Current): [LoadedVersion, LoadedVersion] {
  const { schemas, others } = past.version;
  const placeOf = ({ source }: Schema): string => toPresent(past.mirror, source.id);
  // Whatever a broken .proto declares would seem to have moved.
  const sources = others.filter(
    (schema) =>
      !schema.source.isProto ||
      !current.exists(placeOf(schema)) ||
      current.compile(realPath(placeOf(schema))).schema,
  );
  // A .proto that takes part does so on both sides, so that what stayed in it is matched with itself.
  const involved = new Set(withImports(sources).map(placeOf));
  const protos = current.protos.filter((file) => involved.has(file) || !past.unchanged.has(file));
  const after = {
    schemas: current.version.schemas,
    others: [...current.version.others, ...soundSchemas(current.compile, protos)],
  };
  const gone = sources.filter((schema) => !current.exists(placeOf(schema)));
  const origins = findOrigins(schemas, gone, placeOf, current);
  return [{ schemas: [...schemas, ...origins], others: sources }, after];
}

/**
 * Those of the files that are `gone` which the selected ones continue, and the rest of a folder that
 * was renamed. They count as selected, or what was dropped on the way would pass unseen.
 */
function findOrigins(
  selected: readonly Schema[],
  gone: Schema[],
  placeOf: (schema: Schema) => string,
  { version, protos }: Current,
): Schema[] {
  if (gone.length === 0) return [];
  const known = new Set(withImports(selected).flatMap((schema) => marksOf(schema).flat()));
  const heirs = new Map<string, string>();
  for (const schema of version.schemas) {
    const fresh = marksOf(schema).filter((marks) => !marks.some((mark) => known.has(mark)));
    for (const mark of fresh.flat()) heirs.set(mark, schema.source.id);
  }
  const files = [...version.schemas, ...version.others].map(({ source }) => source.id);
  const inhabited = new Set([...files, ...protos].flatMap((file) => [...ancestors(file)]));
  const moved = new Set<string>();
  for (const schema of gone) {
    const heir = marksOf(schema)
      .flat()
      .map((mark) => heirs.get(mark))
      .find(Boolean);
    if (heir !== undefined) moved.add(renamedPart(placeOf(schema), heir, inhabited));
  }
  return gone.filter((schema) => [...ancestors(placeOf(schema))].some((path) => moved.has(path)));
}

/** For each declaration, what it is known by in another file: also in another package. */
function marksOf({ source, declarations, services }: Schema): string[][] {
  const stem = parse(source.id).name;
  return [...declarations.values(), ...services]
    .filter(({ parent }) => parent === undefined)
    .map(({ fullName, name }) => [fullName, `${stem}/${name}`]);
}

/** Of old/a/x.adt, which is now new/a/x.adt, it is `old`, unless schemas are still there. */
function renamedPart(from: string, to: string, inhabited: Set<string>): string {
  let [old, current] = [from, to];
  while (
    parse(old).name === parse(current).name &&
    !inhabited.has(dirname(old)) &&
    old !== dirname(old)
  )
    [old, current] = [dirname(old), dirname(current)];
  return old;
}
