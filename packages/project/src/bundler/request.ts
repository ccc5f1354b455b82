/** An import that is ours to answer. */
export interface Request {
  readonly file: string;
  /** With its `?`, or empty. */
  readonly query: string;
  /** Set if the import asks for an artifact's text, and not for the module. */
  readonly text: "proto" | "cpp" | "h" | undefined;
}

/** For bundlers' own filters. It also matches what `FOREIGN_QUERY` leaves to them. */
export const SCHEMA_ID: RegExp = /\.adt(\?.*)?$/;

/** Queries that ask the bundler for the file itself. */
export const FOREIGN_QUERY: RegExp = /[?&](raw|url|inline|no-inline)(&|=|$)/;

export function parseRequest(id: string): Request | undefined {
  const [, file, query = ""] = /^([^\0]*?\.adt)(\?[^/]*)?$/.exec(id) ?? [];
  if (file === undefined || FOREIGN_QUERY.test(query)) return undefined;
  const parameters = new URLSearchParams(query);
  const text = (["proto", "cpp", "h"] as const).find((name) => parameters.has(name));
  return { file, query, text };
}
