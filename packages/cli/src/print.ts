import {
  CONFIG_NAME,
  causeOf,
  type Diagnostic,
  DiagnosticError,
  displayPath,
  formatDiagnostic,
  isError,
  problem,
} from "@adtproto/project/internal";
import colors from "picocolors";

/**
 * Above the compiler's limit for one file, so that a file's own "too many errors" is always shown.
 */
const MAX_SHOWN = 250;

/** Prints to standard error, with a blank line after each. */
export function printDiagnostics(diagnostics: Diagnostic[]): void {
  const { bold, red, yellow } = colors.createColors(
    colors.isColorSupported && process.stderr.isTTY === true,
  );
  // Where not all can be shown, the errors go first.
  const errors = diagnostics.filter(isError);
  const ranked =
    diagnostics.length > MAX_SHOWN
      ? [...errors, ...diagnostics.filter((each) => !isError(each))]
      : diagnostics;
  for (const diagnostic of ranked.slice(0, MAX_SHOWN)) {
    const paint = isError(diagnostic) ? red : yellow;
    console.error(
      `${formatDiagnostic(withIncludeHint(diagnostic)).replace(/.*/, (headline) => bold(paint(headline)))}\n`,
    );
  }
  if (ranked.length > MAX_SHOWN) console.error(`Not shown: ${tally(ranked.slice(MAX_SHOWN))}.\n`);
}

/**
 * Suggests -I for a missing include root, except in another project, to which the flag does not
 * apply.
 */
function withIncludeHint(diagnostic: Diagnostic): Diagnostic {
  const { missingRoot, help } = diagnostic;
  if (missingRoot?.configFile !== CONFIG_NAME) return diagnostic;
  return { ...diagnostic, help: `${help} Or pass -I ${displayPath(missingRoot.id)}` };
}

/** Prints to standard output. @throws DiagnosticError if that cannot be written. */
export function printOutput(output: Uint8Array | string): Promise<void> {
  return new Promise((resolve, reject) => {
    const finish = (error?: NodeJS.ErrnoException | null): void => {
      // EPIPE means that the reader has seen enough, as `head` does.
      if (!error || error.code === "EPIPE") resolve();
      else reject(new DiagnosticError([problem("write-failed", "<stdout>", causeOf(error))]));
    };
    process.stdout.on("error", finish).write(output, finish);
  });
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
