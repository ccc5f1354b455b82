import { emitShape, type Shaped } from "../emit/dts/declarations.ts";
import { BYTES } from "../emit/dts/field-types.ts";
import { scriptTypeOf } from "../emit/forms.ts";
import { quote, type ScriptOptions } from "../emit/script.ts";
import { memoize } from "../model/memoize.ts";
import type { Declaration, Doc, Numbered, Schema } from "../model/model.ts";
import { canonicalValue, dependenciesOf, isOneof } from "../model/queries.ts";
import { aliasRulesOf, type Rule } from "../model/rules.ts";
import { assignScriptNames } from "../naming/script-names.ts";
import { isNamedInstance, type Target } from "./targets.ts";

export interface Description {
  /** The kind and name of the subject, with its numbers. */
  readonly title: string;
  readonly doc: Doc;
  /** Its TypeScript form, if it has one. */
  readonly shape?: string | undefined;
  /** The rules of a type, as they are written. */
  readonly rules?: string[];
}

/**
 * The compiler skips naming in a file that imports a broken one, so hovers do it here. Naming twice
 * changes nothing.
 */
const ensureNames = memoize(assignScriptNames);

export function describe({ subject, schema }: Target, options: ScriptOptions = {}): Description {
  for (const file of [schema, ...dependenciesOf(schema)]) ensureNames(file);
  const shape = (part: Shaped): string => shapeOf(schema, part, options);
  switch (subject.kind) {
    case "file":
      return { title: schema.source.name, doc: schema.doc };
    case "scalar": {
      const doc = subject.range ? [`From ${subject.range.join(" to ")}.`] : [];
      return { title: subject.name, doc, shape: scriptTypeOf(subject, undefined, options) };
    }
    case "parameter": {
      const { parameter, generic } = subject;
      return { title: `parameter ${parameter.name} of ${headOf(generic)}`, doc: [] };
    }
    case "variable": {
      const { name, value } = subject;
      return { title: `variable ${name}${value?.spelling ? `: ${value.spelling}` : ""}`, doc: [] };
    }
    case "function":
      return { title: subject.form, doc: [subject.doc] };
    case "value": {
      const { type, value } = subject;
      const title = `${writtenName(type)}.${value.name}: ${numberOf("value", value)}`;
      return { title, doc: value.doc, shape: quote(canonicalValue(type, value).name) };
    }
    case "branch": {
      const { name, tag, payload, doc } = subject.branch;
      const numbers = [numberOf("tag", tag), ...(payload ? [numberOf("field", payload)] : [])];
      const title = `branch ${writtenName(subject.data)}.${name}: ${numbers.join(", ")}`;
      return { title, doc, shape: shape(subject) };
    }
    case "property": {
      const { member } = subject;
      const { name, doc } = member;
      if (isOneof(member)) return { title: `oneof ${name}`, doc, shape: shape(subject) };
      const title = `${name}: ${numberOf("field", member)}`;
      return { title, doc, shape: shape({ ...subject, member: member.oneof ?? member }) };
    }
    case "extension": {
      const { fullName, extendee, field } = subject.extension;
      const title = `extension ${fullName}: field ${field.number} of ${extendee.fullName}`;
      return { title, doc: field.doc, shape: shape(subject) };
    }
    case "service": {
      const { fullName, doc } = subject.service;
      return { title: `service ${fullName}`, doc, shape: shape(subject) };
    }
    case "rpc": {
      const { service, method } = subject;
      const alone = shape({ kind: "service", service: { ...service, methods: [method] } });
      const title = `rpc ${service.fullName}.${method.name}`;
      return { title, doc: method.doc, shape: alone.split("\n")[1]?.trim() };
    }
    default: {
      const title = `${keywordOf(subject)} ${headOf(subject)}`;
      const rules = rulesOf(subject).map(({ text }) => `check (${text})`);
      return { title, doc: subject.doc, shape: shape(subject), rules };
    }
  }
}

export function keywordOf(declaration: Declaration): "message" | "data" | "enum" | "alias" {
  if (isNamedInstance(declaration)) return "alias";
  return declaration.kind === "message" && declaration.union ? "data" : declaration.kind;
}

/** Its full name, with its parameters if it is generic. */
export function headOf(declaration: Declaration): string {
  const parameters = declaration.kind === "message" ? declaration.generic?.parameters : undefined;
  const names = parameters?.map(({ name }) => name).join(", ");
  return writtenName(declaration) + (names ? `<${names}>` : "");
}

/** An anonymous instance's name is written in no schema, so this gives its generic type's name. */
function writtenName(type: Declaration): string {
  return (type.kind !== "alias" && type.isAnonymous ? (type.origin ?? type) : type).fullName;
}

function rulesOf(declaration: Declaration): Rule[] {
  if (declaration.kind === "enum") return [];
  if (declaration.kind === "message") return declaration.rules;
  return aliasRulesOf({ type: declaration.target.type, alias: declaration });
}

function numberOf(what: string, { number, explicitNumber }: Numbered): string {
  return explicitNumber ? `${what} ${explicitNumber.value}` : `${what} ${number} (automatic)`;
}

/** The first statement of the part's declaration, without comments and the `$unknown` keys. */
function shapeOf(schema: Schema, part: Shaped, options: ScriptOptions): string {
  const lines = emitShape(schema, part, options)
    .split("\n")
    .filter((line) => !/^\s*(\/?\*|\$unknown\w*\?:|$)/.test(line));
  const [statement = ""] = lines.join("\n").split("\nexport ", 1);
  return statement.replace(/^export (declare )?/, "").replaceAll(BYTES, "Uint8Array");
}
