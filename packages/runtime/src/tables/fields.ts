// The rows of a table for fields with one value.

import { missing } from "../decode/messages.ts";
import type { MessageLocation } from "../decode/reader.ts";
import { readString } from "../decode/strings.ts";
import { isGiven, type Writer } from "../encode/writer.ts";
import { LENGTH_DELIMITED } from "../wire.ts";
import type { Member } from "./messages.ts";
import type { ValueType } from "./value-type.ts";

/** `whenAbsent` gives the property's value if the field is not in the input. */
function singular(
  kind: Member["kind"],
  number: number,
  property: string,
  type: ValueType,
  whenAbsent?: (property: string) => unknown,
  shouldWrite?: (value: unknown, writer: Writer) => boolean,
): Member {
  const { wireType, read, write, locate, readAt } = type;
  const tag = number * 8 + wireType;
  return {
    numbers: [number],
    tags: [tag],
    kind,
    property,
    type,
    read(reader, slots, at) {
      const item = locate
        ? locate(reader, slots[at] as MessageLocation | undefined, property, tag)
        : read(reader, property, undefined, tag);
      if (item !== undefined) slots[at] = item;
      return item === undefined;
    },
    finish(reader, slot, result) {
      if (slot === undefined) result[property] = whenAbsent?.(property);
      else result[property] = readAt ? readAt(reader, slot as MessageLocation, property) : slot;
    },
    write(writer, value) {
      const item = value[property];
      if (!shouldWrite || shouldWrite(item, writer)) write(writer, tag, item, property);
    },
  };
}

export function optional(number: number, property: string, type: ValueType): Member {
  return singular("optional", number, property, type, undefined, (value) => value !== undefined);
}

export function required(number: number, property: string, type: ValueType): Member {
  return singular("required", number, property, type, missing);
}

/** A field without presence: zero when absent, and absent when zero. */
export function implicit(number: number, property: string, type: ValueType): Member {
  const zero = type.zero?.();
  const { isZero } = type;
  const shouldWrite = (value: unknown, writer: Writer): boolean =>
    !(isZero ? isZero(value) : value === zero) && isGiven(writer, value, property);
  return singular("implicit", number, property, type, type.zero, shouldWrite);
}

/** Gives a required field the declared default with which `from` fills it in. */
export function withDefault(member: Member, initial: () => unknown): Member {
  return { ...member, initial };
}

/** Extensions stay bytes until they are asked for, but protobuf has a parser refuse bad UTF-8. */
export function stringExtension(number: number, fullName: string): Member {
  return {
    numbers: [],
    tags: [number * 8 + LENGTH_DELIMITED],
    read(reader) {
      readString(reader, undefined, fullName);
      return true;
    },
    finish() {},
    write() {},
  };
}
