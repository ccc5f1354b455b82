// The modules that the `types` option names. A `Config` holds their absolute paths, from which each
// generated file gets a relative specifier. Package specifiers are left as they are.

import { isAbsolute, join, resolve } from "node:path";
import {
  type CodeOptions,
  type CodeSettings,
  codeSettings,
  parseConverter,
} from "@adtproto/compiler/internal";
import { specifierBetween, spellingsOf, stat } from "../files/paths.ts";

type Converters = NonNullable<CodeOptions["types"]>;

const EXTENSIONS = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs"];

/** What TypeScript lets an import's extension stand for. */
const SOURCE_EXTENSIONS: Record<string, string[]> = {
  js: ["ts", "tsx", "jsx"],
  jsx: ["tsx"],
  mjs: ["mts"],
  cjs: ["cts"],
};

/** Makes the relative paths absolute, from `folder`. */
export function resolveConverters(types: Converters, folder: string): Converters {
  return mapSpecifiers(types, (specifier) =>
    /^\.\.?([/\\]|$)/.test(specifier) || isAbsolute(specifier)
      ? resolveModule(folder, specifier)
      : specifier,
  );
}

function resolveModule(folder: string, specifier: string): string {
  const paths = spellingsOf(specifier).map((each) => resolve(folder, each));
  const existing = paths.length > 1 && paths.find((path) => moduleCandidates(path).some(stat));
  return existing || (paths[0] as string);
}

/** The emitters' options for `file`. `toSpecifier` turns a path into what that file must import. */
export function codeSettingsFor(
  config: Readonly<CodeOptions>,
  file: string,
  toSpecifier = (path: string): string => path,
): CodeSettings {
  const types =
    config.types &&
    mapSpecifiers(config.types, (specifier) =>
      isAbsolute(specifier) ? toSpecifier(specifierBetween(file, specifier)) : specifier,
    );
  return codeSettings({ types }, config);
}

/** By the name of each type, the path of its converter's module. Those of packages are left out. */
export function converterPaths({ types = {} }: Readonly<CodeOptions>): Map<string, string> {
  const entries = Object.entries(types).map(
    ([name, text]) => [name, parseConverter(text)?.specifier ?? ""] as const,
  );
  return new Map(entries.filter(([, specifier]) => isAbsolute(specifier)));
}

/** The files that TypeScript or a bundler may take an import of `path` for. */
export function moduleCandidates(path: string): string[] {
  const [, stem, extension = ""] = /^(.*)\.([cm]?js|jsx)$/s.exec(path) ?? [];
  const sources = SOURCE_EXTENSIONS[extension]?.map((other) => `${stem}.${other}`);
  const completed = [path, join(path, "index")].flatMap((base) =>
    EXTENSIONS.map((each) => base + each),
  );
  return [path, ...(sources ?? [...completed, join(path, "package.json")])];
}

export function mapSpecifiers(
  types: Converters,
  change: (specifier: string) => string,
): Converters {
  const entries = Object.entries(types).map(([type, text]) => {
    const converter = parseConverter(text);
    return [type, converter ? `${change(converter.specifier)}#${converter.name}` : text];
  });
  return Object.fromEntries(entries);
}
