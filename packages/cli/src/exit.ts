import { type Diagnostic, DiagnosticError, isError } from "@adtproto/project/internal";

export const ExitStatus = { success: 0, failure: 1, usageError: 2 } as const;

/** A mistake in the command's arguments, and not in any file. */
export class UsageError extends DiagnosticError {}

export function statusOf(diagnostics: Diagnostic[]): number {
  return diagnostics.some(isError) ? ExitStatus.failure : ExitStatus.success;
}
