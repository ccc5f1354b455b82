// Types and fields whose values are not those of the wire: the options `types`, `maps` and
// `wellKnown` all come down to a converter around a plain row or type.

import { Rejection, reject } from "../decode/reader.ts";
import { isDecimal } from "../encode/numbers.ts";
import { isGiven, mismatch, record, type Writer } from "../encode/writer.ts";
import { type Index, type Key, stepsTo } from "../path-stack.ts";
import type { Converter } from "../types.ts";
import { describe, isMap, isRecord } from "../values.ts";
import { map } from "./maps.ts";
import type { Member } from "./messages.ts";
import type { ValueType } from "./value-type.ts";

export type AnyConverter = Converter<unknown, unknown>;

/** How the runtime's own converters refuse a value. Unlike a user's, they have no `cause` to show. */
export function refuse(expected: string, value: unknown, shown: string = describe(value)): never {
  reject({ code: "invalid-value", reason: `expected ${expected}, got ${shown}` });
}

/** @throws Rejection, to which the caller adds the key and the index. */
export function convert(
  converter: AnyConverter,
  direction: keyof AnyConverter,
  value: unknown,
): unknown {
  let result: unknown;
  try {
    result = converter[direction](value);
  } catch (cause) {
    if (cause instanceof Rejection) throw cause;
    const message = typeof cause === "string" ? cause : (cause as Error | undefined)?.message;
    const reason = `${direction} threw: ${typeof message === "string" ? message : describe(cause)}`;
    reject({ code: "converter-failed", reason, cause });
  }
  // Undefined would pass for an absent field.
  if (result === undefined)
    reject({ code: "converter-failed", reason: `${direction} returned undefined` });
  return result;
}

function fromWire(converter: AnyConverter, wire: unknown, key: Key, index?: Index): unknown {
  try {
    // A closed enum reads a number that it lacks as undefined.
    return wire === undefined ? wire : convert(converter, "fromWire", wire);
  } catch (thrown) {
    throw Object.assign(thrown as Rejection, { key, index, isIllFormed: true });
  }
}

/** If the conversion fails, it records the fault and returns undefined. */
function toWire(
  converter: AnyConverter,
  writer: Writer,
  value: unknown,
  key: Key,
  index?: Index,
): unknown {
  if (value === undefined) return mismatch(writer, "a value", value, key, index);
  try {
    return convert(converter, "toWire", value);
  } catch (thrown) {
    if (!(thrown instanceof Rejection)) throw thrown;
    return record(writer, { ...thrown, steps: stepsTo(writer, key, index) });
  }
}

export function converted<Type extends ValueType>(
  wire: Type,
  converter: AnyConverter,
  role?: ValueType["role"],
): Type {
  const { read, readAt, write, zero } = wire;
  const parts: Partial<ValueType> = {
    wire,
    converter,
    role,
    read: (reader, key, index, tag) =>
      fromWire(converter, read(reader, key, index, tag), key, index),
    readAt:
      readAt &&
      ((reader, location, key, index) =>
        fromWire(converter, readAt(reader, location, key, index), key, index)),
    write(writer, tag, value, key, index) {
      const item = toWire(converter, writer, value, key, index);
      if (item !== undefined) write(writer, tag, item, key, index);
    },
    zero: zero && ((key, index) => fromWire(converter, zero(key, index), key, index)),
  };
  return { ...wire, ...parts };
}

/** A map that is converted as a whole. */
export function convertedMap(
  member: Member,
  converter: AnyConverter,
  form?: Member["form"],
): Member {
  const property = member.property as string;
  return {
    ...member,
    converter,
    wire: member,
    form,
    finish(reader, slot, result, slots) {
      member.finish(reader, slot, result, slots);
      result[property] = fromWire(converter, result[property], property);
    },
    write(writer, value, low, high) {
      const item = value[property];
      const wire = isGiven(writer, item, property)
        ? toWire(converter, writer, item, property)
        : undefined;
      if (wire !== undefined) member.write(writer, { [property]: wire }, low, high);
    },
  };
}

/** A map whose keys are converted, once the wire's duplicates have replaced each other. */
export function keyConverter(converter: AnyConverter): AnyConverter {
  const inDirection = (direction: keyof AnyConverter) => (value: unknown) => {
    if (!isMap(value)) refuse("a Map", value);
    const result = new Map();
    for (const [key, item] of value) result.set(convert(converter, direction, key), item);
    if (result.size < value.size)
      reject({ code: "converter-failed", reason: `${direction} made two keys the same` });
    return result;
  };
  return { toWire: inDirection("toWire"), fromWire: inDirection("fromWire") };
}

/** A map under `maps: "object"`. */
export function objectMap(
  number: number,
  property: string,
  keyType: ValueType,
  type: ValueType,
): Member {
  const zero = keyType.zero?.();
  return convertedMap(
    map(number, property, keyType, type),
    {
      // Unlike an assignment, this takes `__proto__` for a key like any other.
      fromWire: (entries) => Object.fromEntries(entries as Map<string, unknown>),
      toWire: (value) =>
        isRecord(value)
          ? new Map(
              Object.entries(value as object).map(([key, item]) => [parseKey(key, zero), item]),
            )
          : refuse("an object", value),
    },
    "object",
  );
}

/**
 * Converts an object's key to the type of `zero`. A key that is not in canonical form stays a
 * string.
 */
export function parseKey(text: string, zero: unknown): unknown {
  if (typeof zero === "boolean") return text === "true" || (text === "false" ? false : text);
  if (typeof zero === "string" || !isDecimal(text)) return text;
  return typeof zero === "bigint" ? BigInt(text) : Number(text);
}
