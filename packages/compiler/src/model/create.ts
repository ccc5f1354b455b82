// Makes the parts of the model in their empty state.

import type { Span } from "../source.ts";
import { memoize } from "./memoize.ts";
import {
  type Declared,
  type Doc,
  Edition,
  type Enum,
  type Extension,
  type Field,
  type MapType,
  type Message,
  type Numbered,
  type Schema,
  type TypeUse,
} from "./model.ts";
import { mapEntryName } from "./spelling.ts";

type Name = Span & { readonly text: string };

export function scopeName(schema: Schema, parent: Pick<Declared, "fullName"> | undefined): string {
  return parent?.fullName ?? schema.package.join(".");
}

export function qualify(scope: string, name: string): string {
  return scope === "" ? name : `${scope}.${name}`;
}

export function identify(
  schema: Schema,
  parent: Message | undefined,
  { text, start, end }: Name,
  doc: Doc,
): Declared {
  const fullName = qualify(scopeName(schema, parent), text);
  const span = { start, end };
  return { schema, parent, name: text, fullName, protoName: text, scriptName: "", doc, span };
}

export function numbered(
  { text, start, end }: Name,
  explicitNumber: Numbered["explicitNumber"],
  doc: Doc,
): Numbered {
  const span = { start, end };
  return { name: text, protoName: text, span, doc, number: 0, explicitNumber, options: [] };
}

/** Every field has the same properties in the same order, which keeps V8's look-ups of them fast. */
export function createField(
  { name, span, doc, explicitNumber, options }: Numbered,
  { type, alias, pending }: TypeUse,
  label: Field["label"],
  more: Partial<Field> = {},
): Field {
  return {
    name,
    protoName: name,
    span,
    doc,
    number: more.number ?? 0,
    explicitNumber,
    options,
    type,
    alias,
    pending,
    label,
    owner: more.owner,
    oneof: more.oneof,
    branch: more.branch,
    property: more.property ?? "",
    default: undefined,
    jsonName: undefined,
    isPacked: false,
    isDelimited: more.isDelimited ?? false,
    isLenient: false,
    isProto3Optional: more.isProto3Optional ?? false,
    extension: undefined,
    origin: more.origin,
  };
}

export function createMessage(identity: Declared, visibility?: Message["visibility"]): Message {
  return {
    ...identity,
    kind: "message",
    visibility,
    isExported: true,
    isMessageSet: false,
    fields: [],
    oneofs: [],
    extensions: [],
    checks: [],
    rules: [],
    reserved: [],
    reservedNames: new Map(),
    options: [],
    protoParent: identity.parent,
    protoNested: [],
    encodeName: "",
    decodeName: "",
    schemaName: "",
    jsonCodecName: "",
  };
}

export function createEnum(identity: Declared, visibility?: Enum["visibility"]): Enum {
  return {
    ...identity,
    kind: "enum",
    visibility,
    isExported: true,
    isTags: false,
    isOpen: identity.schema.edition !== Edition.proto2,
    allowsAlias: false,
    numbersName: "",
    namesName: "",
    values: [],
    reserved: [],
    reservedNames: new Map(),
    options: [],
    protoParent: identity.parent,
  };
}

/** The message that protobuf synthesizes for the entries of a map field of `parent`. */
export function entryOf(parent: Message, field: Field & { type: MapType }): Message {
  const entries = entriesOf(parent);
  let entry = entries.get(field);
  if (entry === undefined) {
    const name = { ...field.span, text: mapEntryName(field.protoName) };
    entry = createMessage(identify(parent.schema, parent, name, []));
    const part = (text: string, number: number, use: TypeUse): Field =>
      createField(numbered({ ...field.span, text }, undefined, []), use, "optional", {
        number,
        property: text,
      });
    entry.fields.push(part("key", 1, field.type.key), part("value", 2, field.type.value));
    entries.set(field, entry);
  }
  return entry;
}

const entriesOf = memoize((_parent: Message) => new Map<Field, Message>());

/**
 * A synthetic message whose only field, `value`, is the extension. For a MessageSet it is one item,
 * with the value in field 3.
 */
export function holderOf(extension: Extension): Message {
  const { field, extendee } = extension;
  const holder = createMessage({ ...extension, protoName: field.protoName });
  const number = extendee.isMessageSet ? 3 : field.number;
  const isDelimited = field.isDelimited === true && !extendee.isMessageSet;
  holder.fields.push({ ...field, number, isDelimited, property: "value" });
  return holder;
}
