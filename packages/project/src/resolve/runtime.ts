import { findInPackages } from "./packages.ts";

/** In order of preference. The second is the all-in-one package's. */
const RUNTIME_SPECIFIERS: readonly string[] = ["@adtproto/runtime", "adtproto/runtime"];

/** Whether it is the runtime, or one of its entries such as `/wkt`. */
export function isRuntimeSpecifier(specifier: string): boolean {
  return RUNTIME_SPECIFIERS.some((runtime) => `${specifier}/`.startsWith(`${runtime}/`));
}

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
