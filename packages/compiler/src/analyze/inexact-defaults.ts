// A 64-bit default that a JavaScript number cannot hold gives a value that `encode` refuses.

import { type Diagnostic, Reporter } from "../diagnostics/diagnostic.ts";
import { memoize } from "../model/memoize.ts";
import type { Field, Schema } from "../model/model.ts";
import { optionOf } from "../model/options.ts";
import { messagesOf } from "../model/queries.ts";

/** Warns of an inexact default on a field with `jstype = JS_NUMBER`. */
export function checkDefaultOfJsNumber(field: Field, reporter: Reporter): void {
  if (isInexact(field) && optionOf(field, "jstype") === "JS_NUMBER")
    reporter.report("inexact-default", field.span, field.name, `${field.default}`, "jstype");
}

/** The warnings that a schema has only under `int64: "number"`. */
export const checkDefaultsAsNumbers = memoize((schema: Schema): Diagnostic[] => {
  const reporter = new Reporter(schema.source);
  const fields = [
    ...messagesOf(schema).flatMap((message) => message.fields),
    ...[...schema.extensions.values()].map(({ field }) => field),
  ];
  for (const field of fields) {
    if (isInexact(field) && (optionOf(field, "jstype") ?? "JS_NORMAL") === "JS_NORMAL")
      reporter.report("inexact-default", field.span, field.name, `${field.default}`, "int64");
  }
  return reporter.finish();
});

function isInexact(field: Field): boolean {
  return typeof field.default === "bigint" && !Number.isSafeInteger(Number(field.default));
}
