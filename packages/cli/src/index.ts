import { DiagnosticError } from "@adtproto/project/internal";
import { CommanderError } from "commander";
import { ExitStatus, UsageError } from "./exit.ts";
import { printDiagnostics } from "./print.ts";
import { createProgram, withCommand } from "./program.ts";

/** Runs the command with these arguments, and returns its exit status. */
export async function run(args: readonly string[]): Promise<number> {
  let status: number = ExitStatus.success;
  const program = createProgram((result) => {
    status = result;
  });
  try {
    await program.parseAsync(withCommand(args, program), { from: "user" });
    return status;
  } catch (thrown) {
    if (thrown instanceof CommanderError)
      return thrown.exitCode === 0 ? ExitStatus.success : ExitStatus.usageError;
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    printDiagnostics(thrown.diagnostics);
    return thrown instanceof UsageError ? ExitStatus.usageError : ExitStatus.failure;
  }
}
