// What generated code calls for the options `types`, `maps` and `wellKnown`. If a converter throws,
// generated code gives up, and the interpreter calls the converter again to report the error.

import { createReader, ROOT } from "../decode/reader.ts";
import { type AnyConverter, parseKey } from "../tables/converted.ts";
import { dateOf, isDate, partsOf, type TimeParts } from "../tables/dates.ts";
import type { MessageType, Properties } from "../tables/value-type.ts";
import { isRecord } from "../values.ts";
import { giveUp } from "./give-up.ts";
import type { Serializer } from "./output.ts";
import { close, listOf, putInt32, putPair, putSafeInt64 } from "./put.ts";

function defined(value: unknown): unknown {
  return value === undefined ? giveUp() : value;
}

export function fromWire(converter: AnyConverter, wire: unknown): unknown {
  return defined(converter.fromWire(defined(wire)));
}

export function toWire(converter: AnyConverter, value: unknown): unknown {
  return defined(converter.toWire(defined(value)));
}

export function allFromWire(converter: AnyConverter, list: unknown[]): unknown[] {
  return list.map((wire) => fromWire(converter, wire));
}

export function allToWire(converter: AnyConverter, list: unknown): unknown[] {
  return listOf(list).map((value) => toWire(converter, value));
}

/** Leaves one message to the interpreter, and the rest of the input to generated code. */
export function getInterpreted(
  type: MessageType,
  bytes: Uint8Array,
  position: number,
  end: number,
  depth: number,
): unknown {
  if (!(end <= bytes.length)) giveUp();
  const reader = createReader(bytes, depth);
  reader.position = position;
  reader.end = end;
  return type.readAt(reader, ROOT);
}

export function getDate({ seconds, nanos }: TimeParts): Date {
  return dateOf(seconds, nanos) ?? giveUp();
}

export function putDate(end: number, tag: number, value: unknown, depth: number): number {
  if (!isDate(value) || depth < 1) giveUp();
  const { seconds, nanos } = partsOf(value) ?? giveUp();
  const position = nanos ? putInt32(end, 16, nanos) : end;
  return close(seconds ? putSafeInt64(position, 8, seconds) : position, tag, end);
}

/** Adds an entry to a map that is an object. */
export function setEntry(object: Properties, key: string, value: unknown): Properties {
  if (key === "__proto__") giveUp();
  object[key] = value;
  return object;
}

/** As `putMap`. `keyZero` shows the type of the keys. */
export function putObjectMap(
  position: number,
  tag: number,
  value: unknown,
  depth: number,
  keyTag: number,
  putKey: Serializer,
  itemTag: number,
  putItem: Serializer,
  keyZero: unknown,
): number {
  if (!isRecord(value)) giveUp();
  const keys = Object.keys(value as object);
  for (let at = keys.length - 1; at >= 0; at--) {
    const end = position;
    position = putItem(position, itemTag, (value as Properties)[keys[at]], depth);
    position = putKey(position, keyTag, parseKey(keys[at], keyZero), depth);
    position = putPair(position, tag, end - position);
  }
  return position;
}
