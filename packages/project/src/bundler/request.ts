import { dirname, isAbsolute, resolve } from "node:path";
import type { ModuleFormat } from "@adtproto/compiler/internal";
import { stat } from "../files/paths.ts";
import { hasGeneratedHeader } from "../files/text.ts";

/** An import of a schema, which the plugin must load. */
export interface Request {
  readonly file: string;
  /** With its `?`, or empty. */
  readonly query: string;
  /** Set if the import asks for an artifact's text, and not for the module. */
  readonly text: "proto" | "cpp" | "h" | undefined;
  /** The default is an ES module. */
  readonly format?: ModuleFormat | undefined;
}

/**
 * For bundlers' own filters. It also matches ids with a `FOREIGN_QUERY`, which are not the
 * plugin's.
 */
export const SCHEMA_ID: RegExp = /\.(adt|proto)(\?.*)?$/i;

/** Queries that ask the bundler for the file itself. */
export const FOREIGN_QUERY: RegExp = /[?&](raw|url|inline|no-inline)(&|=|$)/;

export function parseRequest(id: string): Request | undefined {
  const [, file, query = ""] = /^([^\0]*?\.(?:adt|proto))(\?[^/]*)?$/i.exec(id) ?? [];
  if (file === undefined || FOREIGN_QUERY.test(query)) return undefined;
  const parameters = new URLSearchParams(query);
  const text = (["proto", "cpp", "h"] as const).find((name) => parameters.has(name));
  return { file, query, text };
}

/**
 * The id of an imported schema that is not there, given what the bundler made of the import.
 * Loading that id reports and watches the missing file, where the bundler would give up on it, or
 * quietly take a left-over `x.adt.js` for it.
 */
export function missingSchemaId(
  { file, query }: Request,
  importer: string | undefined,
  resolved: string | undefined,
): string | undefined {
  if (resolved !== undefined) {
    const schema = /^(.*\.(?:adt|proto))\.js(\?[^/]*)?$/is.exec(resolved)?.[1];
    // Other tools write modules called x.proto.js too.
    const isLeftOver = schema && (/\.adt$/i.test(schema) || hasGeneratedHeader(`${schema}.js`));
    return isLeftOver ? schema + query : undefined;
  }
  // An alias gives an absolute path. Vite's URL of a file in its root only looks like one.
  if (isAbsolute(file))
    return dirname(file) !== "/" && stat(dirname(file)) ? file + query : undefined;
  // A virtual importer has no folder.
  const from = importer?.replace(/\?[^/]*$/, "");
  return from && stat(from) && /^\.\.?\//.test(file)
    ? resolve(dirname(from), file) + query
    : undefined;
}
