import type { Diagnostic } from "../diagnostics/diagnostic.ts";

/**
 * Who a change breaks. "json" and "any" are listed only if the binary encoding stays compatible.
 */
export type Party = "new-readers" | "old-readers" | "old-peers" | "json" | "any";

export interface Finding extends Diagnostic {
  /** Empty if the change breaks nothing yet, but lets a later change do so. */
  readonly breaks: readonly Party[];
}

/** A finding before repeats are merged and waivers applied. */
export interface RawFinding extends Finding {
  /** See `Place.removedNames`. */
  readonly removedNames?: readonly string[] | undefined;
  /** The finding comes from an instance, and points at the generic type. */
  readonly isInGeneric?: boolean;
}

export type Impact = Pick<Finding, "severity" | "breaks">;
export type Wording = Impact & Pick<Finding, "message" | "help" | "replacement">;
export type Code = keyof typeof FINDINGS;

/**
 * An apparent rename may really be a new member that reuses the number of the removed member
 * `owner`. `fix` is the edit to make in that case.
 */
export interface PossibleReuse {
  readonly owner: string;
  readonly number: string;
  readonly fix: string;
}

export const PARTIES: Readonly<Record<Party, string>> = {
  "new-readers": "new readers of old data",
  "old-readers": "old readers of new data",
  "old-peers": "calls between old and new peers",
  json: "JSON",
  any: "values packed in an Any",
};

const BOTH: Party[] = ["new-readers", "old-readers"];

function error(breaks: Party[], message: string, help: string): Wording {
  return { severity: "error", breaks, message, help };
}

function warning(breaks: Party[], message: string, help: string): Wording {
  return { severity: "warning", breaks, message, help };
}

