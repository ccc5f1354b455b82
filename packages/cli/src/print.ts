import { type Diagnostic, formatDiagnostic, isError } from "@adtproto/project/internal";
import colors from "picocolors";

/** On standard error, each followed by a blank line. */
export function printDiagnostics(diagnostics: Diagnostic[]): void {
  const { bold, red, yellow } = colors.createColors(
    colors.isColorSupported && process.stderr.isTTY === true,
  );
  for (const diagnostic of diagnostics) {
    const paint = isError(diagnostic) ? red : yellow;
    console.error(
      `${formatDiagnostic(diagnostic).replace(/.*/, (headline) => bold(paint(headline)))}\n`,
    );
  }
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

/** Such as "2 errors, 1 warning". Empty if there are none. */
export function tally(diagnostics: Diagnostic[]): string {
  const errors = diagnostics.filter(isError).length;
  const warnings = diagnostics.length - errors;
  return [errors && count(errors, "error"), warnings && count(warnings, "warning")]
    .filter(Boolean)
    .join(", ");
}
