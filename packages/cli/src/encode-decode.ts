// `adtproto encode` and `adtproto decode`.

import { buffer } from "node:stream/consumers";
import { Source } from "@adtproto/compiler/internal";
import {
  causeOf,
  DiagnosticError,
  decodeText,
  isError,
  problem,
  tidyText,
} from "@adtproto/project/internal";
import { ExitStatus } from "./exit.ts";
import { findType } from "./find-type.ts";
import type { Flags } from "./flags.ts";
import { type LoadedType, loadType } from "./load-type.ts";
import { printDiagnostics, printOutput } from "./print.ts";

const STDIN = "<stdin>";

export function encode(file: string, name: string, flags: Flags): Promise<number> {
  return convert(file, name, flags, (input, { schema, types, reflect }) => {
    const parse = flags.format === "text" ? reflect.fromText : reflect.fromJsonString;
    return schema.encode(parse(schema, textOf(input, flags), { types }));
  });
}

export function decode(file: string, name: string, flags: Flags): Promise<number> {
  return convert(file, name, flags, (input, { schema, types, reflect }) => {
    const value = schema.decode(input);
    return flags.format === "text"
      ? reflect.toText(schema, value, { types, printUnknownFields: true })
      : `${reflect.toJsonString(schema, value, { types, prettySpaces: 2 })}\n`;
  });
}

async function convert(
  file: string,
  name: string,
  flags: Flags,
  transform: (input: Buffer, type: LoadedType) => Uint8Array | string,
): Promise<number> {
  // A wrong call must fail at once, and not wait for input.
  const type = await loadType(findType(file, name, flags));
  const input = await buffer(process.stdin).catch((thrown) => throwInvalidInput(causeOf(thrown)));
  let output: Uint8Array | string;
  try {
    output = transform(input, type);
  } catch (thrown) {
    const { DecodeError, EncodeError } = type.runtime;
    if (thrown instanceof DecodeError || thrown instanceof EncodeError)
      throwInvalidInput(thrown.message);
    throw thrown;
  }
  await printOutput(output);
  return ExitStatus.success;
}

function textOf(input: Buffer, { format }: Flags): string {
  let source: Source;
  try {
    source = new Source(STDIN, STDIN, decodeText(input));
  } catch (thrown) {
    throwInvalidInput(causeOf(thrown));
  }
  const { text, diagnostics } = tidyText(source, format === "text" ? "text" : "json");
  if (diagnostics.some(isError)) throw new DiagnosticError(diagnostics);
  printDiagnostics(diagnostics);
  return text;
}

function throwInvalidInput(reason: string): never {
  // The reason may quote the input, whose control characters are not for a terminal.
  throw new DiagnosticError([problem("invalid-input", STDIN, reason.replace(/\p{Cc}/gu, " "))]);
}
