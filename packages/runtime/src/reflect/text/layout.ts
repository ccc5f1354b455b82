// What text format needs to know of a descriptor. A map is a repeated message here, as it is on the
// wire and in text.

import {
  type DescExtension,
  type DescField,
  type DescMessage,
  type DescOneof,
  ScalarType,
} from "@bufbuild/protobuf";
import { FeatureSet_FieldPresence } from "@bufbuild/protobuf/wkt";
import { checksUtf8 } from "../descriptors.ts";
import { isMessageSet } from "../registry.ts";
import { enumOf, type Scalar, scalarOf } from "./scalars.ts";

export interface Field {
  /** As it is printed, so an extension's is in brackets. */
  readonly name: string;
  readonly number: number;
  /** A field has this or `layout`. An enum counts as a scalar. */
  readonly scalar?: Scalar;
  /** A function, since a message may contain itself. */
  readonly layout?: () => Layout;
  readonly label: "optional" | "implicit" | "required" | "repeated" | "map";
  /** Set unless the field is one tag and one value. An item is an extension of a MessageSet. */
  readonly encoding?: "packed" | "group" | "item" | undefined;
  readonly oneof?: DescOneof | undefined;
  readonly isExtension?: boolean;
}

export interface Layout {
  /** A map's entry has none. */
  readonly type?: DescMessage;
  /** In the order of their declaration. */
  readonly fields: readonly Field[];
  readonly byNumber: ReadonlyMap<number, Field>;
  readonly byName: ReadonlyMap<string, Field>;
  /** Set only for `google.protobuf.Any`. */
  readonly any?: { readonly url: Field; readonly value: Field } | undefined;
}

const layouts = /* @__PURE__ */ new WeakMap<DescMessage, Layout>();
const extensions = /* @__PURE__ */ new WeakMap<DescExtension, Field>();

export function layoutOf(type: DescMessage): Layout {
  const known = layouts.get(type);
  if (known) return known;
  const fields = type.fields.map(fieldOf);
  const { byNumber, byName } = indexesOf(fields);
  // A group is read by its field's name too.
  for (const [at, { name }] of type.fields.entries()) byName.set(name, fields[at]);
  const any = isAny(type) ? { url: fields[0], value: fields[1] } : undefined;
  const layout = { type, fields, byNumber, byName, any };
  layouts.set(type, layout);
  return layout;
}

export function extensionOf(extension: DescExtension): Field {
  const field = extensions.get(extension) ?? fieldOf(extension);
  extensions.set(extension, field);
  return field;
}

function indexesOf(fields: Field[]): { byNumber: Map<number, Field>; byName: Map<string, Field> } {
  return {
    byNumber: new Map(fields.map((field) => [field.number, field])),
    byName: new Map(fields.map((field) => [field.name, field])),
  };
}

/** The fields are checked too, since a schema may declare its own message under that name. */
function isAny({ typeName, fields: [url, value] }: DescMessage): boolean {
  return (
    typeName === "google.protobuf.Any" &&
    url?.scalar === ScalarType.STRING &&
    value?.scalar === ScalarType.BYTES
  );
}

function fieldOf(field: DescField | DescExtension): Field {
  const { number, oneof } = field;
  if (field.fieldKind === "map") {
    const key = scalarOf(field.mapKey, checksUtf8(field));
    const fields: Field[] = [
      { name: "key", number: 1, label: "optional", scalar: key },
      { name: "value", number: 2, label: "optional", ...contentOf(field) },
    ];
    const entry = { fields, ...indexesOf(fields) };
    return { name: field.name, number, label: "map", layout: () => entry };
  }
  return {
    name: nameOf(field),
    number,
    label: labelOf(field),
    encoding: encodingOf(field),
    oneof,
    isExtension: field.kind === "extension",
    ...contentOf(field),
  };
}

function contentOf(field: DescField | DescExtension): Pick<Field, "scalar" | "layout"> {
  const { message } = field;
  if (message) return { layout: () => layoutOf(message) };
  if (field.enum) return { scalar: enumOf(field.enum) };
  return { scalar: scalarOf(field.scalar as ScalarType, checksUtf8(field)) };
}

/** A field that looks like a proto2 group is printed under the name of its type. */
function nameOf(field: DescField | DescExtension): string {
  if (field.kind === "extension") return `[${field.typeName}]`;
  const { name, message, parent } = field;
  const isGroupLike =
    encodingOf(field) === "group" &&
    message?.name.toLowerCase() === name &&
    message.parent === parent;
  return isGroupLike ? message.name : name;
}

function labelOf({ fieldKind, presence }: DescField | DescExtension): Field["label"] {
  if (fieldKind === "list") return "repeated";
  if (presence === FeatureSet_FieldPresence.IMPLICIT) return "implicit";
  return presence === FeatureSet_FieldPresence.LEGACY_REQUIRED ? "required" : "optional";
}

function encodingOf(field: DescField | DescExtension): Field["encoding"] {
  if (field.kind === "extension" && field.message && isMessageSet(field.extendee)) return "item";
  if (field.message && field.delimitedEncoding) return "group";
  return field.fieldKind === "list" && field.packed ? "packed" : undefined;
}
