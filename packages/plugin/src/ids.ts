import { parseRequest, type Request } from "@adtproto/project/internal";

/**
 * For hosts that filter by a pattern. It has no flags, which some hosts drop, and it also matches
 * `x.adt?raw`, so ask `isSchema` too.
 */
export const SCHEMA_FILTER: RegExp = /\.([aA][dD][tT]|[pP][rR][oO][tT][oO])(\?.*)?$/;

/** Whether a plugin should load this specifier, or path with its query, as a schema. */
export function isSchema(id: string): boolean {
  return parseRequest(id) !== undefined;
}

export function toRequest(id: string): Request {
  const request = parseRequest(id);
  if (request === undefined) throw new TypeError(`${id} is not the path of a schema`);
  return request;
}
