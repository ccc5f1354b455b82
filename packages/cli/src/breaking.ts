// `adtproto breaking`.

import {
  BaselineError,
  type BaselineResult,
  DiagnosticError,
  findBreaking,
  isError,
  ProjectLoader,
  toReport,
} from "@adtproto/project/internal";
import { ExitStatus, UsageError } from "./exit.ts";
import { type Flags, requireMatches, resolveArguments } from "./flags.ts";
import { count, printDiagnostics, tally } from "./print.ts";

export interface BreakingFlags extends Flags {
  readonly against?: string[];
  readonly strict?: boolean;
}

export function breakingCommand(paths: string[], flags: BreakingFlags): number {
  const isJson = flags.format === "json";
  let results: BaselineResult[];
  try {
    const { cwd, options } = resolveArguments(paths, flags);
    requireMatches(paths);
    const { config } = new ProjectLoader(cwd, options).load();
    results = findBreaking(config, options, flags.against ?? []);
  } catch (thrown) {
    if (thrown instanceof BaselineError) throw new UsageError(thrown.diagnostics);
    if (!isJson || !(thrown instanceof DiagnosticError) || thrown instanceof UsageError)
      throw thrown;
    printJson(thrown.diagnostics.map(toReport));
    return ExitStatus.failure;
  }
  const fails = ({ findings }: BaselineResult): boolean =>
    findings.some((finding) => flags.strict || isError(finding));
  if (isJson) printJson(results.flatMap(toReports));
  else for (const result of results) printResult(result, fails(result));
  return results.some(fails) ? ExitStatus.failure : ExitStatus.success;
}

function toReports({ baseline, findings }: BaselineResult): object[] {
  return findings.map((finding) => ({ ...toReport(finding), breaks: finding.breaks, baseline }));
}

function printJson(reports: object[]): void {
  console.log(JSON.stringify(reports, undefined, 2));
}

function printResult(result: BaselineResult, hasFailed: boolean): void {
  const { baseline, findings, waived, compared } = result;
  printDiagnostics(findings);
  const outcome = tally(findings) || "no breaking changes";
  const aside = waived > 0 ? `, ${count(waived, "finding")} waived` : "";
  const summary = `against ${baseline}: ${outcome} in ${count(compared, "schema")}${aside}`;
  if (hasFailed) console.error(summary);
  else console.log(summary);
}
