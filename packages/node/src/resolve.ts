import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isSchema } from "@adtproto/plugin";

/** Generated code imports by path, and Node would read a `#` or `%` in that as part of a URL. */
export function resolve(
  specifier: string,
  context: { parentURL?: string },
  nextResolve: (specifier: string, context: object) => unknown,
): unknown {
  const { parentURL = "" } = context;
  if (!specifier.startsWith(".") || !parentURL.startsWith("file:") || !isSchema(parentURL))
    return nextResolve(specifier, context);
  const file = join(dirname(fileURLToPath(parentURL)), specifier);
  return nextResolve(pathToFileURL(file).href, context);
}
