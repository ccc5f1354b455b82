// A field's form is its representation in JavaScript, with the code that reads and writes it.
// Tables, parsers and serializers all use forms, and never inspect a type's kind or an option for
// that themselves.

import type { Alias, Field, Message, TypeUse, ValueType } from "../model/model.ts";
import { optionOf } from "../model/options.ts";
import { itemOf } from "../model/queries.ts";
import { type Scalar, WireType } from "../model/scalars.ts";
import { convertedForm, convertedValue } from "./forms/converted.ts";
import { contentOf, groupForm, messageForm, nativeContentOf } from "./forms/messages.ts";
import { enumForm, scalarForm } from "./forms/scalars.ts";
import type { ValueForm } from "./forms/value-form.ts";
import type { Linker } from "./linker.ts";
import type { ScriptOptions } from "./script.ts";
import {
  aliasOf,
  type ConverterImport,
  converterOf,
  labelOf,
  nativeKindOf,
  takesValueOptions,
} from "./value-options.ts";

export interface FieldForm {
  readonly label: Field["label"];
  readonly item: ValueForm;
  /** Set for a map. */
  readonly map: MapForm | undefined;
  /** The wire tag of one value or map entry, outside a packed list. */
  readonly tag: number;
}

export interface MapForm {
  /** The key's form before any converter. */
  readonly key: ValueForm;
  readonly isObject: boolean;
  /** The converters to apply to the map after reading it, in order. */
  readonly converters: readonly MapConverter[];
}

export interface MapConverter {
  readonly isForKeys: boolean;
  expression(linker: Linker): string;
}

export function formOf(field: Field, options: ScriptOptions): FieldForm {
  const { type, number } = field;
  const item = valueFormOf(itemOf(field), field, options);
  const map = type.kind === "map" ? mapFormOf(type.key, field, options) : undefined;
  const tag = tagOf(number, map ? WireType.lengthDelimited : item.wireType);
  return { label: labelOf(field, options), item, map, tag };
}

export function tagOf(number: number, wireType: number): number {
  return number * 8 + wireType;
}

/** The TypeScript type of a scalar. A `field` may override the `int64` option. */
export function scriptTypeOf(
  type: Scalar,
  field: Field | undefined,
  options: ScriptOptions,
): Scalar["script"] {
  if (type.script !== "bigint") return type.script;
  const jstype = field && optionOf(field, "jstype");
  if (jstype === "JS_STRING") return "string";
  return jstype === "JS_NUMBER" ? "number" : (options.int64 ?? "bigint");
}

/** What `create` gives a field that has a default, no presence, or many values. */
export function initialOf(field: Field, options: ScriptOptions, linker: Linker): string {
  const { item, map } = formOf(field, options);
  if (field.default !== undefined && item.literal) return item.literal(field.default, linker);
  if (field.label === "implicit") return item.zero(linker);
  if (map === undefined) return "[]";
  return map.converters.reduce(
    (wire, { expression }) => convertedValue(expression(linker), wire),
    emptyMap(map),
  );
}

export function emptyMap({ isObject }: MapForm): string {
  return isObject ? "{}" : "new Map()";
}

export function mapToWire({ converters }: MapForm, value: string, linker: Linker): string {
  return converters.reduceRight(
    (outer, { expression }) => `$.toWire(${expression(linker)}, ${outer})`,
    value,
  );
}

export function mapFromWire({ converters }: MapForm, wire: string, linker: Linker): string {
  return converters.reduce(
    (inner, { expression }) => `$.fromWire(${expression(linker)}, ${inner})`,
    wire,
  );
}

function valueFormOf(use: TypeUse<ValueType>, field: Field, options: ScriptOptions): ValueForm {
  const wire = wireFormOf(use.type, field, options);
  return convertersOf(use, field, options).reduce(convertedForm, wire);
}

function wireFormOf(type: ValueType, field: Field, options: ScriptOptions): ValueForm {
  if (type.kind === "enum") return enumForm(type);
  if (type.kind === "scalar")
    return scalarForm(type, scriptTypeOf(type, field, options), field.isLenient);
  const native = takesValueOptions(field) ? nativeKindOf(type, options) : undefined;
  const [bare] = native === "wrapper" ? type.fields : [];
  const content = native
    ? nativeContentOf(type, native, bare && formOf(bare, options).item)
    : contentOf(type);
  return field.isDelimited ? groupForm(content) : messageForm(content);
}

function mapFormOf(key: TypeUse<Scalar>, field: Field, options: ScriptOptions): MapForm {
  const isObject = options.maps === "object";
  // An object's keys are strings, whatever a converter would make of them.
  const ofKeys = (isObject ? [] : convertersOf(key, field, options)).map((converter) => ({
    isForKeys: true,
    expression: (linker: Linker) => `$.keyConverter(${linker.referToConverter(converter)})`,
  }));
  const ofMap = convertersOf(field, field, options).map((converter) => ({
    isForKeys: false,
    expression: (linker: Linker) => linker.referToConverter(converter),
  }));
  return { key: wireFormOf(key.type, field, options), isObject, converters: [...ofKeys, ...ofMap] };
}

/** The converters of the message and of each alias that leads to it, the innermost first. */
function convertersOf(use: TypeUse, field: Field, options: ScriptOptions): ConverterImport[] {
  // A branch's body is merged into the `data`'s object, so there is no separate value to convert.
  if (!options.types || field.branch?.body || !takesValueOptions(field)) return [];
  const named: (Alias | Message)[] = [];
  for (let alias = aliasOf(use, field); alias; alias = alias.target.alias) named.push(alias);
  if (use.type.kind === "message") named.push(use.type);
  return named.reverse().flatMap((each) => converterOf(each, options) ?? []);
}
