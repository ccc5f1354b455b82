// The forms of scalars and enums.

import { memoize } from "../../model/memoize.ts";
import type { Default, Enum, EnumValue } from "../../model/model.ts";
import { canonicalValue } from "../../model/queries.ts";
import { type Scalar, WireType } from "../../model/scalars.ts";
import type { Linker } from "../linker.ts";
import { hasOwnJsonNames, isNullValue } from "../proto-json.ts";
import { quote } from "../script.ts";
import { DELIMITED, type ValueForm } from "./value-form.ts";

/** `isLenient` lets a string have invalid UTF-8. */
export function scalarForm(type: Scalar, script: Scalar["script"], isLenient?: boolean): ValueForm {
  const name = type.name === "string" && isLenient ? "lenientString" : type.name;
  const forms = scalarForms(type);
  const form = forms.get(name + script) ?? createScalarForm(type, name, script);
  forms.set(name + script, form);
  return form;
}

const scalarForms = memoize((_type: Scalar) => new Map<string, ValueForm>());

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

function createScalarForm(type: Scalar, tableName: string, script: Scalar["script"]): ValueForm {
  const { wireType } = type;
  const isConverted = script !== type.script;
  // A 64-bit integer has its own runtime helpers when represented as a number. As a string it goes
  // through a bigint.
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
    literal: (value) => literal(value, script),
    read: () => (viaBigint ? `String(${read})` : read),
    ...jsonOf(type, script),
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

function jsonOf(type: Scalar, script: Scalar["script"]): Pick<ValueForm, "toJson" | "fromJson"> {
  const integer = type.range?.[0] === 0n ? "Uint" : "Int";
  if (type.script === "bigint") {
    const [print, parse] = [`$.toJson${integer}64`, `$.fromJson${integer}64`];
    if (script === "bigint")
      return { toJson: (value) => `${print}(${value})`, fromJson: (json) => `${parse}(${json})` };
    const [toBigint, ofBigint] =
      script === "number" ? ["$.bigintOfNumber", "$.numberOfBigint"] : ["$.bigintOf", "String"];
    return {
      toJson: (value) => `${print}(${toBigint}(${value}))`,
      fromJson: (json) => `${ofBigint}(${parse}(${json}))`,
    };
  }
  const name = type.range ? `${integer}32` : capitalized(type.name);
  if (type.range || type.name === "bool" || type.name === "string") {
    const check = (input: string): string => `$.json${name}(${input})`;
    return { toJson: check, fromJson: check };
  }
  return {
    toJson: (value) => `$.toJson${name}(${value}${type.name === "bytes" ? "" : ", depth, pass"})`,
    fromJson: (json) => `$.fromJson${name}(${json})`,
  };
}

function jsonOfEnum(type: Enum): Pick<ValueForm, "toJson" | "fromJson"> {
  if (isNullValue(type)) {
    const name = quote(`${type.values[0]?.name}`);
    return {
      toJson: (value) => `$.jsonNull(${value}, ${name}, null)`,
      fromJson: (json) => `$.jsonNull(${json}, null, ${name})`,
    };
  }
  const [names, numbers] = hasOwnJsonNames(type)
    ? ["$jsonNames", "$jsonNumbers"]
    : ["$names", "$numbers"];
  return {
    toJson: (value, linker) =>
      `$.toJsonEnum(${linker.refer(type, "$toNumber")}(${value}), ${linker.refer(type, names)}, pass)`,
    fromJson: (json, linker) =>
      `$.fromJsonEnum(${json}, ${linker.refer(type, numbers)}, ${linker.refer(type, "$names")}, ${type.isOpen})`,
  };
}

export const enumForm: (type: Enum) => ValueForm = memoize((type: Enum): ValueForm => {
  const { isOpen, values } = type;
  const isAscending = values.every(({ number }, at) => number > (values[at - 1]?.number ?? -1));
  const names = (linker: Linker): string => linker.refer(type, "$names");
  const toNumber = (linker: Linker): string => linker.refer(type, "$toNumber");
  const write = (tag: number | string, value: string, linker: Linker): string =>
    `$.putInt32(position, ${tag}, ${toNumber(linker)}(${value}))`;
  return {
    wireType: WireType.varint,
    ...(!isOpen && { isKnown: (linker) => `${names(linker)}[number]` }),
    literal: (value) => quote(canonicalValue(type, value as EnumValue).name),
    table: (linker) =>
      `$.${isOpen ? "open" : "closed"}Enum(${names(linker)}${isAscending ? "" : `, ${linker.refer(type, "$numbers")}`})`,
    zero: () => quote(`${values[0]?.name}`),
    read: (linker) => `${names(linker)}[number]${isOpen ? " ?? number" : ""}`,
    readPacked: (linker) => `$.unpackEnum(${DELIMITED}, ${names(linker)}, ${isOpen})`,
    writer: (linker) => `(position, tag, item) => ${write("tag", "item", linker)}`,
    write,
    writePacked: (tag, list, linker) =>
      `$.packEnum(position, ${tag}, ${list}, ${toNumber(linker)})`,
    ...jsonOfEnum(type),
    isNotZero: (value, linker) => `${toNumber(linker)}(${value}) !== 0`,
  };
});

function literal(value: Default, script: Scalar["script"]): string {
  if (value instanceof Uint8Array && script === "string")
    return quote(new TextDecoder("utf-8", { ignoreBOM: true }).decode(value));
  if (value instanceof Uint8Array)
    return `new Uint8Array(${value.length > 0 ? `[${value.join(", ")}]` : ""})`;
  if (script === "string") return quote(`${value}`);
  if (script === "bigint") return `${value}n`;
  return Object.is(value, -0) ? "-0" : `${value}`;
}

function capitalized(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
