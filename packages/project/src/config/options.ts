import { CODE_OPTIONS, type CodeOptions, nearest } from "@adtproto/compiler/internal";

export const ARTIFACT_KINDS = ["js", "dts", "proto", "cpp", "cjs", "descriptor"] as const;

export type ArtifactKind = (typeof ARTIFACT_KINDS)[number];

/** The content of adtproto.json, and the argument of each plugin, which overrides it. */
export interface Options extends CodeOptions {
  /**
   * Files, folders or globs, of .adt and .proto. The default is every .adt outside node_modules and
   * ignored folders.
   */
  schemas?: string | readonly string[] | undefined;
  /** Folders in which imports are looked up, and from which output paths are mirrored. */
  include?: string | readonly string[] | undefined;
  /** What to write. Plugins emit none by default, and the command all but "cjs" and "descriptor". */
  emit?: ArtifactKind | readonly ArtifactKind[] | undefined;
  /**
   * Where they go. The default, which `false` asks for, is the bundle's output, or for the command
   * beside each schema.
   */
  outDir?: string | false | undefined;
  /** `true` writes `x.adt.d.ts` beside each schema, and "nodenext" writes `x.d.adt.ts`. */
  declarations?: boolean | "nodenext" | undefined;
}

interface Rule {
  readonly isList: boolean;
  /** Without choices, any string that is not empty. */
  readonly choices?: readonly unknown[];
}

const RULES = new Map<string, Rule>([
  ["schemas", { isList: true }],
  ["include", { isList: true }],
  ["emit", { isList: true, choices: ARTIFACT_KINDS }],
  ["outDir", { isList: false }],
  ["declarations", { isList: false, choices: [true, false, "nodenext"] }],
  ...Object.entries(CODE_OPTIONS).map(([name, choices]): [string, Rule] => [
    name,
    { isList: false, choices },
  ]),
]);

export const OPTION_NAMES: readonly string[] = [...RULES.keys()];

export interface OptionFault {
  /** Undefined if the options are no object at all. */
  readonly key?: string;
  readonly message: string;
}

export function findOptionFaults(options: unknown): OptionFault[] {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    return [{ message: "the options must be an object" }];
  }
  return Object.entries(options).flatMap(([key, value]) => {
    const rule = RULES.get(key);
    if (rule === undefined)
      return [{ key, message: `unknown option ${key}${suggest(key, [...RULES.keys()])}` }];
    if (value === undefined || (key === "outDir" && value === false)) return [];
    const items: unknown[] = rule.isList && Array.isArray(value) ? value : [value];
    return items
      .filter((item) => !fits(item, rule))
      .map((item) => ({ key, message: complain(key, item, rule) }));
  });
}

function fits(item: unknown, { choices }: Rule): boolean {
  return choices ? choices.includes(item) : typeof item === "string" && item !== "";
}

function complain(key: string, item: unknown, { choices, isList }: Rule): string {
  const expected =
    choices?.map((choice) => JSON.stringify(choice)).join(", ") ?? (isList ? "paths" : "a path");
  const prefix = `${key} takes ${expected}, not`;
  if (typeof item === "object" && item !== null)
    return `${prefix} ${Array.isArray(item) ? "a list" : "an object"}`;
  const found = typeof item === "string" ? JSON.stringify(item) : String(item);
  return `${prefix} ${found}${suggest(String(item), choices?.map(String) ?? [])}`;
}

function suggest(word: string, candidates: string[]): string {
  const meant = nearest(word, candidates);
  return meant === undefined ? "" : `; did you mean ${meant}?`;
}
