import { emitShape, type Shaped } from "../emit/dts/declarations.ts";
import { BYTES } from "../emit/dts/field-types.ts";
import { scriptTypeOf } from "../emit/forms.ts";
import { quote, type ScriptOptions } from "../emit/script.ts";
import { assignScriptNames } from "../lower/script-names.ts";
import { memoize } from "../model/memoize.ts";
import type { Declaration, Doc, Numbered, Schema } from "../model/model.ts";
import { canonicalValue, dependenciesOf, isOneof } from "../model/queries.ts";
import type { Target } from "./references.ts";

export interface Description {
  /** What it is, with its numbers. */
  readonly title: string;
  readonly doc: Doc;
  /** Its TypeScript form, if it has one. */
  readonly shape?: string | undefined;
}

/** The compiler names nothing in a file that imports a broken one. Naming twice changes nothing. */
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
    case "value": {
      const { type, value } = subject;
      const title = `${type.fullName}.${value.name}: ${numberOf("value", value)}`;
      return { title, doc: value.doc, shape: quote(canonicalValue(type, value).name) };
    }
    case "branch": {
      const { name, tag, payload, doc } = subject.branch;
      const numbers = [numberOf("tag", tag), ...(payload ? [numberOf("field", payload)] : [])];
      const title = `branch ${subject.data.fullName}.${name}: ${numbers.join(", ")}`;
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
      const title = `${keywordOf(subject)} ${subject.fullName}`;
      return { title, doc: subject.doc, shape: shape(subject) };
    }
  }
}

export function keywordOf(declaration: Declaration): "message" | "data" | "enum" | "alias" {
  return declaration.kind === "message" && declaration.union ? "data" : declaration.kind;
}

function numberOf(what: string, { number, explicitNumber }: Numbered): string {
  return explicitNumber ? `${what} ${explicitNumber.value}` : `${what} ${number} (automatic)`;
}

/** The first statement alone, and without the comments and the keys that every type has. */
function shapeOf(schema: Schema, part: Shaped, options: ScriptOptions): string {
  const lines = emitShape(schema, part, options)
    .split("\n")
    .filter((line) => !/^\s*(\/?\*|\$unknown\w*\?:|$)/.test(line));
  const [statement = ""] = lines.join("\n").split("\nexport ", 1);
  return statement.replace(/^export (declare )?/, "").replaceAll(BYTES, "Uint8Array");
}
