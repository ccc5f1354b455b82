// Tells `jest --watch` and `--findRelatedTests` which files a schema depends on. Jest's own
// extractor would miss adtproto.json, and every import that is found through an include root.

import { isSchema, Session } from "@adtproto/plugin";
import { PACKAGE_ROOT } from "./root.ts";

// The transformer writes the declarations, since only it is given the user's options.
const session = new Session({ declarations: false }, PACKAGE_ROOT);

export function extract(
  text: string,
  file: string,
  extractFromScript: (text: string) => Iterable<string>,
): Iterable<string> {
  if (!isSchema(file)) return extractFromScript(text);
  // Jest keeps this answer until the schema changes, by when a missing import may have appeared.
  const { code = "", dependencies, missingDependencies } = session.load(file);
  // Only the generated code names the modules of converters.
  return [...dependencies, ...missingDependencies, ...extractFromScript(code)];
}

export function getCacheKey(): string {
  return session.cacheKey();
}
