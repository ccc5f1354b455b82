// `adtproto convert FILE.ts`.

import { Compiler, format, isError, memoryHost, pin, Source } from "@adtproto/compiler/internal";
import type { Conversion, ConversionRequest } from "../conversion.ts";
import { Reporter } from "./catalogue.ts";
import { Declarations } from "./declarations.ts";
import { loadCompiler } from "./load-compiler.ts";
import { printSchema } from "./print.ts";
import { type Context, openProgram } from "./program.ts";
import { listTypes, selectTypes } from "./roots.ts";
import type { Declaration } from "./tree.ts";
import { reportRenamedProperties } from "./value-changes.ts";

const NAME = "converted.adt";

export function convertTypeScript({ file, names, config }: ConversionRequest): Conversion {
  const reporter = new Reporter();
  const context = openProgram(loadCompiler(file), file, reporter);
  const types = listTypes(context);
  const roots = selectTypes(context, types, names);
  if (roots === undefined)
    return { text: undefined, diagnostics: reporter.diagnostics, isUsageError: true };
  const declarations = new Declarations(context, config, types).convert(roots, names.length > 0);
  const hasErrors = (): boolean => reporter.diagnostics.some(isError);
  if (declarations.length === 0 && !hasErrors()) reporter.report("no-types", file);
  const text = hasErrors() ? undefined : compile(context, declarations);
  return { text, diagnostics: reporter.diagnostics };
}

/**
 * Compiles the declarations, and returns them pinned and formatted. The compiler's diagnostics are
 * reported at the TypeScript that they came from.
 */
function compile(context: Context, declarations: Declaration[]): string | undefined {
  const { reporter, root } = context;
  const lines = printSchema(declarations);
  const draft = lines.map(({ text }) => `${text}\n`).join("");
  const { schema, diagnostics } = new Compiler(memoryHost({ [NAME]: draft })).compile(NAME);
  for (const { code, source, span, message, ...rest } of diagnostics) {
    const line = span && lines[source.positionAt(span.start).line - 1];
    reporter.add(code, line?.at ?? root.fileName, { ...rest, message: `in the .adt: ${message}` });
  }
  if (schema === undefined) return undefined;
  reportRenamedProperties(context, schema, declarations);
  return format(new Source(NAME, NAME, pin(schema)));
}
