// `fmt` and `pin`, which change the schemas themselves.

import { readFileSync } from "node:fs";
import {
  type Compilation,
  type Diagnostic,
  format,
  isError,
  pin,
} from "@adtproto/compiler/internal";
import { deduplicate } from "./build.ts";
import { Selection } from "./config/selection.ts";
import { encodeLike } from "./files/text.ts";
import { replaceFile } from "./output/write.ts";
import { asWarning, problem } from "./problems.ts";
import type { Project } from "./project.ts";

export interface RewriteOptions {
  /** Write nothing, and report each file that would change. */
  readonly check?: boolean | undefined;
}

export interface RewriteResult {
  /** The .adt files that were looked at. */
  readonly files: string[];
  readonly written: string[];
  readonly diagnostics: Diagnostic[];
}

/** Gives the project's .adt files their canonical layout. One with an error is left as it is. */
export function formatSchemas(project: Project, options: RewriteOptions = {}): RewriteResult {
  return rewrite(project, options, ({ source, own }) => {
    // The layout does not depend on the imports, so their errors are ignored.
    const errors = own.diagnostics.filter(isError);
    const checkError = problem(
      "unformatted",
      source.id,
      "this file is not in the canonical layout",
    );
    return { text: errors.length > 0 ? undefined : format(source), errors, checkError };
  });
}

/** Writes the implicit numbers into the project's .adt files. One with an error is left as it is. */
export function pinSchemas(project: Project, options: RewriteOptions = {}): RewriteResult {
  return rewrite(project, options, (compilation) => {
    const { source, schema } = compilation;
    const checkError = problem("unpinned", source.id, "this file has implicit numbers");
    return {
      text: schema && pin(schema),
      errors: schema ? [] : compilation.diagnostics.filter(isError),
      checkError,
    };
  });
}

interface Rewritten {
  readonly text: string | undefined;
  readonly errors: Diagnostic[];
  /** What `check` reports if `text` differs from the file. */
  readonly checkError: Diagnostic;
}

function rewrite(
  project: Project,
  { check }: RewriteOptions,
  change: (compilation: Compilation) => Rewritten,
): RewriteResult {
  const files = new Selection(project.config.schemas)
    .list()
    .filter((file) => !/\.proto$/i.test(file));
  const written: string[] = [];
  const diagnostics: Diagnostic[] = [];
  project.snapshot(() => {
    for (const file of files) {
      const compilation = project.compile(file, { scriptOnly: true });
      const { id, text: before } = compilation.source;
      if (id !== file && !project.owns(id)) {
        const message = "this is a link to a schema outside the project, which is left as it is";
        diagnostics.push(asWarning(problem("outside-project", file, message)));
        continue;
      }
      const { text, errors, checkError } = change(compilation);
      diagnostics.push(...errors);
      if (text === undefined || text === before || written.includes(id)) continue;
      const failure = check
        ? checkError
        : replaceFile(id, project.stampOf(id), () => encodeLike(readFileSync(id), text));
      if (failure) diagnostics.push(failure);
      else written.push(id);
    }
  });
  return { files, written, diagnostics: deduplicate(diagnostics) };
}
