// The TypeScript type of a field: in a value, and in the input of `from`.

import type {
  Alias,
  Application,
  Enum,
  Field,
  MapType,
  Message,
  Parameter,
  TypeUse,
} from "../../model/model.ts";
import { optionOf } from "../../model/options.ts";
import { genericAround } from "../../model/queries.ts";
import { SCALARS, type Scalar } from "../../model/scalars.ts";
import { isReservedTypeName, isReservedWord, takeFreeName } from "../../naming/script-names.ts";
import { scriptTypeOf } from "../forms.ts";
import type { Linker } from "../linker.ts";
import {
  aliasOf,
  type ConverterImport,
  converterOf,
  isWellKnownType,
  nativeKindOf,
  takesValueOptions,
} from "../value-options.ts";
import type { Context } from "./context.ts";
import { argumentsOf, takesParameters } from "./generics.ts";

export const BYTES = "$.AnyBytes";

/** A longer instance gets a private name, since nested arguments can grow exponentially. */
const MAX_SPELLING_LENGTH = 200;

const PLAIN_TYPES = {
  jsonObject: "$.JsonObject",
  jsonValue: "$.JsonValue",
  jsonList: "$.JsonValue[]",
  fieldMask: "string[]",
};

/** The field's type in a value, without the `undefined` of an optional field. */
export function valueTypeOf(field: Field, context: Context): string {
  return typeOf(field, field, context) + (isList(field) ? "[]" : "");
}

/** The field's type in the input of `from`, without the `undefined` of an optional field. */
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
  if (!type.isTags || !type.parent) return nameOfEnum(type, linker);
  // The tags of all instances are the same.
  const data = type.parent.origin ?? type.parent;
  const tags = `${applied(
    linker.refer(data),
    parametersOf(data).map(() => "unknown"),
  )}["type"]`;
  return data.union?.isOpen ? `$.Known<${tags}>` : tags;
}

export function nameOfEnum(type: Enum, linker: Linker): string {
  return linker.refer((type.isAnonymous && type.origin) || type);
}

/** The type of an instance or of a message nested in one, such as `Page<User>`. */
export function instanceTypeOf(copy: Message, context: Context): string {
  const types = argumentsOf(copy).map((use) => typeOf(use, undefined, context));
  return applied(context.linker.refer(copy.origin ?? copy), types);
}

/** The message's parameter list, such as `<T, E>`. Empty if it takes none. */
export function parameterListOf(message: Message, context: Context): string {
  return takesParameters(message) ? applied("", parameterNamesAround(message, context)) : "";
}

function applied(name: string, types: string[]): string {
  return types.length === 0 ? name : `${name}<${types.join(", ")}>`;
}

function parametersOf(message: Message): readonly Parameter[] {
  return (takesParameters(message) && genericAround(message)?.generic?.parameters) || [];
}

/**
 * The TypeScript names of the enclosing generic type's parameters. One gets a `$` if it is a
 * keyword, or would hide a type that a field uses.
 */
function parameterNamesAround(message: Message | undefined, context: Context): string[] {
  const outer = genericAround(message);
  if (outer?.generic === undefined) return [];
  const known = context.parameterNames.get(outer);
  if (known) return known;
  const { parameters, nested } = outer.generic;
  // Spell the fields once with empty parameter names, to collect the other names that they use.
  context.parameterNames.set(
    outer,
    parameters.map(() => ""),
  );
  const used = new Set(
    [outer, ...nested]
      .flatMap((type) => (type.kind === "message" ? type.fields : []))
      .flatMap((field) => valueTypeOf(field, context).match(/[\w$]+/g) ?? []),
  );
  const isKeyword = (name: string): boolean => isReservedWord(name) || isReservedTypeName(name);
  const names = parameters.map(({ name }) => takeFreeName(name, used, isKeyword));
  context.parameterNames.set(outer, names);
  return names;
}

function messageTypeOf(message: Message, context: Context): string {
  const { linker, spellings } = context;
  if (!message.isAnonymous) return linker.refer(message) + parameterListOf(message, context);
  let spelling = spellings.get(message);
  if (spelling !== undefined) return spelling;
  if (!context.isWrittenOut(message)) spelling = instanceTypeOf(message, context);
  if (spelling === undefined || spelling.length > MAX_SPELLING_LENGTH) {
    spelling = linker.refer(message);
    context.undeclared.push(message);
  }
  spellings.set(message, spelling);
  return spelling;
}

/**
 * The type of a parameter or of an applied generic type, in a generic type's field or an alias of a
 * map.
 */
function pendingTypeOf(
  pending: Parameter | Application,
  field: Field | undefined,
  context: Context,
): string {
  if (pending.kind === "application") {
    const types = pending.arguments.map((use) => typeOf(use, field, context));
    return applied(context.linker.refer(pending.generic), types);
  }
  // With `jstype`, every argument has to be a 64-bit integer.
  if (field && optionOf(field, "jstype"))
    return scalarTypeOf(SCALARS.get("int64") as Scalar, field, context);
  return `${parameterNamesAround(field?.owner, context)[pending.index]}`;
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

/**
 * The converter of the first alias in the chain that has one, or else of the message at its end.
 */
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

/**
 * The type of a value, or of one element if the field is a list. `field` is undefined for an
 * alias's target.
 */
function typeOf(use: TypeUse, field: Field | undefined, context: Context): string {
  const { type } = use;
  const alias = aliasOf(use, field);
  const converter = findConverter(use, field, context);
  // Another package's declarations of an alias know nothing of this project's converters.
  if (alias && (!converter || alias.schema === context.schema)) return context.linker.refer(alias);
  if (converter) return context.convertedType(converter);
  if (use.pending) return pendingTypeOf(use.pending, field, context);
  if (type.kind === "scalar") return scalarTypeOf(type, field, context);
  if (type.kind === "enum") return enumTypeOf(type, context);
  if (type.kind === "message")
    return nativeTypeOf(type, field, context, valueTypeOf) ?? messageTypeOf(type, context);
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

/** The message's type under `wellKnown: "native"`. Undefined if it stays a message. */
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
