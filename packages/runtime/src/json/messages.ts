// For each message, a second table whose values are ProtoJSON. Reading bytes with it gives JSON,
// and writing JSON with it gives bytes. The message's own codec does the rest, so JSON accepts
// exactly the values that the codec does, and needs no knowledge of converters.

import { missing } from "../decode/messages.ts";
import { illFormed, reject } from "../decode/reader.ts";
import { mismatch } from "../encode/writer.ts";
import { optional } from "../tables/fields.ts";
import { type Member, message } from "../tables/messages.ts";
import type { MessageType, Properties, ValueType } from "../tables/value-type.ts";
import { type Adaptation, adapted } from "./adapted.ts";
import { fieldsOf, type JsonField } from "./fields.ts";
import type { JsonCall, JsonInfo } from "./info.ts";
import { type Column, parseObject, printObject, type Shape } from "./objects.ts";
import { enumAsJson, scalarAsJson } from "./scalars.ts";

/** The conformance suite has a parser refuse free-form JSON of 200 levels, whatever else it takes. */
export const FREE_FORM_DEPTH = 100;

const shapes = /* @__PURE__ */ new WeakMap<JsonInfo, Shape>();
const tables = /* @__PURE__ */ new WeakMap<JsonInfo, MessageType>();

export function shapeOf(info: JsonInfo): Shape {
  let shape = shapes.get(info);
  if (shape === undefined) {
    const columns = fieldsOf(info).map((field): Column => {
      const { jsonName, protoName } = field;
      const isSafe = /^[^$]+$/.test(jsonName) && !(jsonName in {});
      // A well-known type's fields are in neither its JSON nor its native value.
      const [valueKey, jsonKey] = info.form ? ["", ""] : [field.valueKey, jsonName];
      const jsonType = adapted(adaptationOf(field), valueKey, jsonKey);
      return { ...field, property: isSafe ? jsonName : `${protoName}$`, jsonType };
    });
    const byKey = new Map<string, Column>();
    for (const column of columns) byKey.set(column.protoName, column);
    for (const column of columns) byKey.set(column.jsonName, column);
    shape = { info, columns, byKey };
    shapes.set(info, shape);
  }
  return shape;
}

function adaptationOf({ type, message, numbers, takesNull }: JsonField): Adaptation {
  if (numbers) return enumAsJson(numbers, type.isClosed, takesNull);
  return message ? messageAsJson(message, type.enclose) : scalarAsJson(type);
}

function rowsOf({ columns }: Shape): Member[] {
  const needed = columns.filter(({ kind }) => kind === "required" || kind === "union");
  const absentIn = (fields: Properties): Column | undefined =>
    needed.find(({ property }) => fields[property] === undefined);
  // Checks the required fields. It goes last, since a wrong value is a more useful error than a
  // missing one.
  const presence: Member = {
    numbers: [Infinity],
    tags: [],
    read: () => true,
    finish(_reader, _slot, fields) {
      const absent = absentIn(fields);
      if (absent?.kind === "union") illFormed("an unknown branch has no JSON");
      if (absent) missing(absent.valueKey);
    },
    write(writer, fields) {
      const absent = absentIn(fields);
      if (absent) mismatch(writer, "", undefined, absent.jsonName);
    },
  };
  return [...columns.map(rowOf), presence];
}

function rowOf(column: Column, _at: number, columns: Column[]): Member {
  const { number, property, jsonType, row: own } = column;
  const row = (own.like ?? optional)(number, property, jsonType);
  if (!own.choices) return row;
  // In the bytes of an `Any`, a member of a oneof may follow another, and then replaces it.
  const read: Member["read"] = (reader, slots, at, tag) => {
    for (let other = 1; other <= columns.length; other++)
      if (other !== at && columns[other - 1].row === own) slots[other] = undefined;
    return row.read(reader, slots, at, tag);
  };
  return { ...row, read };
}

export function messageAsJson(info: JsonInfo, enclose?: ValueType["enclose"]): Adaptation {
  const { form } = info;
  const table = tables.get(info) ?? message(() => rowsOf(shapeOf(info)));
  tables.set(info, table);
  return [
    enclose?.(table) ?? table,
    (fields: Properties, depth, call) => {
      const json = printObject(shapeOf(info), fields, fields.$unknown, depth, call);
      return form ? form.print(json, depth, call) : json;
    },
    (json, depth, call) => {
      checkNesting(form?.isFreeForm, call.maxDepth - depth, call);
      return parseObject(shapeOf(info), form ? form.parse(json, depth, call) : json, depth, call);
    },
  ];
}

/** Applies the limits that the codec does not have, to a message that is `level` deep. */
function checkNesting(
  isFreeForm: boolean | undefined,
  level: number,
  { options, values }: JsonCall,
): void {
  const { maxDepth, recursionLimit } = options;
  const outer = values[level - 1] ?? 0;
  values[level] = isFreeForm ? outer + 1 : outer;
  const fail = (limit: string): never =>
    reject({ code: "too-deep", reason: `nested deeper than ${limit}` });
  if (level - outer > (recursionLimit ?? Infinity)) fail(`recursionLimit (${recursionLimit})`);
  if (values[level] > (maxDepth ?? recursionLimit ?? FREE_FORM_DEPTH))
    fail(`${outer} levels of free-form JSON; maxDepth allows more`);
}
