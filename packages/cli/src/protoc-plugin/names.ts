// Checks the names in `required` and `types` against the schemas of a request.

import { posix } from "node:path";
import {
  type Diagnostic,
  findSubject,
  type NamingOption,
  type Schema,
} from "@adtproto/compiler/internal";
import { asWarning, describeUnmatched } from "@adtproto/project/internal";
import type { CodeGeneratorRequest } from "@bufbuild/protobuf/wkt";
import { type Parameters, PROGRAM } from "./parameters.ts";

export function checkNames(
  { required = [], types = {} }: Parameters,
  schemas: readonly Schema[],
  request: CodeGeneratorRequest,
): Diagnostic[] {
  const check = (option: NamingOption, name: string): Diagnostic[] => {
    const find = (wanted: string): ReturnType<typeof findSubject> =>
      schemas.map((schema) => findSubject(schema, option, wanted)).find(Boolean);
    const subject = find(name);
    if (subject && !subject.misfit) return [];
    const diagnostic = describeUnmatched(
      { option, name, misfit: subject?.misfit },
      schemas,
      PROGRAM,
    );
    if (subject) return [diagnostic];
    const help = "Write the full name, with its package, and pass the file that declares it.";
    const hasOwner = find(name.replace(/\.[^.]*$/, "")) !== undefined;
    if (hasOwner || !mayBeOneOfSeveral(request)) return [{ ...diagnostic, help }];
    const advice =
      "If it is in another folder, it takes effect there. To check it, set strategy: all.";
    return [{ ...asWarning(diagnostic), help: advice }];
  };
  return [
    ...required.flatMap((name) => check("required", name)),
    ...Object.keys(types).flatMap((name) => check("types", name)),
  ];
}

/** By default buf makes a request for each folder. Unlike protoc, it gives no compiler's version. */
function mayBeOneOfSeveral({ compilerVersion, fileToGenerate }: CodeGeneratorRequest): boolean {
  return !compilerVersion && new Set(fileToGenerate.map(posix.dirname)).size === 1;
}
