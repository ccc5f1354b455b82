// `adtproto convert`: checks the arguments, picks the converter, and prints or writes the result.

import { closeSync, lstatSync, mkdirSync, openSync, rmSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import {
  causeOf,
  type Diagnostic,
  DiagnosticError,
  isError,
  ProjectLoader,
  problem,
  realPath,
  stat,
} from "@adtproto/project/internal";
import { ExitStatus, UsageError } from "../exit.ts";
import { type Flags, resolveArguments } from "../flags.ts";
import { printDiagnostics, printOutput } from "../print.ts";
import type { Conversion, ConversionRequest } from "./conversion.ts";

type Converter = (request: ConversionRequest) => Conversion | Promise<Conversion>;

export async function convertCommand(
  file: string,
  names: string[],
  flags: Pick<Flags, "include"> & { readonly output?: string },
): Promise<number> {
  const convert = await converterFor(file, names);
  const output = flags.output === undefined ? undefined : resolve(flags.output);
  // Fail before a slow conversion. What really protects an existing file is `createFile`.
  if (output !== undefined && isTaken(output)) throw new DiagnosticError([outputExists(output)]);
  const { cwd, options } = resolveArguments([file], flags);
  const { config } = new ProjectLoader(cwd, options).load();

  const request = { file: realPath(resolve(file)), names, output, config };
  const { text, diagnostics, isUsageError } = await convert(request);
  printDiagnostics(diagnostics);
  if (isUsageError) return ExitStatus.usageError;
  if (text === undefined || diagnostics.some(isError)) return ExitStatus.failure;
  if (output === undefined) await printOutput(text);
  else createFile(output, text);
  return ExitStatus.success;
}

/** @throws UsageError if the file is not there, or is of no kind that can be converted. */
async function converterFor(file: string, names: string[]): Promise<Converter> {
  const fail = (reason: string, help = "Name one .ts or .proto file."): never => {
    throw new UsageError([{ ...problem("no-schemas", file, reason), help }]);
  };
  if (!stat(file)?.isFile()) fail(stat(file) ? "this is not a file" : "no such file");
  if (/\.([cm]?ts|tsx)$/.test(file))
    return (await import("./typescript/convert.ts")).convertTypeScript;
  if (!/\.proto$/i.test(file)) fail("this is neither TypeScript nor a .proto");
  if (names.length > 0)
    fail(`a .proto is converted whole, but ${names[0]} follows it`, "Name the file alone.");
  return (await import("./proto.ts")).convertProto;
}

/** Whether anything has this path, even a dangling symlink. */
function isTaken(path: string): boolean {
  try {
    lstatSync(path);
    return true;
  } catch {
    return false;
  }
}

/** Opens with "wx", which fails if the path exists, and does not follow a symlink. */
function createFile(path: string, text: string): void {
  let descriptor: number | undefined;
  try {
    mkdirSync(dirname(path), { recursive: true });
    descriptor = openSync(path, "wx");
    try {
      writeFileSync(descriptor, text);
    } finally {
      closeSync(descriptor);
    }
  } catch (thrown) {
    // Half a schema might compile, and would stand in the way of the next attempt.
    if (descriptor !== undefined) rmSync(path, { force: true });
    throw new DiagnosticError([
      isTaken(path)
        ? outputExists(path)
        : problem("write-failed", path, `cannot write this file: ${causeOf(thrown)}`),
    ]);
  }
}

function outputExists(path: string): Diagnostic {
  const reason = "this file exists, and convert replaces none";
  return { ...problem("write-failed", path, reason), help: "Choose another name, or delete it." };
}
