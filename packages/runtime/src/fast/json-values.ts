// Single values, lists and maps for generated code, to and from JSON. Each is a `JsonConversion`.

import { isDecimal, isFloat, isInt32, isUint32 } from "../encode/numbers.ts";
import { isEmptyBytes } from "../encode/strings.ts";
import type { Names, Numbers } from "../enum-tables.ts";
import { HIGH, halves, LOW, upperHalf } from "../halves.ts";
import { fromBase64, toBase64 } from "../json/base64.ts";
import type { JsonCall } from "../json/info.ts";
import { parseDouble, printDouble, shortestFloat } from "../json/numbers.ts";
import { isWellFormed } from "../json/scalars.ts";
import { parseKey } from "../tables/converted.ts";
import { isDate, partsOf } from "../tables/dates.ts";
import type { Properties } from "../tables/value-type.ts";
import { isBytes, isMap, isRecord } from "../values.ts";
import { getInt64 } from "./get.ts";
import { giveUp } from "./give-up.ts";
import { checkFreeForm, type JsonConversion } from "./json.ts";
import { listOf, loadSigned, loadUnsigned } from "./put.ts";

// These four serve both directions.

export function jsonInt32(input: unknown): number {
  return isInt32(input) ? input | 0 : giveUp();
}

export function jsonUint32(input: unknown): number {
  return isUint32(input) ? input >>> 0 : giveUp();
}

export function jsonBool(input: unknown): boolean {
  return typeof input === "boolean" ? input : giveUp();
}

export function jsonString(input: unknown): string {
  return typeof input === "string" && isWellFormed(input) ? input : giveUp();
}

export function toJsonDouble(value: unknown, _depth: number, call: JsonCall): unknown {
  return typeof value === "number" ? printDouble(value, call) : giveUp();
}

export function toJsonFloat(value: unknown, _depth: number, call: JsonCall): unknown {
  return isFloat(value) ? printDouble(shorten(Math.fround(value)), call) : giveUp();
}

/** As `shortestFloat`, but several times as fast, for where the powers of ten are exact. */
function shorten(float: number): number {
  const exponent = Math.floor(Math.log10(Math.abs(float)));
  if (!(exponent > -14 && exponent < 6)) return shortestFloat(float);
  let scale = 1;
  for (let place = exponent; place < 5; place++) scale *= 10;
  // Rounding to six digits also finds any shorter form, since a float always has that many.
  for (let digits = 6; digits <= 9; digits++, scale *= 10) {
    const scaled = Math.abs(float) * scale;
    // The product is rounded too, so it cannot tell on which side of a half it lies.
    if (scaled % 1 === 0.5) break;
    const short = (Math.sign(float) * Math.round(scaled)) / scale;
    if (Math.fround(short) === float) return short;
  }
  return shortestFloat(float);
}

export function fromJsonDouble(json: unknown): number {
  return Number.isFinite(json) ? (json as number) : (parseDouble(json) ?? giveUp());
}

export function fromJsonFloat(json: unknown): number {
  const value = fromJsonDouble(json);
  return isFloat(value) ? Math.fround(value) : giveUp();
}

/** From this many bytes on, Node's `Buffer` is worth its call. */
const LONG_BYTES = 48;

interface NodeGlobals {
  readonly Buffer?: {
    from(source: ArrayBufferLike, offset: number, length: number): { toString(as: string): string };
    from(source: string, as: string): Uint8Array;
  };
}

export function toJsonBytes(value: unknown): string {
  if (!isBytes(value) || !(value.length > 0 || isEmptyBytes(value))) giveUp();
  const native = value.length >= LONG_BYTES ? (globalThis as NodeGlobals).Buffer : undefined;
  return (
    native?.from(value.buffer, value.byteOffset, value.length).toString("base64") ?? toBase64(value)
  );
}

export function fromJsonBytes(json: unknown): Uint8Array {
  if (typeof json !== "string") giveUp();
  const native = json.length >= 4 * LONG_BYTES ? (globalThis as NodeGlobals).Buffer : undefined;
  // `Buffer` skips invalid characters, so it gets only text that is valid base64.
  const useBuffer = native && json.length % 4 === 0 && /^[\w+/-]*={0,2}$/.test(json);
  return useBuffer ? new Uint8Array(native.from(json, "base64")) : (fromBase64(json) ?? giveUp());
}

// A number is printed and parsed several times as fast as a bigint.

/** The texts of integers of a smaller magnitude are cached. */
const SMALL = 4096;
let smallTexts: (string | undefined)[] | undefined;

function textOf(integer: number): string {
  if (integer < -SMALL || integer >= SMALL) return `${integer}`;
  smallTexts ??= new Array(2 * SMALL);
  smallTexts[integer + SMALL] ??= `${integer}`;
  return smallTexts[integer + SMALL] as string;
}

export function toJsonInt64(value: unknown): string {
  loadSigned(value);
  return halves[HIGH] === halves[LOW] >> 31 ? textOf(halves[LOW]) : `${value}`;
}

export function toJsonUint64(value: unknown): string {
  loadUnsigned(value);
  return halves[HIGH] === 0 ? textOf(halves[LOW] >>> 0) : `${value}`;
}

export function fromJsonInt64(json: unknown): bigint {
  const short = shortInteger(json);
  if (short !== undefined) return getInt64(short | 0, upperHalf(short));
  const value = isDecimal(json) ? BigInt(json) : giveUp();
  loadSigned(value);
  return value;
}

