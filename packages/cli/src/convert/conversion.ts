import type { Config, Diagnostic } from "@adtproto/project/internal";

export interface ConversionRequest {
  /** The absolute path of a file that exists. */
  readonly file: string;
  /** The types that the call names. Empty for all. */
  readonly names: readonly string[];
  /** The absolute path that `-o` gives, where no file is yet. Undefined for standard output. */
  readonly output: string | undefined;
  /** The configuration of the file's project, with `-I` applied. */
  readonly config: Config;
}

export interface Conversion {
  /** The `.adt`, formatted. Undefined if there is an error. */
  readonly text: string | undefined;
  readonly diagnostics: Diagnostic[];
  /** The error is in the command's arguments, and not in the file. */
  readonly isUsageError?: boolean;
}
