import { createRequire } from "node:module";
import { resolve } from "node:path";
import { DiagnosticError } from "@adtproto/project/internal";
import type ts from "typescript";
import { Reporter } from "./catalogue.ts";

/** TypeScript 7 has no API in JavaScript. The second package installs version 6 beside it. */
const PACKAGES = ["typescript", "@typescript/typescript6"];

/**
 * The file's own TypeScript if it has one, since its types were written for that version.
 * @throws DiagnosticError if there is none with a compiler API.
 */
export function loadCompiler(file: string): typeof ts {
  let cause: string | undefined;
  for (const importer of [file, resolve("package.json"), import.meta.url]) {
    const require = createRequire(importer);
    for (const name of PACKAGES) {
      try {
        const found: Partial<typeof ts> = require(name);
        if (found.createProgram && Number.parseInt(`${found.version}`, 10) >= 5)
          return found as typeof ts;
        cause ??= `version ${found.version} is installed`;
      } catch (thrown) {
        const { code, message } = thrown as NodeJS.ErrnoException;
        if (code !== "MODULE_NOT_FOUND") cause ??= `${name} fails: ${message.split("\n")[0]}`;
      }
    }
  }
  const reporter = new Reporter();
  reporter.report("typescript-not-found", file, cause ?? "none is installed");
  throw new DiagnosticError(reporter.diagnostics);
}
