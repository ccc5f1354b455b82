// The modules and declarations of one schema: their names, and how each spells its imports.

import type { ScriptOptions } from "@adtproto/compiler/internal";
import { specifierAsUrl } from "../files/paths.ts";

export const SCRIPT_KINDS = ["js", "dts", "cjs"] as const;

export type ScriptKind = (typeof SCRIPT_KINDS)[number];

export interface ScriptFile {
  readonly path: string;
  readonly isDeclarations: boolean;
  /** The other form of declaration, which is deleted when this file is written. */
  readonly replaces?: string | undefined;
  options(): ScriptOptions;
}

/**
 * Each file adds its extension to `base`. `optionsFor` gets the extension with which that file
 * imports other schemas, and a function that turns a path into what it must write.
 */
export function scriptFilesOf(
  base: string,
  declarations: boolean | "nodenext",
  optionsFor: (extension: string, toSpecifier: (path: string) => string) => ScriptOptions,
): Record<ScriptKind, ScriptFile[]> {
  const asPath = (path: string): string => path;
  const commonJs = (): ScriptOptions => ({ ...optionsFor(".cjs", asPath), format: "cjs" });

  // With both forms present, TypeScript picks the one that needs a flag.
  const plain = `${base}.d.ts`;
  const nodenext = base.replace(/(\.[^./\\]+)?$/, ".d$1.ts");
  const dts =
    declarations === "nodenext"
      ? { path: nodenext, replaces: plain, options: () => optionsFor("", asPath) }
      : { path: plain, replaces: nodenext, options: () => optionsFor(".js", asPath) };

  return {
    js: [
      {
        path: `${base}.js`,
        isDeclarations: false,
        options: () => optionsFor(".js", specifierAsUrl),
      },
    ],
    dts: declarations ? [{ ...dts, isDeclarations: true }] : [],
    cjs: [
      { path: `${base}.cjs`, isDeclarations: false, options: commonJs },
      ...(declarations ? [{ path: `${base}.d.cts`, isDeclarations: true, options: commonJs }] : []),
    ],
  };
}
