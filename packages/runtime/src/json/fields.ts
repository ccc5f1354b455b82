// A message as ProtoJSON sees it: the flat fields of the .proto, with no `data` and no converter.

import type { Numbers } from "../enum-tables.ts";
import type { Member } from "../tables/messages.ts";
import type { ValueType } from "../tables/value-type.ts";
import type { JsonInfo } from "./info.ts";

export interface JsonField {
  readonly number: number;
  readonly protoName: string;
  jsonName: string;
  /** Its step in the path to a part of the value. */
  readonly valueKey: string;
  readonly kind: Member["kind"];
  /** The field's row in the message's table, or that of its oneof or union. */
  readonly row: Member;
  /** The type without converters, so a 64-bit integer is a bigint. */
  readonly type: ValueType;
  readonly message: JsonInfo | undefined;
  /** Set for an enum, with the names that JSON has. */
  readonly numbers: Numbers | undefined;
  /** It holds a `Value` or a `NullValue`, so null does not stand for absence. */
  readonly takesNull: boolean;
}

export function wireOf(type: ValueType): ValueType {
  return type.wire ? wireOf(type.wire) : (type.bigint ?? type);
}

const plainInfos = /* @__PURE__ */ new WeakMap<object, JsonInfo>();

/** The info of a message that needs only its table. It is cached, so that fields share it. */
function plainInfo(table: ValueType, isCamelCase: boolean | undefined): JsonInfo {
  const key = table.rows as object;
  if (!plainInfos.has(key)) plainInfos.set(key, { table, isCamelCase });
  return plainInfos.get(key) as JsonInfo;
}

export function snakeCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

export function camelCase(name: string): string {
  return name.replace(/_+(.?)/g, (_, letter: string) => letter.toUpperCase());
}

/** The message's fields, in the order of their numbers. */
export function fieldsOf({ table, types, names, isCamelCase }: JsonInfo): JsonField[] {
  const held = types?.() ?? {};
  const fields: JsonField[] = [];
  const add = (
    number: number,
    name: string,
    kind: Member["kind"],
    own: ValueType,
    row: Member,
  ): void => {
    const given = names?.[number] ?? (isCamelCase ? name : snakeCase(name).replace(/^_/, ""));
    const [protoName, jsonName] = typeof given === "string" ? [given, camelCase(given)] : given;
    const type = wireOf(own);
    const message =
      type.rows && ((held[number] as JsonInfo | undefined) ?? plainInfo(type, isCamelCase));
    fields.push({
      number,
      protoName,
      jsonName,
      valueKey: row.choices
        ? `${row.property}.value`
        : (row.property ?? (row.branches ? name : "")),
      kind,
      row,
      type,
      message,
      numbers: type.numbers && ((held[number] as Numbers | undefined) ?? type.numbers),
      takesNull: held[number] === null || message?.form?.isFreeForm === true,
    });
  };
  for (const row of table.rows?.() ?? []) {
    const { kind, numbers, property, type, choices = [], branches } = row;
    if (property && type) add(numbers[0], property, kind, type, row);
    for (const [number, name, type] of choices) add(number, name, "optional", type, row);
    if (!branches) continue;
    add(1, "type", kind, { numbers: {}, isClosed: true } as ValueType, row);
    for (const [, name, payload] of branches) {
      const isMany = payload?.kind === "repeated" || payload?.kind === "map";
      if (payload)
        add(
          payload.numbers[0],
          name,
          isMany ? payload.kind : "optional",
          payload.type as ValueType,
          payload,
        );
    }
  }
  fields.sort((first, second) => first.number - second.number);
  // proto2 lets `foo_bar` and `fooBar` share a JSON name. One of them then uses its .proto name.
  const taken = new Set(
    fields.map(({ protoName, jsonName }) => protoName === jsonName && jsonName),
  );
  for (const field of fields) {
    if (taken.has(field.jsonName)) field.jsonName = field.protoName;
    taken.add(field.jsonName);
  }
  return fields;
}
