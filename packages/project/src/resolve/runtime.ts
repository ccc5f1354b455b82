import { findInPackages } from "./packages.ts";

/** In order of preference. The second is the all-in-one package's. */
export const RUNTIME_SPECIFIERS: readonly string[] = ["@adtproto/runtime", "adtproto/runtime"];

export interface Runtime {
  readonly specifier: string;
  readonly file: string;
}

/** The runtime that code in `folder` can import. */
export function findRuntime(folder: string): Runtime | undefined {
  for (const specifier of RUNTIME_SPECIFIERS) {
    const file = findInPackages(specifier, folder);
    if (file) return { specifier, file };
  }
  return undefined;
}
