// The TypeScript type of a field: in a value, and in the input of `from`.

import type { Alias, Enum, Field, MapType, Message, TypeUse } from "../../model/model.ts";
import type { Scalar } from "../../model/scalars.ts";
import { scriptTypeOf } from "../forms.ts";
import {
  aliasOf,
  type ConverterImport,
  converterOf,
  isWellKnownType,
  nativeKindOf,
  takesValueOptions,
} from "../value-options.ts";
import type { Context } from "./context.ts";

export const BYTES = "$.AnyBytes";

const PLAIN_TYPES = {
  jsonObject: "$.JsonObject",
  jsonValue: "$.JsonValue",
  jsonList: "$.JsonValue[]",
  fieldMask: "string[]",
};

/** Without the `undefined` of an optional field. */
export function valueTypeOf(field: Field, context: Context): string {
  return typeOf(field, field, context) + (isList(field) ? "[]" : "");
}

/** Likewise. */
export function inputTypeOf(field: Field, context: Context): string {
  const item = looseTypeOf(field, field, context);
  if (!isList(field)) return item;
  if (isNumeric(field, context)) return `$.NumbersInput<${item}>`;
  return item.includes(" ") ? `readonly (${item})[]` : `readonly ${item}[]`;
}

export function inputTypeOfMessage(message: Message, { linker }: Context): string {
  const name = linker.refer(message);
  // Another package may have been generated before codecs had `from`, and then has no `T$Input`.
  if (!linker.isPrinted(message.schema)) return `$.InputOf<typeof ${name}>`;
  return `${name}$Input${isWellKnownType(message, "Timestamp") ? " | globalThis.Date" : ""}`;
}

export function aliasedTypeOf(alias: Alias, context: Context): string {
  const converter = converterOf(alias, context.options);
  return converter ? context.convertedType(converter) : typeOf(alias.target, undefined, context);
}

export function enumTypeOf(type: Enum, { linker }: Context): string {
  if (!type.isTags || !type.parent) return linker.refer(type);
  const tags = `${linker.refer(type.parent)}["type"]`;
  return type.parent.union?.isOpen ? `$.Known<${tags}>` : tags;
}

function isList({ label, type }: Field): boolean {
  return label === "repeated" && type.kind !== "map";
}

function isNumeric(field: Field, context: Context): boolean {
  const { type } = field;
  if (findConverter(field, field, context)) return false;
  if (type.kind !== "scalar") return type.kind === "enum";
  return type.script === "number" || type.script === "bigint";
}

/** That of the first alias in the chain which has one, or else of the message at its end. */
function findConverter(
  use: TypeUse,
  field: Field | undefined,
  { options }: Context,
): ConverterImport | undefined {
  if (options.types === undefined || (field && !takesValueOptions(field))) return undefined;
  for (let alias = aliasOf(use, field); alias; alias = alias.target.alias) {
    const converter = converterOf(alias, options);
    if (converter) return converter;
  }
  return use.type.kind === "message" ? converterOf(use.type, options) : undefined;
}

/** Of one element, if the field is a list. An alias's target has no `field`. */
function typeOf(use: TypeUse, field: Field | undefined, context: Context): string {
  const { type } = use;
  const alias = aliasOf(use, field);
  const converter = findConverter(use, field, context);
  // Another package's declarations of an alias know nothing of this project's converters.
  if (alias && (!converter || alias.schema === context.schema)) return context.linker.refer(alias);
  if (converter) return context.convertedType(converter);
  if (type.kind === "scalar") return scalarTypeOf(type, field, context);
  if (type.kind === "enum") return enumTypeOf(type, context);
  if (type.kind === "message")
    return nativeTypeOf(type, field, context, valueTypeOf) ?? context.linker.refer(type);
  const item = typeOf(type.value, field, context);
  return context.options.maps === "object"
    ? `${context.global("Record")}<string, ${item}>`
    : `${context.global("Map")}<${typeOf(type.key, field, context)}, ${item}>`;
}

/** As `typeOf`, for the input. It looks through aliases, since they name only the strict type. */
function looseTypeOf(use: TypeUse, field: Field, context: Context): string {
  const { type } = use;
  const converter = findConverter(use, field, context);
  if (converter) return context.convertedType(converter);
  if (type.kind === "scalar") return looseScalarTypeOf(type, context);
  if (type.kind === "enum") return `${enumTypeOf(type, context)} | number`;
  if (type.kind === "map") return looseMapTypeOf(type, field, context);
  const native = nativeTypeOf(type, field, context, inputTypeOf);
  if (native) return isPlain(native) ? `$.ReadonlyValue<${native}>` : native;
  return inputTypeOfMessage(type, context);
}

function looseMapTypeOf({ key, value }: MapType, field: Field, context: Context): string {
  const keyType =
    context.options.maps === "object"
      ? looseScalarTypeOf(key.type, context)
      : looseTypeOf(key, field, context);
  return `$.MapInput<${keyType}, ${looseTypeOf(value, field, context)}>`;
}

function scalarTypeOf(type: Scalar, field: Field | undefined, { options }: Context): string {
  return type.script === "Uint8Array" ? BYTES : scriptTypeOf(type, field, options);
}

function looseScalarTypeOf(type: Scalar, context: Context): string {
  return type.script === "bigint" ? "$.Int64Input" : scalarTypeOf(type, undefined, context);
}

/** Undefined if the message stays one. */
function nativeTypeOf(
  message: Message,
  field: Field | undefined,
  context: Context,
  typeOfWrapped: (field: Field, context: Context) => string,
): string | undefined {
  const kind = nativeKindOf(message, context.options);
  if (kind === undefined || (field && !takesValueOptions(field))) return undefined;
  if (kind === "date") return context.global("Date");
  if (kind !== "wrapper") return PLAIN_TYPES[kind];
  const [wrapped] = message.fields;
  return wrapped && typeOfWrapped(wrapped, context);
}

function isPlain(type: string): boolean {
  return Object.values(PLAIN_TYPES).includes(type);
}
