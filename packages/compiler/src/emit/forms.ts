// How a field looks in JavaScript. The tables, the parsers, the serializers and the declarations
// all ask here, and none of them looks at a type's kind or at an option to find that out.

import { memoize } from "../model/memoize.ts";
import type { Default, Enum, Field, Message, ValueType } from "../model/model.ts";
import { optionOf } from "../model/options.ts";
import { itemOf } from "../model/queries.ts";
import { type Scalar, WireType } from "../model/scalars.ts";
import type { Linker } from "./linker.ts";
import { quote, type ScriptOptions } from "./script.ts";

/**
 * One value: a field's, a list's element, or a map's key or value. Its methods give expressions.
 * Those for reading use a parser's variables, and move `position` past the value. Those for writing
 * use a serializer's, and give the new position.
 */
export interface ValueForm {
  readonly wireType: number;
  /** Its type as a table names it. */
  table(linker: Linker): string;
  /** What it is where a field without presence, or a map entry, leaves it out. */
  zero(linker: Linker): string;
  /** For a closed enum, undefined if that lacks the number. */
  read(linker: Linker): string;
  readPacked?(linker: Linker): string;
  /** A function `(position, tag, value, depth)`. */
  writer(linker: Linker): string;
  write(tag: number, value: string, linker: Linker): string;
  writePacked?(tag: number, list: string, linker: Linker): string;
  /** The condition under which a field without presence is written. A wrong value meets it too. */
  isNotZero?(value: string, linker: Linker): string;
  /** Set for a scalar. */
  readonly script?: Scalar["script"];
  readonly isMessage?: boolean;
  readonly isClosedEnum?: boolean;
}

export interface FieldForm {
  readonly item: ValueForm;
  /** Set for a map. */
  readonly key: ValueForm | undefined;
  /** How one value or map entry starts, outside a packed list. */
  readonly tag: number;
}

export function formOf(field: Field, options: ScriptOptions): FieldForm {
  const { type, number } = field;
  const item = valueFormOf(itemOf(field).type, field, options);
  const key = type.kind === "map" ? valueFormOf(type.key.type, field, options) : undefined;
  return { item, key, tag: tagOf(number, key ? WireType.lengthDelimited : item.wireType) };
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
  const { item, key } = formOf(field, options);
  if (field.default !== undefined) return literal(field.default, item.script ?? "string");
  if (field.label === "implicit") return item.zero(linker);
  return key ? "new Map()" : "[]";
}

function valueFormOf(type: ValueType, field: Field, options: ScriptOptions): ValueForm {
  if (type.kind === "enum") return enumForm(type);
  if (type.kind === "message") return field.isDelimited ? groupForm(type) : messageForm(type);
  const name = type.name === "string" && field.isLenient ? "lenientString" : type.name;
  const script = scriptTypeOf(type, field, options);
  const forms = scalarForms(type);
  const form = forms.get(name + script) ?? scalarForm(type, name, script);
  forms.set(name + script, form);
  return form;
}

const scalarForms = memoize((_type: Scalar) => new Map<string, ValueForm>());

/** The bytes of a value with a length, which the parser has read into `number`. */
export const DELIMITED = "bytes, position, position += number";

const SHORT_VARINTS: Record<string, string> = {
  int32: "number",
  uint32: "number >>> 0",
  sint32: "(number >>> 1) ^ -(number & 1)",
  bool: "(number | high) !== 0",
};

const ARGUMENTS: Record<number, string> = {
  [WireType.varint]: "number, high",
  [WireType.fixed32]: "bytes, position += 4",
  [WireType.fixed64]: "bytes, position += 8",
  [WireType.lengthDelimited]: DELIMITED,
};

const ZEROS = { number: 0, bigint: 0n, boolean: false, string: "", Uint8Array: new Uint8Array() };

