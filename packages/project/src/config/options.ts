import {
  CODE_OPTIONS,
  type CodeOptions,
  NAMING_OPTIONS,
  nearest,
  parseConverter,
} from "@adtproto/compiler/internal";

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

interface OptionSpec {
  readonly isList: boolean;
  /** Without choices, any string that is not empty. */
  readonly choices?: readonly unknown[];
}

const OPTION_SPECS = new Map<string, OptionSpec>([
  ["schemas", { isList: true }],
  ["include", { isList: true }],
  ["emit", { isList: true, choices: ARTIFACT_KINDS }],
  ["outDir", { isList: false }],
  ["declarations", { isList: false, choices: [true, false, "nodenext"] }],
  ...Object.entries(CODE_OPTIONS).map(([name, choices]): [string, OptionSpec] => [
    name,
    { isList: false, choices },
  ]),
]);

export const OPTION_NAMES: readonly string[] = [...OPTION_SPECS.keys(), ...NAMING_OPTIONS];

export interface OptionError {
  /** Undefined if the options are no object at all. */
  readonly key?: string;
  /** The index or key, within the option's value, of the part that is wrong. */
  readonly part?: string | number;
  readonly message: string;
}

export function findOptionErrors(options: unknown): OptionError[] {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    return [{ message: "the options must be an object" }];
  }
  return Object.entries(options).flatMap(([key, value]): OptionError[] => {
    if (key === "required") return value === undefined ? [] : findRequiredErrors(value);
    if (key === "types") return value === undefined ? [] : findTypesErrors(value);
    const spec = OPTION_SPECS.get(key);
    if (spec === undefined)
      return [{ key, message: `unknown option ${key}${suggest(key, OPTION_NAMES)}` }];
    if (value === undefined || (key === "outDir" && value === false)) return [];
    const items: unknown[] = spec.isList && Array.isArray(value) ? value : [value];
    return items
      .filter((item) => !isValid(item, spec))
      .map((item) => ({ key, message: describeWrongValue(key, item, spec) }));
  });
}

function findRequiredErrors(names: unknown): OptionError[] {
  const key = "required";
  const expected = 'required takes a list of full names, such as ["shop.Order.total"]';
  if (!Array.isArray(names)) return [{ key, message: `${expected}, not ${show(names)}` }];
  return [...names].flatMap((name, part) =>
    typeof name === "string" && name !== ""
      ? []
      : { key, part, message: `${expected}, and ${show(name)} is no name` },
  );
}

function findTypesErrors(types: unknown): OptionError[] {
  const key = "types";
  if (show(types) !== "an object") {
    const expected = 'an object, such as { "shop.OrderId": "./ids.ts#orderId" }';
    return [{ key, message: `types takes ${expected}, not ${show(types)}` }];
  }
  return Object.entries(types as object).flatMap(([part, converter]) => {
    if (typeof converter === "string" && parseConverter(converter)) return [];
    const expected = 'a module and the name of its export, such as "./ids.ts#orderId"';
    return { key, part, message: `in types, ${part} takes ${expected}, not ${show(converter)}` };
  });
}

function isValid(item: unknown, { choices }: OptionSpec): boolean {
  return choices ? choices.includes(item) : typeof item === "string" && item !== "";
}

function describeWrongValue(key: string, item: unknown, { choices, isList }: OptionSpec): string {
  const expected =
    choices?.map((choice) => JSON.stringify(choice)).join(", ") ?? (isList ? "paths" : "a path");
  const hint = typeof item === "object" ? "" : suggest(String(item), choices?.map(String) ?? []);
  return `${key} takes ${expected}, not ${show(item)}${hint}`;
}

function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return "a list";
  // Not `instanceof`, since Jest and Vite may run a config in another realm.
  const tag = Object.prototype.toString.call(value).slice("[object ".length, -1);
  return tag === "Object" ? "an object" : `a ${tag}`;
}

function suggest(word: string, candidates: readonly string[]): string {
  const meant = nearest(word, candidates);
  return meant === undefined ? "" : `; did you mean ${meant}?`;
}
