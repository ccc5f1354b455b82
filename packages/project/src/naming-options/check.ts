// Checks that the names and paths in `required` and `types` refer to existing schemas and modules.

import { basename, dirname, extname, join } from "node:path";
import {
  type Diagnostic,
  NAMING_OPTIONS,
  type NamingOption,
  nearest,
  parseConverter,
  type Schema,
  suggestSubject,
} from "@adtproto/compiler/internal";
import { type Config, locateName } from "../config/config.ts";
import { converterPaths, moduleCandidates } from "../config/converters.ts";
import { entriesOf } from "../config/selection.ts";
import { type Stamp, specifierBetween, stampOf, stat } from "../files/paths.ts";
import { problem } from "../problems.ts";
import type { Project } from "../project.ts";
import { displayPath } from "../render.ts";
import { NameSearch, type OptionName, type Unmatched } from "./search.ts";

export interface NamingCheck {
  readonly diagnostics: Diagnostic[];
  /** The schemas and modules, present or missing, that the result depends on. */
  readonly inputs: Map<string, Stamp>;
}

const searches = new WeakMap<Project, NameSearch>();

export function hasNamingOptions(config: Config): boolean {
  return NAMING_OPTIONS.some((option) => config[option] !== undefined);
}

/** `files` are the schemas that the caller works on. They are searched first, wherever they lie. */
export function checkNamingOptions(project: Project, files: readonly string[]): NamingCheck {
  const { config } = project;
  if (!hasNamingOptions(config)) return { diagnostics: [], inputs: new Map() };
  const search = searches.get(project) ?? new NameSearch(project);
  searches.set(project, search);
  const wanted = [
    ...[...new Set(config.required)].map((name): OptionName => ({ option: "required", name })),
    ...Object.keys(config.types ?? {}).map((name): OptionName => ({ option: "types", name })),
  ];
  const { unmatched, schemas } = search.run(wanted, files);
  const onDisk = schemas.map(({ source }) => source).filter(({ isBuiltIn }) => !isBuiltIn);
  const inputs = new Map(onDisk.map(({ id }) => [id, project.stampOf(id)]));

  const diagnostics = unmatched.map((each) =>
    locatedInConfig(describeUnmatched(each, schemas, "adtproto"), config, each.option, each.name),
  );
  for (const [name, path] of converterPaths(config)) {
    const candidates = moduleCandidates(path);
    const found = candidates.find((each) => stat(each)?.isFile());
    for (const each of found ? [found] : candidates) inputs.set(each, stampOf(stat(each)));
    if (found === undefined) diagnostics.push(converterNotFound(config, name, path));
  }
  return { diagnostics, inputs };
}

/**
 * `schemas` are those that were searched. The diagnostic shows `program` in place of a file name.
 */
export function describeUnmatched(
  { option, name, misfit }: Unmatched,
  schemas: readonly Schema[],
  program: string,
): Diagnostic {
  const report = (code: "unknown-name" | "unsuitable-name", rest: string): Diagnostic =>
    problem(code, program, `${option} names ${name}, ${rest}`);
  if (misfit) return { ...report("unsuitable-name", `which is ${misfit.what}`), help: misfit.help };
  const meant = suggestSubject(schemas, option, name);
  if (meant === undefined) return report("unknown-name", "which no schema declares");
  const diagnostic = report("unknown-name", `which no schema declares; did you mean ${meant}?`);
  return { ...diagnostic, replacement: JSON.stringify(meant) };
}

function converterNotFound(config: Config, name: string, path: string): Diagnostic {
  const file = config.origins?.types?.id;
  const spell = (each: string): string => (file ? specifierBetween(file, each) : displayPath(each));
  const meant = similarModule(path);
  const hint = meant ? `; did you mean ${spell(meant)}?` : "";
  const message = `cannot find ${spell(path)}, the module of the converter for ${name}${hint}`;
  const exported = parseConverter(config.types?.[name] ?? "")?.name;
  return {
    ...locatedInConfig(
      problem("converter-not-found", "adtproto", message),
      config,
      "types",
      name,
      "value",
    ),
    replacement: meant && JSON.stringify(`${spell(meant)}#${exported}`),
  };
}

/** The module that `path` probably misspells. It keeps the extension of `path` if that resolves. */
function similarModule(path: string): string | undefined {
  const folder = dirname(path);
  const stemOf = (name: string): string => basename(name, extname(name));
  const modules = entriesOf(folder)
    .map(({ name }) => name)
    .filter((name) => /(?<!\.d)\.[cm]?[jt]sx?$/.test(name));
  const stems = modules.map(stemOf);
  const stem = stems.includes(stemOf(path)) ? stemOf(path) : nearest(stemOf(path), stems);
  const module = modules.find((name) => stemOf(name) === stem);
  if (module === undefined) return undefined;
  const [asSpelled, actual] = [join(folder, stem + extname(path)), join(folder, module)];
  return moduleCandidates(asSpelled).includes(actual) ? asSpelled : actual;
}

/** Points into adtproto.json, if the option comes from there. */
function locatedInConfig(
  diagnostic: Diagnostic,
  { origins }: Config,
  option: NamingOption,
  name: string,
  part: "name" | "value" = "name",
): Diagnostic {
  const source = origins?.[option];
  return source
    ? { ...diagnostic, source, span: locateName(source, option, name)[part] }
    : diagnostic;
}
