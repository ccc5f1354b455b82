// `x.adt.d.ts.map` leads an editor's "go to definition" on to the schema. TypeScript looks for it by
// that name, so the declarations do not mention it, and stay as they are when only the layout of a
// schema changes. A map inside them would not do: tsserver follows that only until the next edit.

import { basename } from "node:path";
import {
  emitMappedDeclarations,
  type Schema,
  type ScriptOptions,
} from "@adtproto/compiler/internal";
import { specifierBetween } from "../files/paths.ts";

/** Marks a map as generated, since JSON has no comments to hold the usual header. */
const MARKER = '{"version":3,"x_generator":"adtproto",';

export interface MappedText {
  readonly content: string;
  readonly map: string;
}

/** The declarations that are to be written to `path`, and their map. */
export function declarationsAt(path: string, schema: Schema, options: ScriptOptions): MappedText {
  const { text, map } = emitMappedDeclarations(schema, options, ({ id }) =>
    specifierBetween(path, id),
  );
  const fields = JSON.stringify({ file: basename(path), names: [], ...map });
  return { content: text, map: `${MARKER}${fields.slice(1)}\n` };
}

export function mapPathOf(path: string): string {
  return `${path}.map`;
}

export function isGeneratedMap(text: string): boolean {
  return text.startsWith(MARKER);
}
