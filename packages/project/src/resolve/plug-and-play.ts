// Yarn's Plug'n'Play has no node_modules. It says where each package is, often inside a zip file,
// and patches `fs` so that such paths can be read.

import Module from "node:module";
import { resolve, sep } from "node:path";

interface Api {
  findPackageLocator(path: string): object | null;
  resolveToUnqualified(
    name: string,
    issuer: string,
    options: { considerBuiltins: boolean },
  ): string | null;
}

/**
 * If Plug'n'Play governs the folder, a function that gives the folder of a dependency of its
 * package, or nothing for a name that it does not depend on.
 */
export function findPlugAndPlay(folder: string): ((name: string) => string[]) | undefined {
  const issuer = folder + sep;
  const api = (Module as { findPnpApi?(path: string): Api | null }).findPnpApi?.(issuer);
  if (!api?.findPackageLocator(issuer)) return undefined;
  return (name) => {
    try {
      const found = api.resolveToUnqualified(name, issuer, { considerBuiltins: false });
      return found === null ? [] : [resolve(found)];
    } catch {
      return [];
    }
  };
}
