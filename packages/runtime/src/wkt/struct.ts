// `Struct`, `Value` and `ListValue`, to and from plain JSON data. The build generates their types
// after it has compiled this file, so their shapes are spelled out here.

import { asError, type ErrorClass } from "../arguments.ts";
import { reject } from "../decode/reader.ts";
import { DecodeError, EncodeError } from "../errors.ts";
import {
  DEFAULT_MAX_DEPTH,
  formatPath,
  type Index,
  type Key,
  type PathStack,
  tooDeep,
} from "../path-stack.ts";
import { refuse } from "../tables/converted.ts";
import type { JsonObject, JsonValue } from "../types.ts";
import { isMap, isRecord } from "../values.ts";
import { settingOf } from "./settings.ts";

type Maps = "Map" | "object";

interface StructOf<Form extends Maps> {
  fields: Form extends "Map" ? Map<string, ValueOf<Form>> : { [key: string]: ValueOf<Form> };
}

interface ListOf<Form extends Maps> {
  values: ValueOf<Form>[];
}

interface ValueOf<Form extends Maps> {
  kind:
    | { type: "nullValue"; value: "NULL_VALUE" }
    | { type: "numberValue"; value: number }
    | { type: "stringValue"; value: string }
    | { type: "boolValue"; value: boolean }
    | { type: "structValue"; value: StructOf<Form> }
    | { type: "listValue"; value: ListOf<Form> };
}

interface AnyStruct {
  readonly fields: ReadonlyMap<string, AnyValue> | { readonly [key: string]: AnyValue };
}

interface AnyList {
  readonly values: readonly AnyValue[];
}

interface AnyValue {
  readonly kind?: { readonly type: string; readonly value: unknown } | undefined;
}

type JsonInput = null | boolean | number | string | readonly JsonInput[] | JsonInputObject;
type JsonInputObject = { readonly [key: string]: JsonInput | undefined };

/** `steps` is always the path to the current value, so that any error can be located. */
interface Walk extends PathStack {
  readonly hasObjectMaps: boolean;
}

/**
 * `maps` is the project's option of that name. A property that is undefined is absent.
 * @throws EncodeError for what is not JSON data, or nests deeper than `encode` allows by default.
 */
export function structFromJson<Form extends Maps = "Map">(
  json: JsonInputObject,
  maps?: Form,
): StructOf<Form> {
  return convert(EncodeError, "Struct", makeStruct, json, maps) as StructOf<Form>;
}

/** @throws EncodeError as `structFromJson` does. */
export function valueFromJson<Form extends Maps = "Map">(
  json: JsonInput,
  maps?: Form,
): ValueOf<Form> {
  return convert(EncodeError, "Value", makeValue, json, maps) as ValueOf<Form>;
}

/** @throws EncodeError as `structFromJson` does. */
export function listValueFromJson<Form extends Maps = "Map">(
  json: readonly JsonInput[],
  maps?: Form,
): ListOf<Form> {
  return convert(EncodeError, "ListValue", makeList, json, maps) as ListOf<Form>;
}

/** @throws DecodeError if it is ill-formed or too deep, or a `Value` has no kind or is not finite. */
export function structToJson(struct: AnyStruct): JsonObject {
  return convert(DecodeError, "Struct", readStruct, struct);
}

/** @throws DecodeError as `structToJson` does. */
export function valueToJson(value: AnyValue): JsonValue {
  return convert(DecodeError, "Value", readValue, value);
}

/** @throws DecodeError as `structToJson` does. */
export function listValueToJson(list: AnyList): JsonValue[] {
  return convert(DecodeError, "ListValue", readList, list);
}

type Visit<Result> = (walk: Walk, input: unknown) => Result;

function convert<Result>(
  ErrorClass: ErrorClass,
  name: string,
  visit: Visit<Result>,
  input: unknown,
  maps?: Maps,
): Result {
  const hasObjectMaps = settingOf("maps", maps, ["Map", "object"]) === "object";
  const walk: Walk = { steps: [], depth: 0, maxDepth: DEFAULT_MAX_DEPTH, hasObjectMaps };
  try {
    return enter(walk, visit, input);
  } catch (cause) {
    // The path of a cycle is as long as the limit, and says no more than its start does.
    const steps = walk.depth > walk.maxDepth ? walk.steps.slice(0, 40) : walk.steps;
    throw asError(ErrorClass, formatPath(name, steps), cause);
  }
}

