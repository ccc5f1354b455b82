import { keepElement } from "../decode/enums.ts";
import { narrow } from "../decode/messages.ts";
import type { Reader } from "../decode/reader.ts";
import { delimit, itemsOf } from "../encode/messages.ts";
import { written } from "../encode/writer.ts";
import { LENGTH_DELIMITED, putVarint } from "../wire.ts";
import type { Member, Slots } from "./messages.ts";
import type { ValueType } from "./value-type.ts";

/** A list of strings, bytes or messages. The elements of a packed list are written with the tag 0. */
export function repeated(
  number: number,
  property: string,
  type: ValueType,
  writtenTag?: 0,
): Member {
  const tag = number * 8 + type.wireType;
  return {
    numbers: [number],
    tags: [tag],
    kind: "repeated",
    like: repeated,
    property,
    type,
    read(reader, slots, at) {
      slots[at] ??= [];
      const items = slots[at] as unknown[];
      const item = type.read(reader, property, items.length, tag);
      if (item !== undefined) items.push(item);
      return item === undefined;
    },
    finish(_reader, slot, result) {
      result[property] = slot ?? [];
    },
    write(writer, value) {
      const items = itemsOf(writer, value[property], property);
      for (let at = items.length - 1; at >= 0; at--)
        type.write(writer, writtenTag ?? tag, items[at], property, at);
    },
  };
}

/** A list of numbers, bools or enums. It is read packed or not, however it is written. */
export function expanded(
  number: number,
  property: string,
  type: ValueType,
  writtenTag?: 0,
): Member {
  const list = repeated(number, property, type, writtenTag);
  const [itemTag] = list.tags;
  const tagBytes: number[] = [];
  putVarint(tagBytes, 0, itemTag);
  const readRun = (reader: Reader, slots: Slots, items: unknown[]): void => {
    const outerEnd = narrow(reader, property);
    while (reader.position < reader.end) {
      const start = reader.position;
      const item = type.read(reader, property, items.length, itemTag);
      if (item === undefined) slots[0] = keepElement(reader, start, tagBytes, slots[0]);
      else items.push(item);
    }
    reader.end = outerEnd;
  };
  return {
    ...list,
    like: expanded,
    tags: [itemTag, number * 8 + LENGTH_DELIMITED],
    read(reader, slots, at, tag) {
      if (tag === itemTag) return list.read(reader, slots, at, tag);
      slots[at] ??= [];
      readRun(reader, slots, slots[at] as unknown[]);
      return false;
    },
  };
}

export function packed(number: number, property: string, type: ValueType): Member {
  const list = expanded(number, property, type, 0);
  return {
    ...list,
    like: packed,
    write(writer, value, low, high) {
      const mark = written(writer);
      list.write(writer, value, low, high);
      if (written(writer) > mark) delimit(writer, list.tags[1], mark);
    },
  };
}