export function fromJsonUint64(json: unknown): bigint {
  const short = shortInteger(json);
  if (short !== undefined) return short < 0 ? giveUp() : getInt64(short | 0, upperHalf(short));
  const value = isDecimal(json) ? BigInt(json) : giveUp();
  loadUnsigned(value);
  return value;
}

/** Undefined unless it is a safe integer, or a string of up to 15 digits. */
function shortInteger(json: unknown): number | undefined {
  if (typeof json !== "string") return Number.isSafeInteger(json) ? (json as number) : undefined;
  const { length } = json;
  const start = json.charCodeAt(0) === 45 ? 1 : 0;
  if (length === start || length > 15) return undefined;
  let value = 0;
  for (let at = start; at < length; at++) {
    const digit = json.charCodeAt(at) - 48;
    if (digit >>> 0 > 9) return undefined;
    value = value * 10 + digit;
  }
  return start ? 0 - value : value;
}

/** For a 64-bit field that is represented as a number. */
export function bigintOfNumber(value: unknown): bigint {
  return Number.isSafeInteger(value) ? BigInt(value as number) : giveUp();
}

export function numberOfBigint(value: bigint): number {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : giveUp();
}

/** `number` is what `$toNumberE` made of the value. `names` are JSON's. */
export function toJsonEnum(number: unknown, names: Names, call: JsonCall): unknown {
  const checked = jsonInt32(number);
  return call.options.enumAsInteger ? checked : (names[checked] ?? checked);
}

/** `numbers` are by JSON's names, and `names` are those of values. */
export function fromJsonEnum(
  json: unknown,
  numbers: Numbers,
  names: Names,
  isOpen: boolean,
): unknown {
  const number = jsonInt32(typeof json === "string" ? numbers[json] : json);
  return names[number] ?? (isOpen ? number : giveUp());
}

/** `google.protobuf.NullValue`, in either direction. */
export function jsonNull(input: unknown, expected: unknown, result: unknown): unknown {
  return input === expected ? result : giveUp();
}

export function convertList(
  input: unknown,
  convert: JsonConversion,
  depth: number,
  call: JsonCall,
): unknown[] {
  const list = listOf(input);
  const { length } = list;
  // A copy has no holes, so `JSON.stringify` takes it faster. A subclass would stay one in its copy,
  // and a huge list may be nothing but holes.
  const result = list.constructor === Array && length < 2 ** 20 ? list.slice() : new Array(length);
  for (let at = 0; at < length; at++) result[at] = convert(list[at], depth, call);
  return result;
}

/** Undefined if the map is empty. */
export function toJsonMap(
  value: unknown,
  printKey: (key: unknown) => unknown,
  printItem: JsonConversion,
  depth: number,
  call: JsonCall,
): Properties | undefined {
  if (!isMap(value)) giveUp();
  if (value.size === 0) return undefined;
  const json: Properties = {};
  for (const [key, item] of value) {
    if (key === "__proto__") giveUp();
    json[printKey(key) as string] = printItem(item, depth, call);
  }
  return json;
}

/** `keyZero` shows the type of the keys, and `parseMapKey` checks a key of that type. */
export function fromJsonMap(
  json: unknown,
  keyZero: unknown,
  parseMapKey: (key: unknown) => unknown,
  parseItem: JsonConversion,
  depth: number,
  call: JsonCall,
): Map<unknown, unknown> {
  const map = new Map();
  if (json === undefined || json === null) return map;
  if (!isRecord(json)) giveUp();
  const keys = Object.keys(json as object);
  for (const key of keys)
    map.set(parseMapKey(parseKey(key, keyZero)), parseItem((json as Properties)[key], depth, call));
  call.keys += keys.length;
  return map.size === keys.length ? map : giveUp();
}

/** A map under `maps: "object"`, as a Map. */
export function mapOfObject(value: unknown, keyZero: unknown): Map<unknown, unknown> {
  if (!isRecord(value)) giveUp();
  return new Map(
    Object.entries(value as object).map(([key, item]) => [parseKey(key, keyZero), item]),
  );
}

/** The fields of a `Timestamp`, as JSON has them. */
export function fieldsOfDate(value: unknown, depth: number): object {
  return (depth > 0 && isDate(value) ? partsOf(value) : undefined) ?? giveUp();
}

/** A `Value` under `wellKnown: "native"`, in either direction. Both are plain JSON. */
export function jsonData(input: unknown, depth: number, call: JsonCall): unknown {
  checkFreeForm(depth, call);
  if (depth <= 0) giveUp();
  if (typeof input === "number")
    return Number.isFinite(input) ? printDouble(input, call) : giveUp();
  if (typeof input === "string") return jsonString(input);
  if (input === null || typeof input === "boolean") return input;
  return (Array.isArray(input) ? jsonDataList : jsonDataObject)(input, depth - 1, call);
}

export function jsonDataList(input: unknown, depth: number, call: JsonCall): unknown[] {
  return depth > 0 ? convertList(input, jsonData, depth - 1, call) : giveUp();
}

export function jsonDataObject(input: unknown, depth: number, call: JsonCall): Properties {
  if (depth <= 0 || !isRecord(input)) giveUp();
  const result: Properties = {};
  for (const key of Object.keys(input as object)) {
    if (key === "__proto__") giveUp();
    result[jsonString(key)] = jsonData((input as Properties)[key], depth - 1, call);
    call.keys++;
  }
  return result;
}
