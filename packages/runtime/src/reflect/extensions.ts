import { Rejection } from "../decode/reader.ts";
import { DecodeError, EncodeError } from "../errors.ts";
import type { Extension } from "../handles.ts";
import type { NoInfer } from "../no-infer.ts";
import type { DecodeOptions } from "../types.ts";
import { describe, isBytes, isRecord } from "../values.ts";
import {
  concatenate,
  ITEM_END,
  ITEM_MESSAGE,
  ITEM_NUMBER,
  ITEM_START,
  joinFields,
  type RawField,
  splitFields,
  varints,
} from "./fields.ts";

/**
 * An absent extension is undefined, or an empty array if it is repeated. The result is a copy.
 *
 * @throws DecodeError if the message holds an ill-formed value for it.
 */
export function getExtension<Extendee, Value>(
  extension: Extension<Extendee, Value>,
  message: NoInfer<Extendee>,
  options?: DecodeOptions,
): Value {
  const own = fieldsOf(extension, message, DecodeError).filter(
    ({ number }) => number === extension.number,
  );
  // A MessageSet's reader takes an extension that comes as an ordinary field too.
  const parts = extension.isItem
    ? own.flatMap(({ content }) =>
        content ? [varints(ITEM_MESSAGE, content.length), content] : [],
      )
    : own.map(({ bytes }) => bytes);
  return extension.decode(concatenate(parts), options).value;
}

/**
 * Changes `message` in place. Undefined clears the extension.
 *
 * @throws EncodeError if the value does not belong to the extension's type.
 */
export function setExtension<Extendee, Value>(
  extension: Extension<Extendee, Value>,
  message: NoInfer<Extendee>,
  value: NoInfer<Value> | undefined,
  options?: DecodeOptions,
): void {
  const { number, unknownKey, isItem } = extension;
  const fields: Pick<RawField, "number" | "bytes">[] = fieldsOf(
    extension,
    message,
    EncodeError,
  ).filter((field) => field.number !== number);
  if (value !== undefined) {
    const field = extension.encode({ value }, options);
    const bytes = isItem
      ? concatenate([varints(ITEM_START, ITEM_NUMBER, number), field, varints(ITEM_END)])
      : field;
    fields.push({ number, bytes });
  }
  const joined = joinFields(fields);
  const holder = message as Record<string, unknown>;
  if (joined.length > 0) holder[unknownKey] = joined;
  else delete holder[unknownKey];
}

function fieldsOf<Extendee, Value>(
  { extendee, unknownKey, isItem }: Extension<Extendee, Value>,
  message: unknown,
  Failure: typeof DecodeError | typeof EncodeError,
): RawField[] {
  if (!isRecord(message)) {
    throw new Failure(extendee.typeName, `expected an object, got ${describe(message)}`);
  }
  const unknown = (message as Record<string, unknown>)[unknownKey];
  if (unknown === undefined) return [];
  const path = `${extendee.typeName}.${unknownKey}`;
  if (!isBytes(unknown)) throw new Failure(path, `expected a Uint8Array, got ${describe(unknown)}`);
  try {
    return splitFields(unknown, isItem);
  } catch (thrown) {
    throw thrown instanceof Rejection ? new Failure(path, thrown.reason) : thrown;
  }
}
