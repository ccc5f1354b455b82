// The keys of a message's JSON object: which are written, and what each that is read stands for.

import { reject } from "../decode/reader.ts";
import { parseKey, refuse } from "../tables/converted.ts";
import type { Properties, ValueType } from "../tables/value-type.ts";
import { describe, isMap, isRecord } from "../values.ts";
import type { JsonPathStack } from "./adapted.ts";
import { type JsonField, wireOf } from "./fields.ts";
import type { JsonCall, JsonExtension, JsonInfo } from "./info.ts";
import { exactInteger } from "./numbers.ts";
import { isWellFormed } from "./scalars.ts";

/** A field of a message, with what its row in the JSON table needs. */
export interface Column extends JsonField {
  /** Its key in the objects of the JSON table: the JSON name, unless objects inherit that. */
  readonly property: string;
  readonly jsonType: ValueType;
}

export interface Shape {
  readonly info: JsonInfo;
  readonly columns: Column[];
  /** The columns, by JSON name and by .proto name. */
  readonly byKey: ReadonlyMap<string, Column>;
}

function zeroOf({ jsonType }: Column, call: JsonCall): unknown {
  return jsonType.zero?.(undefined, undefined, { call } as JsonPathStack);
}

/** `fields` has the JSON of each field that is there. `unknown` may hold extensions. */
export function printObject(
  { info, columns }: Shape,
  fields: Properties,
  unknown: unknown,
  depth: number,
  call: JsonCall,
): Properties {
  // A well-known type's object is only seen by its form.
  const { alwaysEmitImplicit, useProtoFieldName } = info.form
    ? ({} as JsonCall["options"])
    : call.options;
  const json: Properties = {};
  for (const column of columns) {
    const { kind } = column;
    let item = fields[column.property];
    let isLeftOut = false;
    if (kind === "repeated") {
      item ??= [];
      isLeftOut = (item as unknown[]).length === 0;
    } else if (kind === "map") {
      isLeftOut = item === undefined || (item instanceof Map && item.size === 0);
      item = isMap(item) ? Object.fromEntries(item) : (item ?? {});
    } else if (kind === "implicit") {
      const zero = zeroOf(column, call);
      item ??= zero;
      isLeftOut = Object.is(item, zero);
    }
    if (item === undefined || (isLeftOut && !alwaysEmitImplicit)) continue;
    const key = useProtoFieldName ? column.protoName : column.jsonName;
    if (key !== "__proto__") json[key] = item;
    else
      Object.defineProperty(json, key, {
        value: item,
        enumerable: true,
        writable: true,
        configurable: true,
      });
  }
  if (unknown) info.extensions?.print(unknown as Uint8Array, json, depth, call);
  return json;
}

export function refuseKey(key: string): never {
  const step = { [/^\w+$/.test(key) ? "key" : "index"]: key.slice(0, 99) };
  reject({ code: "unknown-key", reason: "this key is unknown", ...step });
}

/** Turns a JSON object into what the JSON table writes. The table's rows check the values. */
export function parseObject(
  { info, columns, byKey }: Shape,
  json: unknown,
  depth: number,
  call: JsonCall,
): Properties {
  if (!isRecord(json)) refuse("an object", json);
  const fields: Properties = {};
  const seen = new Map<object, string>();
  const extensions: [JsonExtension, unknown][] = [];
  for (const [key, item] of Object.entries(json as object)) {
    const once = (slot: object, what: string): void => {
      if (seen.has(slot))
        reject({
          code: "invalid-value",
          reason: `${what} is already set by ${seen.get(slot)}`,
          key,
        });
      seen.set(slot, key);
    };
    const column = byKey.get(key);
    if (item === undefined) continue;
    if (column === undefined) {
      const extension = info.extensions?.find(key, call);
      if (extension) extensions.push([extension, item]);
      else if (!call.options.ignoreUnknownFields) refuseKey(key);
      continue;
    }
    once(column, "this field");
    const value = parseField(column, item, key, call);
    if (value === undefined) continue;
    if (column.row.choices) once(column.row, "its oneof");
    fields[column.property] = value;
  }
  for (const { kind, property } of columns) {
    if (kind === "repeated") fields[property] ??= [];
    else if (kind === "map") fields[property] ??= new Map();
  }
  if (extensions.length > 0) fields.$unknown = info.extensions?.parse(extensions, depth, call);
  return fields;
}

/** Undefined if the field is absent after all. */
function parseField(column: Column, json: unknown, key: string, call: JsonCall): unknown {
  const { kind, numbers, takesNull } = column;
  const { keyType } = column.row;
  const isKept = (item: unknown): boolean =>
    !(
      numbers &&
      call.options.ignoreUnknownFields &&
      typeof item === "string" &&
      !(item in numbers)
    );
  if (json === null && (!takesNull || kind === "repeated" || kind === "map")) return undefined;
  if (kind === "repeated") return Array.isArray(json) ? Array.from(json).filter(isKept) : json;
  if (keyType === undefined) {
    const isZero = kind === "implicit" && Object.is(json, zeroOf(column, call));
    return isZero || !isKept(json) ? undefined : json;
  }
  if (!isRecord(json))
    reject({ code: "invalid-value", reason: `expected an object, got ${describe(json)}`, key });
  const zero = wireOf(keyType).zero?.();
  const entries = new Map();
  for (const [index, item] of Object.entries(json as object)) {
    const isInteger = typeof zero === "number" || typeof zero === "bigint";
    const mapKey = parseKey(`${(isInteger ? exactInteger(index) : undefined) ?? index}`, zero);
    const fault = entries.has(mapKey)
      ? "comes twice"
      : !isWellFormed(index) && "has a lone surrogate";
    if (fault) reject({ code: "invalid-value", reason: `this key ${fault}`, key, index });
    if (isKept(item)) entries.set(mapKey, item);
  }
  return entries;
}
