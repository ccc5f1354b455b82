// What a module generates for `TJson`, made from descriptors. So `reflect` shares the code for JSON,
// also with modules that have no `TJson` and with types that only protobuf-es has described.

import {
  type DescEnum,
  type DescExtension,
  type DescField,
  type DescMessage,
  ScalarType,
} from "@bufbuild/protobuf";
import { FeatureSet_FieldPresence, isWrapperDesc } from "@bufbuild/protobuf/wkt";
import type { Numbers } from "../enum-tables.ts";
import { anyForm } from "../json/any.ts";
import { jsonExtensions } from "../json/extensions.ts";
import { fieldsOf } from "../json/fields.ts";
import type { Form, JsonExtension, JsonInfo, Resolver } from "../json/info.ts";
import * as forms from "../json/well-known.ts";
import { closedEnum, openEnum } from "../tables/enums.ts";
import { implicit, optional, required } from "../tables/fields.ts";
import { expanded, packed, repeated } from "../tables/lists.ts";
import { map } from "../tables/maps.ts";
import { type Choice, group, type Member, message } from "../tables/messages.ts";
import { oneof } from "../tables/oneofs.ts";
import * as scalars from "../tables/scalars.ts";
import type { MessageType, ValueType } from "../tables/value-type.ts";
import { LENGTH_DELIMITED } from "../wire.ts";
import { checksUtf8 } from "./descriptors.ts";
import { isMessageSet, type Types } from "./registry.ts";

type AnyField = DescField | DescExtension;

const FORMS: Record<string, Form | undefined> = {
  "google.protobuf.Any": anyForm,
  "google.protobuf.Duration": forms.durationForm,
  "google.protobuf.FieldMask": forms.fieldMaskForm,
  "google.protobuf.ListValue": forms.listValueForm,
  "google.protobuf.Struct": forms.structForm,
  "google.protobuf.Timestamp": forms.timestampForm,
  "google.protobuf.Value": forms.valueForm,
};

const SCALARS: Record<ScalarType, ValueType> = {
  [ScalarType.BOOL]: scalars.bool,
  [ScalarType.BYTES]: scalars.bytes,
  [ScalarType.DOUBLE]: scalars.double,
  [ScalarType.FIXED32]: scalars.fixed32,
  [ScalarType.FIXED64]: scalars.fixed64,
  [ScalarType.FLOAT]: scalars.float,
  [ScalarType.INT32]: scalars.int32,
  [ScalarType.INT64]: scalars.int64,
  [ScalarType.SFIXED32]: scalars.sfixed32,
  [ScalarType.SFIXED64]: scalars.sfixed64,
  [ScalarType.SINT32]: scalars.sint32,
  [ScalarType.SINT64]: scalars.sint64,
  [ScalarType.STRING]: scalars.string,
  [ScalarType.UINT32]: scalars.uint32,
  [ScalarType.UINT64]: scalars.uint64,
};

const infos = /* @__PURE__ */ new WeakMap<object, JsonInfo>();

/**
 * The type's own `table` knows what a descriptor does not: the value's properties, and which
 * messages are a `data`. A well-known type's table is not used, since it may be for the native
 * form, which has other fields.
 */
export function jsonInfoOf(type: DescMessage, table?: ValueType): JsonInfo {
  const { typeName, fields } = type;
  const own = formOf(type) ? undefined : table;
  const key = own?.rows ?? type;
  const types = (): Record<number, JsonInfo | Numbers | null> => {
    const inner = own ? fieldsOf({ table: own }) : [];
    const tables = new Map(inner.map((field) => [field.number, field.type]));
    return Object.fromEntries(
      fields.map((field) => [field.number, heldBy(field, tables.get(field.number))]),
    );
  };
  const info = infos.get(key) ?? {
    table: own ?? message(() => rowsOf(type)),
    types,
    names: Object.fromEntries(
      fields.map(({ number, name, jsonName }) => [number, [name, jsonName]]),
    ),
    form: formOf(type),
    extensions: jsonExtensions(typeName, isMessageSet(type)),
  };
  infos.set(key, info);
  return info;
}

function rowsOf({ members }: DescMessage): Member[] {
  const choiceOf = (field: DescField): Choice => [field.number, field.localName, typeOf(field)];
  return members.map((member) =>
    member.kind === "field"
      ? rowOf(member, member.number, member.localName)
      : oneof(member.localName, member.fields.map(choiceOf)),
  );
}

export function resolverOf(registry: Types): Resolver {
  return {
    message(typeName) {
      const type = registry.getMessage(typeName);
      return type && jsonInfoOf(type);
    },
    extension(extendee, wanted) {
      // A registry finds an extension by the name of its extendee alone.
      const found =
        typeof wanted === "string"
          ? registry.getExtension(wanted)
          : registry.getExtensionFor({ typeName: extendee } as DescMessage, wanted);
      return found?.extendee.typeName === extendee ? extensionOf(found) : undefined;
    },
  };
}

function extensionOf(extension: DescExtension): JsonExtension {
  const { typeName, extendee, proto } = extension;
  const isItem = isMessageSet(extendee);
  const number = isItem ? 3 : proto.number;
  const $json = infos.get(proto) ?? {
    table: message(() => [rowOf(extension, number, "value")]),
    types: () => ({ [number]: heldBy(extension) }),
  };
  infos.set(proto, $json);
  return { typeName, extendee, number: proto.number, isItem, $json };
}

function formOf(type: DescMessage): Form | undefined {
  if (!type.typeName.startsWith("google.protobuf.")) return undefined;
  if (!isWrapperDesc(type)) return FORMS[type.typeName];
  const zero = typeOf(type.fields[0]).zero?.();
  return forms.wrapperForm(typeof zero === "bigint" || typeof zero === "object" ? `${zero}` : zero);
}

function heldBy(field: AnyField, table?: ValueType): JsonInfo | Numbers | null {
  if (field.message) return jsonInfoOf(field.message, table);
  return field.enum?.typeName === "google.protobuf.NullValue" ? null : numbersOf(field.enum);
}

function numbersOf(type: DescEnum | undefined): Numbers {
  const entries = type?.values.map(({ name, number }) => [name, number]) ?? [];
  return Object.setPrototypeOf(Object.fromEntries(entries), null);
}

function rowOf(field: AnyField, number: number, property: string): Member {
  const type = typeOf(field);
  if (field.fieldKind === "map") return map(number, property, scalarOf(field.mapKey, field), type);
  if (field.fieldKind === "list") {
    const isNumeric = !field.message && type.wireType !== LENGTH_DELIMITED;
    return (field.packed ? packed : isNumeric ? expanded : repeated)(number, property, type);
  }
  if (field.presence === FeatureSet_FieldPresence.IMPLICIT) return implicit(number, property, type);
  const isRequired = field.presence === FeatureSet_FieldPresence.LEGACY_REQUIRED;
  return (isRequired ? required : optional)(number, property, type);
}

function typeOf(field: AnyField): ValueType {
  if (field.enum) return (field.enum.open ? openEnum : closedEnum)({}, numbersOf(field.enum));
  if (!field.message) return scalarOf(field.scalar as ScalarType, field);
  const table = jsonInfoOf(field.message).table as MessageType;
  const isItem = field.kind === "extension" && isMessageSet(field.extendee);
  return "delimitedEncoding" in field && field.delimitedEncoding && !isItem ? group(table) : table;
}

function scalarOf(scalar: ScalarType, field: AnyField): ValueType {
  if (scalar === ScalarType.STRING && !checksUtf8(field)) return scalars.lenientString;
  return SCALARS[scalar];
}
