// The program protoc-gen-adtproto, which speaks protoc's plugin protocol.

import { buffer } from "node:stream/consumers";
import {
  DiagnosticError,
  formatDiagnostic,
  isError,
  problem,
  VERSION,
} from "@adtproto/project/internal";
import { create, fromBinary, toBinary } from "@bufbuild/protobuf";
import {
  type CodeGeneratorRequest,
  CodeGeneratorRequestSchema,
  CodeGeneratorResponseSchema,
  Edition,
  CodeGeneratorResponse_Feature as Feature,
} from "@bufbuild/protobuf/wkt";
import { ExitStatus } from "../exit.ts";
import { type Generated, generate } from "./generate.ts";
import { PARAMETER_NAMES, PROGRAM } from "./parameters.ts";

const USAGE = `${PROGRAM} is run by protoc or buf, which send it a request on standard input.

  protoc --adtproto_out=FOLDER [--adtproto_opt=NAME=VALUE,...] FILE.proto...

Parameters: ${PARAMETER_NAMES.join(", ")}.`;

/** Returns the exit status. Errors go in the response, and leave it at 0, as protoc expects. */
export async function run(args: readonly string[]): Promise<number> {
  const [flag] = args;
  if (flag === "--version" || flag === "--help" || flag === "-h") {
    console.log(flag === "--version" ? VERSION : USAGE);
    return ExitStatus.success;
  }
  if (flag !== undefined || process.stdin.isTTY) {
    console.error(USAGE);
    return ExitStatus.usageError;
  }
  const { response, warnings } = respond(await buffer(process.stdin));
  for (const warning of warnings) console.error(warning);
  process.stdout.write(response);
  return ExitStatus.success;
}

/** A response has no field for warnings, so they are returned separately. */
export function respond(request: Uint8Array): { response: Uint8Array; warnings: string[] } {
  const { files, diagnostics } = tryGenerate(request);
  const errors = diagnostics.filter(isError).map(formatDiagnostic);
  const response = create(CodeGeneratorResponseSchema, {
    supportedFeatures: BigInt(Feature.PROTO3_OPTIONAL | Feature.SUPPORTS_EDITIONS),
    minimumEdition: Edition.EDITION_PROTO2,
    maximumEdition: Edition.EDITION_2024,
    ...(errors.length > 0 ? { error: errors.join("\n") } : { file: files }),
  });
  return {
    response: toBinary(CodeGeneratorResponseSchema, response),
    warnings: diagnostics.filter((each) => !isError(each)).map(formatDiagnostic),
  };
}

function tryGenerate(request: Uint8Array): Generated {
  try {
    return generate(decodeRequest(request));
  } catch (thrown) {
    if (thrown instanceof DiagnosticError) return { files: [], diagnostics: thrown.diagnostics };
    // Options are decoded lazily, so malformed ones also throw here.
    const message = `cannot use the request: ${thrown instanceof Error ? thrown.message : thrown}`;
    return { files: [], diagnostics: [problem("invalid-request", PROGRAM, message)] };
  }
}

function decodeRequest(bytes: Uint8Array): CodeGeneratorRequest {
  try {
    return fromBinary(CodeGeneratorRequestSchema, bytes);
  } catch (thrown) {
    const message = `standard input is not a CodeGeneratorRequest: ${(thrown as Error).message}`;
    throw new DiagnosticError([problem("invalid-request", PROGRAM, message)]);
  }
}