/** Depth counts messages, as in the codec, so a level of JSON is two. */
function enter<Result>(
  walk: Walk,
  visit: Visit<Result>,
  input: unknown,
  key?: Key,
  index?: Index,
): Result {
  walk.steps.push(key, index);
  if (++walk.depth > walk.maxDepth)
    reject({ code: "too-deep", reason: `${tooDeep(walk)}, or cyclic` });
  const result = visit(walk, input);
  walk.depth--;
  walk.steps.length -= 2;
  return result;
}

/** `JSON.stringify` would write NaN and the infinities as `null`. */
function finite(number: unknown): number {
  return Number.isFinite(number) ? (number as number) : refuse("a finite number", number);
}

function makeStruct(walk: Walk, json: unknown): AnyStruct {
  if (!isRecord(json)) refuse("an object", json);
  const entries = Object.entries(json as object)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => [key, enter(walk, makeValue, item, undefined, key)] as const);
  // Unlike an assignment, `fromEntries` takes `__proto__` for a key like any other.
  return { fields: walk.hasObjectMaps ? Object.fromEntries(entries) : new Map(entries) };
}

function makeList(walk: Walk, json: unknown): AnyList {
  if (!Array.isArray(json)) refuse("an array", json);
  return { values: Array.from(json, (item, at) => enter(walk, makeValue, item, undefined, at)) };
}

function makeValue(walk: Walk, json: unknown): AnyValue {
  const of = (type: string, value: unknown): AnyValue => ({ kind: { type, value } });
  if (json === null) return of("nullValue", "NULL_VALUE");
  if (typeof json === "number") return of("numberValue", finite(json));
  if (typeof json === "string") return of("stringValue", json);
  if (typeof json === "boolean") return of("boolValue", json);
  if (Array.isArray(json)) return of("listValue", enter(walk, makeList, json));
  return isRecord(json)
    ? of("structValue", enter(walk, makeStruct, json))
    : refuse("JSON data", json);
}

/**
 * Reads a property that must be there. Otherwise plain JSON, mistaken for a message, would come out
 * empty.
 */
function propertyOf(message: unknown, property: string): unknown {
  if (!isRecord(message)) refuse("an object", message);
  const value = (message as Record<string, unknown>)[property];
  return value ?? reject({ code: "missing-field", reason: `it has no ${property}` });
}

function readStruct(walk: Walk, struct: unknown): JsonObject {
  const fields = propertyOf(struct, "fields");
  if (!isMap(fields) && !isRecord(fields)) refuse("a Map or an object as its fields", fields);
  const entries = isMap(fields) ? [...fields] : Object.entries(fields as object);
  return Object.fromEntries(
    entries.map(([key, item]) =>
      typeof key === "string"
        ? [key, enter(walk, readValue, item, "fields", key)]
        : refuse("keys that are strings", key),
    ),
  );
}

function readList(walk: Walk, list: unknown): JsonValue[] {
  const values = propertyOf(list, "values");
  if (!Array.isArray(values)) refuse("an array as its values", values);
  return Array.from(values, (item, at) => enter(walk, readValue, item, "values", at));
}

function readValue(walk: Walk, input: unknown): JsonValue {
  const { type, value } = Object(propertyOf(input, "kind"));
  switch (type) {
    case "nullValue":
      return null;
    case "numberValue":
      return finite(value);
    case "stringValue":
      return typeof value === "string" ? value : refuse("a string", value);
    case "boolValue":
      return typeof value === "boolean" ? value : refuse("a boolean", value);
    case "structValue":
      return enter(walk, readStruct, value, "kind.value");
    case "listValue":
      return enter(walk, readList, value, "kind.value");
    default:
      return refuse("the name of a kind of Value as its kind.type", type);
  }
}
