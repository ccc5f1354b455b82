import { addSegment, GenMapping, toEncodedMap } from "@jridgewell/gen-mapping";
import type { Source } from "../../source.ts";
import type { Printer } from "../printer.ts";

/** A source map of version 3, without the schemas' text: TypeScript ignores one that has it. */
export interface DeclarationMap {
  readonly sources: string[];
  readonly mappings: string;
}

const BEFORE_NAME = /^ *(?:(?:export|declare|type|interface|const|function|readonly|\| \{) )*/;
const COMMENT = /^ *\/?\*/;

/**
 * TypeScript maps a position by the first segment at or after it. So a line has one segment where
 * its name starts and one at its end, and a name and its whole declaration both map to the name in
 * the schema. `locate` gives a schema's path as seen from the map.
 */
export function mapDeclarations(file: Printer, locate: (source: Source) => string): DeclarationMap {
  const map = new GenMapping();
  const paths = new Map<Source, string>();
  file.forEachLine((text, index, origin) => {
    if (text === "" || COMMENT.test(text)) return;
    if (origin === undefined || origin.source.isBuiltIn) {
      addSegment(map, index, text.length);
      return;
    }
    const { source, span } = origin;
    const path = paths.get(source) ?? locate(source);
    paths.set(source, path);
    const add = (generatedColumn: number, offset: number): void => {
      const { line, column } = source.positionAt(offset);
      addSegment(map, index, generatedColumn, path, line - 1, column - 1);
    };
    add(BEFORE_NAME.exec(text)?.[0].length ?? 0, span.start);
    add(text.length, span.end);
  });
  const { sources, mappings } = toEncodedMap(map);
  return { sources: sources as string[], mappings };
}
