// The request's `parameter`: what protoc's --adtproto_opt and buf's `opt` give, joined by commas.

import { isAbsolute } from "node:path";
import {
  CODE_OPTIONS,
  type CodeOptions,
  type Diagnostic,
  NAMING_OPTIONS,
  nearest,
  parseConverter,
} from "@adtproto/compiler/internal";
import {
  ARTIFACT_KINDS,
  DiagnosticError,
  findOptionErrors,
  problem,
  SCRIPT_KINDS,
  type ScriptKind,
} from "@adtproto/project/internal";

export const PROGRAM = "protoc-gen-adtproto";

export interface Parameters extends Readonly<CodeOptions> {
  readonly emit: readonly ScriptKind[];
  readonly declarations: boolean | "nodenext";
  /** Also write the files of what the requested schemas import. */
  readonly includeImports: boolean;
  /** The specifier by which generated code imports the runtime. */
  readonly runtime?: string;
}

export const PARAMETER_NAMES: readonly string[] = [
  "emit",
  "declarations",
  ...Object.keys(CODE_OPTIONS),
  ...NAMING_OPTIONS,
  "includeImports",
  "runtime",
];

const LISTS: readonly string[] = ["emit", ...NAMING_OPTIONS];
const SWITCHES: readonly string[] = ["declarations", "includeImports"];

/** The options of adtproto.json that protoc or buf decides here, each with the help to show. */
const CALLERS_OPTIONS = new Map([
  ["schemas", "Name the files to protoc, or as buf's inputs."],
  ["include", "Use protoc's -I, or buf's modules."],
  ["outDir", "Use protoc's --adtproto_out, or buf's out."],
]);

/** @throws DiagnosticError with every parameter that is unknown or has a wrong value. */
export function parseParameters(text: string): Parameters {
  const errors: Diagnostic[] = [];
  const report: Report = (message, help = `The parameters are ${PARAMETER_NAMES.join(", ")}.`) => {
    errors.push({ ...problem("invalid-config", PROGRAM, message), help });
  };
  const given: Record<string, unknown> = {};
  for (const [name, values] of valuesByName(text)) {
    if (!PARAMETER_NAMES.includes(name)) reportUnknown(name, report);
    else if (values.includes("")) report(`${name} needs a value, as in ${name}=VALUE`);
    else given[name] = parseValue(name, values, report);
  }
  const { emit, includeImports, runtime, ...shared } = given;
  for (const { message } of findOptionErrors(shared)) report(message);
  if (errors.length > 0) throw new DiagnosticError(errors);
  return { emit: ["js", "dts"], declarations: true, includeImports: false, ...given };
}

type Report = (message: string, help?: string) => void;

/** A list may be written `emit=js,emit=dts`, `emit=js+dts`, or as for the command `emit=js,dts`. */
function valuesByName(text: string): Map<string, string[]> {
  const values = new Map<string, string[]>();
  const add = (name: string, value: string): void => {
    const items = name === "emit" || name === "required" ? value.split("+") : [value];
    values.set(name, [...new Set([...(values.get(name) ?? []), ...items])]);
  };
  let previous = "";
  for (const part of text.split(",").map((each) => each.trim())) {
    if (part === "") continue;
    const [, name = "", value] = /^([^=]*?)\s*(?:=\s*(.*))?$/s.exec(part) ?? [];
    const isItem = previous === "types" ? part.includes("#") : value === undefined;
    const isParameter = PARAMETER_NAMES.includes(name) || nearest(name, PARAMETER_NAMES);
    if (LISTS.includes(previous) && isItem && !isParameter) {
      add(previous, part);
    } else {
      add(name, value ?? (SWITCHES.includes(name) ? "true" : ""));
      previous = name;
    }
  }
  return values;
}

function reportUnknown(name: string, report: Report): void {
  const help = CALLERS_OPTIONS.get(name);
  if (help) report(`${name} is not a parameter, since protoc or buf decides it`, help);
  else report(`unknown parameter ${name || '""'}${suggest(name, PARAMETER_NAMES)}`);
}

function parseValue(name: string, values: string[], report: Report): unknown {
  if (name === "emit") return checkKinds(values, report);
  if (name === "required") return values;
  if (name === "types") return parseTypes(values, report);
  const [value = ""] = values;
  if (values.length > 1) report(`${name} is set twice: to ${values.join(" and to ")}`, "Keep one.");
  if (SWITCHES.includes(name) && (value === "true" || value === "false")) return value === "true";
  if (name === "includeImports") report(`includeImports takes true or false, not "${value}"`);
  if (name === "runtime" && (value.startsWith(".") || isAbsolute(value)))
    report(
      `runtime takes a package's specifier, not "${value}"`,
      "Write runtime=adtproto/runtime.",
    );
  return value;
}

function checkKinds(kinds: string[], report: Report): string[] {
  for (const kind of kinds.filter((each) => !SCRIPT_KINDS.some((known) => known === each))) {
    const expected = SCRIPT_KINDS.map((each) => `"${each}"`).join(", ");
    const help = ARTIFACT_KINDS.some((known) => known === kind)
      ? `Run adtproto build --emit ${kind} for that.`
      : "Join several with +, as in emit=js+dts.";
    report(`emit takes ${expected}, not "${kind}"${suggest(kind, SCRIPT_KINDS)}`, help);
  }
  return kinds;
}

function parseTypes(entries: string[], report: Report): Record<string, string> {
  const help = "Write types=shop.Money=../money.ts#money, with the path from the output folder.";
  const types = new Map<string, string>();
  for (const entry of entries) {
    const [, name = "", converter = ""] = /^([^=]+)=(.*)$/s.exec(entry) ?? [];
    const specifier = parseConverter(converter)?.specifier;
    if (specifier === undefined) report(`types takes NAME=MODULE#EXPORT, not "${entry}"`, help);
    else if (isAbsolute(specifier)) report(`in types, ${name} has an absolute path`, help);
    else if (types.has(name)) report(`in types, ${name} is set twice`, "Keep one.");
    else types.set(name, converter);
  }
  return Object.fromEntries(types);
}

function suggest(word: string, candidates: readonly string[]): string {
  const meant = nearest(word, candidates);
  return meant === undefined ? "" : `; did you mean ${meant}?`;
}
