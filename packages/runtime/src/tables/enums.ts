import { missingEnum } from "../decode/enums.ts";
import { readInt32 } from "../decode/varints.ts";
import { writeEnum, writeOpenEnum } from "../encode/messages.ts";
import type { Names, Numbers } from "../enum-tables.ts";
import { VARINT } from "../wire.ts";
import { required } from "./fields.ts";
import type { Member } from "./messages.ts";
import type { ValueType } from "./value-type.ts";

function invert(names: Names): Numbers {
  const numbers = Object.create(null);
  for (const number in names) numbers[names[number] as string] = +number;
  return numbers;
}

/**
 * A number that a closed enum does not declare is an unknown field. `numbers` is given if the enum
 * has aliases, or declares its values in another order than `names` has them.
 */
export function closedEnum(names: Names, numbers: Numbers = invert(names)): ValueType {
  const [first] = Object.keys(numbers);
  return {
    wireType: VARINT,
    read: (reader, key, index) => names[readInt32(reader, key, index)],
    write: (writer, tag, value, key, index) => writeEnum(writer, tag, value, numbers, key, index),
    zero: () => first,
    names,
    numbers,
    isClosed: true,
  };
}

/** A number that an open enum lacks stands for itself. */
export function openEnum(names: Names, numbers: Numbers = invert(names)): ValueType {
  return {
    ...closedEnum(names, numbers),
    isClosed: false,
    read(reader, key, index) {
      const number = readInt32(reader, key, index);
      return names[number] ?? number;
    },
    write: (writer, tag, value, key, index) =>
      writeOpenEnum(writer, tag, value, numbers, key, index),
    isZero: (value) => (typeof value === "string" ? numbers[value] : value) === 0,
  };
}

/**
 * A required field of a closed enum. Its slot holds a number. An undeclared number stays there
 * until a declared one is read, so that the error can name it.
 */
export function requiredEnum(number: number, property: string, type: ValueType): Member {
  const names = type.names as Names;
  return {
    ...required(number, property, type),
    read(reader, slots, at) {
      const item = readInt32(reader, property);
      if (names[item] || slots[at] === undefined) slots[at] = item;
      return !names[item];
    },
    finish(_reader, slot, result) {
      result[property] = names[slot as number] ?? missingEnum(slot as number, property);
    },
  };
}
