import { checkArgument, checkOptions, type ErrorClass, guardRead } from "../arguments.ts";
import { DecodeError, EncodeError } from "../errors.ts";
import type { Extension } from "../handles.ts";
import type { NoInfer } from "../no-infer.ts";
import {
  extensionBytes,
  extensionField,
  joinFields,
  type RawField,
  splitFields,
} from "../raw-fields.ts";
import type { ReadonlyValue } from "../readonly-value.ts";
import type { DecodeOptions } from "../types.ts";
import { describe, isBytes, isRecord } from "../values.ts";
import { checkExtension } from "./handles.ts";

/**
 * An absent extension is undefined, or an empty array if it is repeated. The result is a copy.
 *
 * @throws DecodeError if the message holds an ill-formed value for it.
 */
export function getExtension<Extendee, Value>(
  extension: Extension<Extendee, Value>,
  message: NoInfer<ReadonlyValue<Extendee>>,
  options?: DecodeOptions,
): Value {
  checkExtension(DecodeError, extension);
  checkOptions(DecodeError, options);
  const own = fieldsOf(extension, message, DecodeError).filter(
    ({ number }) => number === extension.number,
  );
  return extension.decode(extensionBytes(extension, own), options).value;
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
  checkExtension(EncodeError, extension);
  checkOptions(EncodeError, options);
  const { extendee, number, unknownKey } = extension;
  const fields: Pick<RawField, "number" | "bytes">[] = fieldsOf(
    extension,
    message,
    EncodeError,
  ).filter((field) => field.number !== number);
  if (value !== undefined)
    fields.push(extensionField(extension, extension.encode({ value }, options)));
  const joined = joinFields(fields);
  const holder = message as object;
  const isChanged = guardRead(EncodeError, extendee.typeName, () =>
    joined.length > 0
      ? Reflect.set(holder, unknownKey, joined)
      : Reflect.deleteProperty(holder, unknownKey),
  );
  if (!isChanged) {
    const reason = "expected an object that can be changed, got one that is frozen or sealed";
    throw new EncodeError(extendee.typeName, reason, { code: "invalid-argument" });
  }
}

function fieldsOf<Extendee, Value>(
  { extendee, unknownKey, isItem }: Extension<Extendee, Value>,
  message: unknown,
  ErrorClass: ErrorClass,
): RawField[] {
  checkArgument(ErrorClass, extendee.typeName, "an object", message, isRecord);
  const path = `${extendee.typeName}.${unknownKey}`;
  return guardRead(ErrorClass, path, () => {
    const unknown = (message as Record<string, unknown>)[unknownKey];
    if (unknown === undefined) return [];
    if (isBytes(unknown)) return splitFields(unknown, isItem);
    const reason = `expected a Uint8Array, got ${describe(unknown)}`;
    throw new ErrorClass(path, reason, { code: "invalid-value" });
  });
}