/** Every finding, by its code. docs/evolution.md lists the same. */
export const FINDINGS = {
  // Numbers
  renumbered: (name: string, from: string, to: string, fix: string, replacement?: string) => ({
    ...error(BOTH, `${name} was ${from}, and is now ${to}`, `Write ${fix}.`),
    replacement,
  }),
  "number-reused": (name: string, number: string, owner: string, fix: string) =>
    error(BOTH, `${name} takes ${number}, which was ${owner}`, `Write ${fix}.`),
  "not-reserved": (name: string, fix: string) =>
    error([], `${name} was removed, and a later edit could reuse its number`, `Write ${fix}.`),
  "reservation-dropped": (type: string, numbers: string, fix: string) =>
    error([], `${type} no longer reserves ${numbers}`, `Write ${fix}.`),
  "name-reservation-dropped": (type: string, name: string, fix: string) =>
    warning([], `${type} no longer reserves the name ${name}`, `Write ${fix}.`),

  // Fields
  "required-added": (name: string, bodyOf?: string) =>
    error(["new-readers"], `${name} is new, and required`, `${makeOptional(bodyOf)}.`),
  "required-removed": (name: string, fix: string, bodyOf?: string) =>
    error(
      ["old-readers"],
      `${name} was required, and is removed`,
      `${makeOptional(bodyOf)}, and go on writing it until no old reader is left. Then write ${fix}.`,
    ),
  "field-replaced": (name: string, from: number, to: number) =>
    warning(
      BOTH,
      `${name} was retired as field ${from}, and is back as field ${to} with another type: each version finds the other's absent`,
      `If the old values matter, keep field ${from} as it was, and give field ${to} a new name.`,
    ),
  "type-changed": (impact: Impact, name: string, from: string, to: string, effect: string) => ({
    ...impact,
    message: `${name} was ${from}, and is now ${to}: ${effect}`,
    help: helpFor(impact, `Keep ${from}, and put the new type under a new name and number.`),
  }),
  "label-changed": (impact: Impact, name: string, from: string, to: string, effect: string) => ({
    ...impact,
    message: `${name} was ${from}, and is now ${to}: ${effect}`,
    help: helpFor(impact, `Keep it ${from}, and put the new form under a new name and number.`),
  }),
  "presence-changed": (name: string, hasPresence: boolean) =>
    warning(
      BOTH,
      `${name} ${hasPresence ? "now tells" : "no longer tells"} zero from absent`,
      "Make sure that readers treat the two alike, or keep the label.",
    ),
  "default-changed": (name: string, from: string, to: string) =>
    error(
      BOTH,
      `an absent ${name} meant ${from}, and now means ${to}`,
      `Keep ${from} the default.`,
    ),
  "oneof-joined": (name: string, other: string) =>
    error(
      ["new-readers"],
      `${name} now shares a oneof with ${other}, so a value with both loses one`,
      "Keep them apart, and give the oneof new fields.",
    ),
  "oneof-left": (name: string, other: string) =>
    warning(
      ["old-readers"],
      `${name} no longer shares a oneof with ${other}, so a value with both loses one`,
      "Set only one of them until no old reader is left.",
    ),
  "extension-removed": (name: string, number: number) =>
    warning([], `the extension ${name} was removed`, `Never use its number, ${number}, again.`),
  "extension-range-dropped": (type: string, numbers: string) =>
    warning(
      [],
      `${type} no longer leaves ${numbers} to extensions`,
      `Write \`extensions ${numbers};\`, or reserve what other schemas may have used.`,
    ),

  // Branches and enum values
  "case-added": (name: string, kind: "data" | "enum") =>
    warning(
      ["old-readers"],
      `${name} is new in a closed ${kind}`,
      `Update every reader before anything writes it.${kind === "data" ? " Readers of an open data accept new branches." : ""}`,
    ),
  "case-removed": (name: string, kind: "data" | "enum", fix: string) =>
    error(
      ["new-readers"],
      `${name} was removed from a closed ${kind}`,
      `Keep it, with [deprecated = true]. Once no stored value has it, write ${fix}.`,
    ),
  closed: (name: string, cases: string) =>
    error(["new-readers"], `${name} no longer accepts unknown ${cases}`, "Keep it open."),
  opened: (name: string) =>
    warning(
      ["old-readers"],
      `${name} was closed, and now holds any number`,
      "Write only its named values until no old reader is left.",
    ),

  // Rules
  "rule-added": (name: string, rule: string, isWhole: boolean) =>
    warning(
      ["new-readers"],
      `${name} has ${isWhole ? "the new rule" : "a new condition in the rule"} \`${rule}\``,
      "Make sure that stored values and old writers keep it.",
    ),
  "rule-changed": (name: string, from: string, to: string) =>
    warning(
      BOTH,
      `a rule of ${name} was \`${from}\`, and is now \`${to}\``,
      "Make sure that stored values keep the new rule, and keep the old one too until no old reader is left.",
    ),
  "rule-removed": (name: string, rule: string, isWhole: boolean) =>
    warning(
      ["old-readers"],
      `${name} no longer has ${isWhole ? "the rule" : "all of the rule"} \`${rule}\``,
      "Update every reader before anything writes a value that fails it.",
    ),

  // Names
  "json-changed": (
    name: string,
    from: string,
    to: string,
    fix: string,
    possibleReuse?: PossibleReuse,
  ) =>
    warning(
      ["json"],
      `in JSON, ${name} was ${from}, and is now ${to}`,
      possibleReuse
        ? `If this is not ${possibleReuse.owner} renamed, it reuses ${possibleReuse.number}: write ${possibleReuse.fix}. If it is, and JSON is in use, ${fix}.`
        : `If JSON is in use, ${fix}.`,
    ),
  "type-renamed": (from: string, to: string) =>
    warning(["any"], `${from} is now ${to}`, "If an Any may hold it, keep its name and package."),

  // Types and services
  "kind-changed": (impact: Impact, name: string, from: string, to: string) => ({
    ...impact,
    message: `${name} was ${from}, and is now ${to}`,
    help: helpFor(impact, `Keep it ${from}, and declare a new type beside it.`),
  }),
  "type-removed": (name: string, wasPart: boolean) =>
    (wasPart ? warning : error)(
      ["new-readers"],
      `${name} was removed`,
      "Keep it while values of it are stored or sent. To rename it, change nothing else in it.",
    ),
  "rpc-removed": (path: string) =>
    error(
      ["old-peers"],
      `the rpc ${path} was removed`,
      "Keep it, with option deprecated = true, until no old client is left.",
    ),
  "rpc-changed": (name: string, from: string, to: string) =>
    error(
      ["old-peers"],
      `${name} was ${from}, and is now ${to}`,
      "Keep the old form, and declare the new one beside it.",
    ),
} satisfies Record<string, (...details: never[]) => Wording>;

/** The findings about waivers themselves. They cannot be waived. */
export const WAIVER_FAULTS = {
  invalid: () =>
    error(
      [],
      "a waiver needs a code, a colon and a reason",
      "Write `// adtproto-allow CODE: reason`, with one code, and say why the change does no harm.",
    ),
  unmatched: (code: string) =>
    warning(
      [],
      `this waiver matches no ${code} finding`,
      "Remove it if every baseline has the change. Otherwise write it as the finding's help says.",
    ),
  unknownCode: (code: string, meant: string | undefined) => ({
    ...warning(
      [],
      `no finding has the code ${code}`,
      meant ? `Did you mean ${meant}?` : "Write the code that the finding has in square brackets.",
    ),
    replacement: meant,
  }),
} satisfies Record<string, (...details: never[]) => Wording>;

function makeOptional(bodyOf: string | undefined): string {
  return bodyOf === undefined
    ? "Make it optional"
    : `A body cannot be optional. Put its fields in a message T, write \`branch ${bodyOf} = optional T;\``;
}

function helpFor({ severity, breaks }: Impact, otherwise: string): string {
  return severity === "warning" && breaks.join() === "old-readers"
    ? "Update every reader before anything writes a value that the old form lacks."
    : otherwise;
}
