import { deferEntry, settleEntries } from "../decode/deferred.ts";
import { EMPTY, narrow } from "../decode/messages.ts";
import type { MessageLocation } from "../decode/reader.ts";
import { skipField } from "../decode/unknown.ts";
import { readTag } from "../decode/varints.ts";
import { delimit, entriesOf } from "../encode/messages.ts";
import { written } from "../encode/writer.ts";
import type { Index } from "../path-stack.ts";
import { LENGTH_DELIMITED } from "../wire.ts";
import type { Member } from "./messages.ts";
import type { ValueType } from "./value-type.ts";

export function map(number: number, property: string, keyType: ValueType, type: ValueType): Member {
  const { wireType, read, write, zero, locate, readAt } = type;
  const tag = number * 8 + LENGTH_DELIMITED;
  const keyTag = 8 + keyType.wireType;
  const itemTag = 16 + wireType;
  return {
    numbers: [number],
    tags: [tag],
    kind: "map",
    like: (number, property, type) => map(number, property, keyType.bigint ?? keyType, type),
    property,
    type,
    keyType,
    read(reader, slots, at) {
      slots[at] ??= new Map();
      const entries = slots[at] as Map<Index, MessageLocation>;
      const outerEnd = narrow(reader, property);
      let key = keyType.zero?.() as Index;
      let item: unknown;
      let hasItem = false;
      while (reader.position < reader.end) {
        const entryTag = readTag(reader);
        if (entryTag === keyTag) {
          key = keyType.read(reader, property, undefined, keyTag) as Index;
        } else if (entryTag === itemTag) {
          hasItem = true;
          item = locate
            ? locate(reader, item as MessageLocation | undefined, property, itemTag)
            : read(reader, property, undefined, itemTag);
        } else {
          skipField(reader, entryTag);
        }
      }
      reader.end = outerEnd;
      // A number that a closed enum lacks makes the whole entry an unknown field.
      if (hasItem && item === undefined) return true;
      if (readAt)
        deferEntry(reader, entries, key, (item ?? EMPTY) as MessageLocation, readAt, property);
      else entries.set(key, (hasItem ? item : zero?.(property, key, reader)) as MessageLocation);
      return false;
    },
    finish(reader, slot, result) {
      const entries = (slot ?? new Map()) as Map<Index, unknown>;
      result[property] = readAt ? settleEntries(reader, entries, readAt, property) : entries;
    },
    write(writer, value) {
      for (const entries = entriesOf(writer, value[property], property); entries.length > 0; ) {
        const item = entries.pop();
        const key = entries.pop() as Index;
        const mark = written(writer);
        write(writer, itemTag, item, property, key);
        keyType.write(writer, keyTag, key, property, key);
        delimit(writer, tag, mark);
      }
    },
  };
}
