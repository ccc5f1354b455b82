// Takes out the findings that a comment waives, and reports the comments that waive none.

import { Reporter } from "../diagnostics/diagnostic.ts";
import { nearest } from "../diagnostics/suggest.ts";
import { groupBy } from "../model/group-by.ts";
import { memoize } from "../model/memoize.ts";
import type { Source } from "../source.ts";
import { parse } from "../syntax/parser.ts";
import { WAIVER_KEYWORD, type Waiver, waiversIn } from "../syntax/waivers.ts";
import { FINDINGS, type Finding, type RawFinding, WAIVER_FAULTS } from "./catalogue.ts";
import type { Inventory } from "./inventory.ts";

/** The waivers of an installed package are about that package's own baselines. */
const INSTALLED = /(?:^|[/\\])node_modules[/\\]/;

/**
 * The waivers in the new version. One object serves all baselines, since a waiver is unused only if
 * none of them needs it.
 */
export class Waivers {
  readonly #read = memoize((source: Source): Waiver[] =>
    source.text.includes(WAIVER_KEYWORD) ? waiversIn(parse(new Reporter(source))) : [],
  );
  readonly #used = new Set<Waiver>();

  /** Returns the findings that are not waived, each with a help that says how it could be. */
  apply(findings: RawFinding[], present: Inventory): Finding[] {
    const candidates = groupBy(
      present.files.flatMap(({ source }) =>
        this.#read(source).map((waiver) => ({ source, waiver })),
      ),
      ({ source, waiver }) => keyOf(waiver.code?.text, waiver.name ?? source),
    );
    const fileNames = new Set(present.files.map(({ source }) => source.name));
    return findings.flatMap(({ removedNames, isInGeneric, ...finding }) => {
      const { code, source, span, help } = finding;
      const start = span?.start ?? 0;
      const matches = (removedNames ?? [source])
        .flatMap((subject) => candidates.get(keyOf(code, subject)) ?? [])
        .map(({ waiver }) => waiver)
        .filter(({ scope }) => removedNames || (scope.start <= start && start < scope.end));
      for (const waiver of matches) this.#used.add(waiver);
      return matches.length > 0
        ? []
        : [{ ...finding, help: `${help} ${howToWaive(code, removedNames, fileNames)}` }];
    });
  }

  /** Reports invalid and unused waivers. Call it after `apply` has run for every baseline. */
  faults(present: Inventory): Finding[] {
    return present.files
      .filter((schema) => present.isReached({ schema }) && !INSTALLED.test(schema.source.id))
      .flatMap(({ source }) =>
        this.#read(source)
          .filter((waiver) => !this.#used.has(waiver))
          .map((waiver) => faultOf(waiver, source)),
      );
  }
}

function keyOf(code: string | undefined, subject: Source | string): string {
  return typeof subject === "string" ? `${code} of ${subject}` : `${code} in ${subject.id}`;
}

function howToWaive(
  code: string,
  removedNames: readonly string[] | undefined,
  fileNames: Set<string>,
): string {
  if (removedNames === undefined)
    return `To accept it, write \`// ${WAIVER_KEYWORD} ${code}: reason\` above this declaration.`;
  const [name, file = ""] = removedNames;
  const wholeFile = fileNames.has(file)
    ? ""
    : ` With ${file} for the name, it is for that whole file.`;
  return `To accept it, write \`// ${WAIVER_KEYWORD} ${code} ${name}: reason\` in any schema.${wholeFile}`;
}

function faultOf({ span, code }: Waiver, source: Source): Finding {
  if (code === undefined)
    return { code: "invalid-waiver", source, span, ...WAIVER_FAULTS.invalid() };
  const { text, start, end } = code;
  if (Object.hasOwn(FINDINGS, text))
    return { code: "unused-waiver", source, span, ...WAIVER_FAULTS.unmatched(text) };
  const wording = WAIVER_FAULTS.unknownCode(
    text.slice(0, 40),
    nearest(text, Object.keys(FINDINGS)),
  );
  return { code: "unused-waiver", source, span: { start, end }, ...wording };
}
