import { type Diagnostic, DiagnosticError, isError } from "@adtproto/project/internal";

export const ExitStatus = { success: 0, faults: 1, wrongCall: 2 } as const;

/** The fault is in the arguments, and not in any file. */
export class UsageError extends DiagnosticError {}

export function statusOf(diagnostics: Diagnostic[]): number {
  return diagnostics.some(isError) ? ExitStatus.faults : ExitStatus.success;
}
