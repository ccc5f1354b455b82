// The doc comments of declarations: the schema's own, and the facts that its types do not show.

import { memoize } from "../../model/memoize.ts";
import type { Default, Doc, EnumValue, Field, Option, Schema } from "../../model/model.ts";
import { optionOf } from "../../model/options.ts";
import { messagesOf } from "../../model/queries.ts";
import type { Rule } from "../../model/rules.ts";
import { unicodeEscape } from "../header.ts";
import { quote } from "../script.ts";

interface Documented {
  readonly doc: Doc;
  readonly options?: Option[];
  readonly rules?: readonly Rule[];
}

/**
 * Adds `fact` and the rules to a doc comment. They go before the first JSDoc tag, which would
 * otherwise absorb them.
 */
export function docOf({ doc, options = [], rules = [] }: Documented, fact?: string): Doc {
  const lines = optionOf({ options }, "deprecated") ? [...doc, "@deprecated"] : doc;
  const facts = [...(fact ? [fact] : []), ...rules.map(({ text }) => `Rule: ${asCode(text)}`)];
  if (facts.length === 0) return lines;
  const firstTag = lines.findIndex((line) => /^\s*@\w/.test(line));
  const end = firstTag < 0 ? lines.length : firstTag;
  const paragraphs = facts.flatMap((each, at) => (end + at > 0 ? ["", each] : [each]));
  return [...lines.slice(0, end), ...paragraphs, ...lines.slice(end)];
}

/**
 * Formats inline code. A backtick can occur only inside a string literal, where its escape means
 * the same.
 */
function asCode(text: string): string {
  return `\`${text.replaceAll("`", unicodeEscape)}\``;
}

export function docOfField(field: Field): Doc {
  const fallback =
    field.default === undefined ? "" : `, default ${asCode(spell(field.default, field))}`;
  return docOf(field, `Field ${field.number}${fallback}.`);
}

export function docOfValue(value: EnumValue): Doc {
  return docOf(value, `Value ${value.number}.`);
}

function spell(value: Default, { type }: Field): string {
  if (typeof value === "string") return quote(value);
  if (value instanceof Uint8Array) {
    const isBytes = type.kind === "scalar" && type.name === "bytes";
    if (isBytes) return `[${value.join(", ")}]`;
    return quote(new TextDecoder().decode(value));
  }
  if (typeof value === "object") return value.name;
  return Object.is(value, -0) ? "-0" : `${value}`;
}

/**
 * A generated export, such as `UserSchema`, that was renamed because a declared type has its name.
 */
export interface Displaced {
  readonly isHandle: boolean;
  /** A sentence that gives the export's actual name. */
  readonly notice: string;
}

/** The displaced exports, by the name that each would have had. */
export const displacedExports = memoize((schema: Schema): ReadonlyMap<string, Displaced> => {
  const displaced = new Map<string, Displaced>();
  const add = (owner: string, suffix: string, actual: string, what: string): void => {
    if (actual === owner + suffix) return;
    const notice = `The ${what} of ${owner} is exported as ${actual}.`;
    displaced.set(owner + suffix, { isHandle: suffix === "Schema", notice });
  };
  const types = [...schema.declarations.values(), ...schema.generics.values()].filter(
    (type) => type.kind !== "alias" && !type.isAnonymous,
  );
  const messages = messagesOf(schema).filter(({ isAnonymous }) => !isAnonymous);
  for (const { scriptName, schemaName } of [...messages, ...schema.services])
    add(scriptName, "Schema", schemaName, "handle");
  for (const { scriptName, jsonCodecName } of messages)
    add(scriptName, "Json", jsonCodecName, "JSON codec");
  for (const { scriptName, numbersName, namesName, isTags } of types.filter(
    (type) => type.kind === "enum",
  )) {
    if (isTags) continue;
    add(scriptName, "Numbers", numbersName, "table of numbers");
    add(scriptName, "Names", namesName, "table of names");
  }
  return displaced;
});

/** The doc comment of a declared type, with a notice if the type displaced a generated export. */
export function docOfExport(declared: Documented & { schema: Schema; scriptName: string }): Doc {
  return docOf(declared, displacedExports(declared.schema).get(declared.scriptName)?.notice);
}
