import {
  type Diagnostic,
  formatDiagnostic,
  type Report,
  toReport,
} from "@adtproto/project/internal";

/** An error or a warning, as plain data. */
export interface Problem extends Report {
  /** As the command prints it: the position, the message, the lines around it, and the help. */
  readonly text: string;
}

export function toProblem(diagnostic: Diagnostic): Problem {
  return { ...toReport(diagnostic), text: formatDiagnostic(diagnostic) };
}

/**
 * One error with the text of all the problems. It has no stack trace, since the cause is in a
 * schema.
 */
export function toError(problems: readonly Problem[]): Error {
  const message = problems.map(({ text }) => text).join("\n\n");
  // Bun prints the code around an error's first frame, whatever `stack` says.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  const error = new Error(message);
  Error.stackTraceLimit = stackTraceLimit;
  error.stack = error.message;
  return error;
}

const printed = new Set<string>();

/**
 * For hosts without a log of their own. It prints each warning once in a process, and only its
 * first line, since importing a faulty schema goes on to throw the whole text.
 */
export function printWarnings(warnings: readonly Problem[]): void {
  for (const { text } of warnings) {
    const headline = text.replace(/\n.*/s, "");
    if (!printed.has(headline)) console.warn(headline);
    printed.add(headline);
  }
}
