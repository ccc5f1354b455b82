// The doc comments of declarations: the schema's own, and the facts that its types do not show.

import { memoize } from "../../model/memoize.ts";
import type { Default, Doc, EnumValue, Field, Option, Schema } from "../../model/model.ts";
import { optionOf } from "../../model/options.ts";
import { enumsOf, messagesOf } from "../../model/queries.ts";
import { unicodeEscape } from "../header.ts";
import { quote } from "../script.ts";

interface Documented {
  readonly doc: Doc;
  readonly options?: Option[];
}

/** The `fact` goes ahead of the first tag, which would take it for its own text. */
export function docOf({ doc, options = [] }: Documented, fact?: string): Doc {
  const lines = optionOf({ options }, "deprecated") ? [...doc, "@deprecated"] : doc;
  if (fact === undefined) return lines;
  const firstTag = lines.findIndex((line) => /^\s*@\w/.test(line));
  const end = firstTag < 0 ? lines.length : firstTag;
  return [...lines.slice(0, end), ...(end > 0 ? [""] : []), fact, ...lines.slice(end)];
}

export function docOfField(field: Field): Doc {
  const fallback =
    field.default === undefined ? "" : `, default \`${spell(field.default, field)}\``;
  return docOf(field, `Field ${field.number}${fallback}.`);
}

export function docOfValue(value: EnumValue): Doc {
  return docOf(value, `Value ${value.number}.`);
}

function spell(value: Default, { type }: Field): string {
  if (typeof value === "string") return quote(value).replaceAll("`", unicodeEscape);
  if (value instanceof Uint8Array) {
    const isBytes = type.kind === "scalar" && type.name === "bytes";
    if (isBytes) return `[${value.join(", ")}]`;
    return quote(new TextDecoder().decode(value)).replaceAll("`", unicodeEscape);
  }
  if (typeof value === "object") return value.name;
  return Object.is(value, -0) ? "-0" : `${value}`;
}

/** An export that had to give way to a declared type. */
export interface Displaced {
  readonly isHandle: boolean;
  /** Says where it went. */
  readonly notice: string;
}

/** By the name that each would have had. */
export const displacedExports = memoize((schema: Schema): ReadonlyMap<string, Displaced> => {
  const displaced = new Map<string, Displaced>();
  const add = (owner: string, suffix: string, actual: string, what: string): void => {
    if (actual === owner + suffix) return;
    const notice = `The ${what} of ${owner} is exported as ${actual}.`;
    displaced.set(owner + suffix, { isHandle: suffix === "Schema", notice });
  };
  for (const { scriptName, schemaName } of [...messagesOf(schema), ...schema.services])
    add(scriptName, "Schema", schemaName, "handle");
  for (const { scriptName, jsonCodecName } of messagesOf(schema))
    add(scriptName, "Json", jsonCodecName, "JSON codec");
  for (const { scriptName, numbersName, namesName, isTags } of enumsOf(schema)) {
    if (isTags) continue;
    add(scriptName, "Numbers", numbersName, "table of numbers");
    add(scriptName, "Names", namesName, "table of names");
  }
  return displaced;
});

/** For an export that has a type's own name, which may be one that a user expects to mean another. */
export function docOfExport(declared: Documented & { schema: Schema; scriptName: string }): Doc {
  return docOf(declared, displacedExports(declared.schema).get(declared.scriptName)?.notice);
}