function scalarForm(type: Scalar, tableName: string, script: Scalar["script"]): ValueForm {
  const { wireType } = type;
  const isConverted = script !== type.script;
  // A 64-bit integer has helpers of its own as a number, and goes through a bigint as a string.
  const viaBigint = isConverted && script === "string";
  const suffix = (isConverted && !viaBigint ? "Safe" : "") + capitalized(type.name);
  const read = SHORT_VARINTS[type.name] ?? `$.get${suffix}(${ARGUMENTS[wireType]})`;
  const zero = literal(ZEROS[type.script], script);
  const write = (tag: number | string, value: string): string =>
    `$.put${suffix}(position, ${tag}, ${viaBigint ? `$.bigintOf(${value})` : value})`;
  return {
    wireType,
    script,
    table: () => (isConverted ? `$.as${capitalized(script)}($.${tableName})` : `$.${tableName}`),
    zero: () => zero,
    read: () => (viaBigint ? `String(${read})` : read),
    writer: () =>
      viaBigint ? `(position, tag, item) => ${write("tag", "item")}` : `$.put${suffix}`,
    write,
    isNotZero(value) {
      if (type.name === "bytes") return `!$.isEmptyBytes(${value})`;
      // -0 has a bit set, and so is written.
      const isFloating = type.script === "number" && !type.range;
      return isFloating ? `!Object.is(${value}, 0)` : `(${value}) !== ${zero}`;
    },
    ...(wireType !== WireType.lengthDelimited && {
      readPacked: () => `$.unpack${suffix}(${DELIMITED})${viaBigint ? ".map(String)" : ""}`,
      writePacked: (tag, list) =>
        `$.pack${suffix}(position, ${tag}, ${viaBigint ? `$.listOf(${list}).map($.bigintOf)` : list})`,
    }),
  };
}

const enumForm = memoize((type: Enum): ValueForm => {
  const { isOpen, values } = type;
  const isAscending = values.every(({ number }, at) => number > (values[at - 1]?.number ?? -1));
  const names = (linker: Linker): string => linker.refer(type, "$names");
  const toNumber = (linker: Linker): string => linker.refer(type, "$toNumber");
  const write = (tag: number | string, value: string, linker: Linker): string =>
    `$.putInt32(position, ${tag}, ${toNumber(linker)}(${value}))`;
  return {
    wireType: WireType.varint,
    isClosedEnum: !isOpen,
    table: (linker) =>
      `$.${isOpen ? "open" : "closed"}Enum(${names(linker)}${isAscending ? "" : `, ${linker.refer(type, "$numbers")}`})`,
    zero: () => quote(`${values[0]?.name}`),
    read: (linker) => `${names(linker)}[number]${isOpen ? " ?? number" : ""}`,
    readPacked: (linker) => `$.unpackEnum(${DELIMITED}, ${names(linker)}, ${isOpen})`,
    writer: (linker) => `(position, tag, item) => ${write("tag", "item", linker)}`,
    write,
    writePacked: (tag, list, linker) =>
      `$.packEnum(position, ${tag}, ${list}, ${toNumber(linker)})`,
    isNotZero: (value, linker) => `${toNumber(linker)}(${value}) !== 0`,
  };
});

const messageForm = memoize((type: Message): ValueForm => {
  const writer = (linker: Linker): string => linker.refer(type, "$serialize");
  return {
    wireType: WireType.lengthDelimited,
    isMessage: true,
    table: (linker) => linker.refer(type, "$table"),
    zero: (linker) => `${linker.refer(type, "$parse")}(bytes, 0, 0, depth)`,
    read: (linker) => `${linker.refer(type, "$parse")}(${DELIMITED}, depth)`,
    writer,
    write: (tag, value, linker) => `${writer(linker)}(position, ${tag}, ${value}, depth)`,
  };
});

function groupForm(type: Message): ValueForm {
  const message = messageForm(type);
  const content =
    "bytes, position, $.groupEnd(bytes, position, tag, depth), (position = $.cursor.position, depth)";
  return {
    ...message,
    wireType: WireType.startGroup,
    table: (linker) => `$.group(${message.table(linker)})`,
    read: (linker) => `${linker.refer(type, "$parse")}(${content})`,
    write: (tag, value, linker) =>
      `$.putGroup(position, ${tag}, ${value}, depth, ${message.writer(linker)})`,
  };
}

function literal(value: Default, script: Scalar["script"]): string {
  if (value instanceof Uint8Array && script === "string")
    return quote(new TextDecoder("utf-8", { ignoreBOM: true }).decode(value));
  if (value instanceof Uint8Array)
    return `new Uint8Array(${value.length > 0 ? `[${value.join(", ")}]` : ""})`;
  if (typeof value === "object") return quote(value.name);
  if (script === "string") return quote(`${value}`);
  if (script === "bigint") return `${value}n`;
  return Object.is(value, -0) ? "-0" : `${value}`;
}

function capitalized(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
