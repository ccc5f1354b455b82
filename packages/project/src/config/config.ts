import { dirname, join, resolve } from "node:path";
import {
  type CodeOptions,
  codeSettings,
  type Diagnostic,
  isError,
  NAMING_OPTIONS,
  type NamingOption,
  Source,
  type Span,
} from "@adtproto/compiler/internal";
import type { Node, ParseError } from "jsonc-parser";
import { ancestors, realPath, type Stamp, stampOf, stat } from "../files/paths.ts";
import { causeOf, readText } from "../files/text.ts";
import { tidyText } from "../files/tidy.ts";
import { lazy } from "../lazy.ts";
import { problem } from "../problems.ts";
import { DiagnosticError } from "../render.ts";
import { resolveConverters } from "./converters.ts";
import { type ArtifactKind, findOptionErrors, type OptionError, type Options } from "./options.ts";

export const CONFIG_NAME = "adtproto.json";

/** A .proto is built when it is imported or asked for, since many belong to other tools. */
export const EVERY_ADT = "**/*.adt";

/** The options of the file and of the caller, merged, and with absolute paths. */
export interface Config extends Readonly<CodeOptions> {
  readonly root: string;
  /** The patterns, and the folder that they are relative to. */
  readonly schemas: { readonly folder: string; readonly patterns: readonly string[] };
  readonly include: readonly string[];
  /** Undefined if it is not set, since plugins and the command default differently. */
  readonly emit: readonly ArtifactKind[] | undefined;
  readonly outDir: string | undefined;
  readonly declarations: boolean | "nodenext";
  readonly int64: NonNullable<Options["int64"]>;
  /** Warnings about the text of adtproto.json, such as its encoding. */
  readonly warnings: readonly Diagnostic[];
  /**
   * @internal adtproto.json, under each option whose value comes from there and not from the
   * caller.
   */
  readonly origins?: Readonly<Partial<Record<NamingOption, Source>>>;
}

/** The nearest adtproto.json, and the state of each place that was tried. */
export function searchConfig(start: string): {
  file: string | undefined;
  inputs: Map<string, Stamp>;
} {
  const inputs = new Map<string, Stamp>();
  for (const folder of ancestors(start)) {
    const file = join(folder, CONFIG_NAME);
    const stamp = stampOf(stat(file));
    inputs.set(file, stamp);
    if (stamp !== undefined) return { file, inputs };
  }
  return { file: undefined, inputs };
}

export function findConfigFile(folder: string): string | undefined {
  return searchConfig(folder).file;
}

/** @throws DiagnosticError for an option that is unknown or has a wrong value. */
export function checkOptions(options: unknown): void {
  const problems = findOptionErrors(options);
  if (problems.length === 0) return;
  throw new DiagnosticError(
    problems.map(({ message }) => problem("invalid-config", "adtproto", message)),
  );
}

/** Paths in `file` are relative to it, and those in `overrides` to `folder`. */
export function loadConfig(file: string | undefined, overrides: Options, folder: string): Config {
  const root = file === undefined ? folder : dirname(file);
  const source = file === undefined ? undefined : readSource(file);
  const [stored, warnings] = source ? parseConfig(source) : [{} as Options, []];
  const pick = <Key extends keyof Options>(key: Key): [Options[Key], string] =>
    overrides[key] === undefined ? [stored[key], root] : [overrides[key], folder];

  const [schemas = EVERY_ADT, schemasFolder] = pick("schemas");
  const [include = [], includeFolder] = pick("include");
  const [outDir, outFolder] = pick("outDir");
  const [emit] = pick("emit");
  const [types, typesFolder] = pick("types");
  const fromFile = NAMING_OPTIONS.filter((name) => stored[name] && !overrides[name]);
  return {
    root,
    schemas: { folder: schemasFolder, patterns: [schemas].flat() },
    include: [include].flat().map((path) => realPath(resolve(includeFolder, path))),
    emit: emit && [...new Set([emit].flat())],
    outDir: outDir ? realPath(resolve(outFolder, outDir)) : undefined,
    declarations: pick("declarations")[0] ?? true,
    ...codeSettings({ types: types && resolveConverters(types, typesFolder) }, overrides, stored),
    warnings,
    ...(fromFile.length > 0 && {
      origins: Object.fromEntries(fromFile.map((name) => [name, source])),
    }),
  };
}

/** The spans of a name in `required` or `types`, and of its converter. `source` must be valid. */
export function locateName(
  source: Source,
  option: NamingOption,
  name: string,
): { name: Span | undefined; value: Span | undefined } {
  const { findNodeAtLocation, parseTree } = lazy.jsonc();
  const root = parseTree(tidyText(source, "jsonc").text) as Node;
  const entry = findNodeAtLocation(root, [option])?.children?.find(
    (each) => (keyOf(each) ?? each.value) === name,
  );
  const [key, value] = entry?.children ?? [entry];
  return { name: key && spanOf(key), value: value && spanOf(value) };
}

/** Comments and trailing commas are allowed, as in tsconfig.json. */
function parseConfig(source: Source): [Options, warnings: Diagnostic[]] {
  const { findNodeAtLocation, getNodeValue, parseTree, printParseErrorCode } = lazy.jsonc();
  const report = (message: string, node: Node | ParseError): Diagnostic =>
    problem("invalid-config", source, message, spanOf(node));

  const { text, diagnostics: faults } = tidyText(source, "jsonc");
  if (faults.some(isError)) throw new DiagnosticError(faults);
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true });
  const [error] = errors;
  if (error) {
    const cause = printParseErrorCode(error.error)
      .replace(/(?!^)[A-Z]/g, " $&")
      .toLowerCase();
    throw new DiagnosticError([
      {
        ...report(`invalid JSON: ${cause}`, error),
        help: 'Write an object, such as { "include": ["schemas"] }.',
      },
    ]);
  }
  const root = tree as Node;
  const options = getNodeValue(root);
  if (root.type === "object") delete options.$schema;
  const nodeOf = ({ key, part }: OptionError): Node => {
    const property = propertiesOf(root).findLast((each) => keyOf(each) === key);
    const value = property?.children?.[1];
    return (value && part !== undefined && findNodeAtLocation(value, [part])) || (property ?? root);
  };
  const diagnostics = [
    ...[root, findNodeAtLocation(root, ["types"])]
      .flatMap(findOverridden)
      .map((property) => report(`${keyOf(property)} is set twice`, property)),
    ...findOptionErrors(options).map((optionError) =>
      report(optionError.message, nodeOf(optionError)),
    ),
  ];
  if (diagnostics.length > 0) throw new DiagnosticError(diagnostics);
  return [options, faults];
}

/** The properties of an object that a later one with the same key hides. */
function findOverridden(object: Node | undefined): Node[] {
  const properties = propertiesOf(object);
  const last = new Map(properties.map((property) => [keyOf(property), property]));
  return properties.filter((property) => last.get(keyOf(property)) !== property);
}

function propertiesOf(node: Node | undefined): Node[] {
  return node?.type === "object" ? (node.children ?? []) : [];
}

function keyOf(property: Node): unknown {
  return property.children?.[0]?.value;
}

function spanOf({ offset, length }: Node | ParseError): Span {
  return { start: offset, end: offset + length };
}

function readSource(file: string): Source {
  try {
    return new Source(file, CONFIG_NAME, readText(file));
  } catch (thrown) {
    const diagnostic = problem("invalid-config", file, `cannot read this file: ${causeOf(thrown)}`);
    throw new DiagnosticError([{ ...diagnostic, help: "Make it a readable text file in UTF-8." }]);
  }
}
