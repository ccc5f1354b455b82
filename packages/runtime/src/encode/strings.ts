import type { Index, Key } from "../path-stack.ts";
import { SHORT_TO_WRITE } from "../tuning.ts";
import { putLongText, putText } from "../utf8.ts";
import { isBytes } from "../values.ts";
import { makeRoom, mismatch, prependPair, type Writer } from "./writer.ts";

export function writeString(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  if (typeof value !== "string") {
    mismatch(writer, "a string", value, key, index);
    return;
  }
  // No UTF-16 unit takes more than three bytes.
  const end = makeRoom(writer, 3 * value.length);
  writer.position = (value.length > SHORT_TO_WRITE ? putLongText : putText)(
    writer.bytes,
    end,
    value,
  );
  prependPair(writer, tag, end - writer.position);
}

export function writeBytes(
  writer: Writer,
  tag: number,
  value: unknown,
  key: Key,
  index?: Index,
): void {
  if (!isBytes(value)) {
    mismatch(writer, "a Uint8Array", value, key, index);
    return;
  }
  const { length } = value;
  writer.position = makeRoom(writer, length) - length;
  writer.bytes.set(value, writer.position);
  prependPair(writer, tag, length);
}

/** A view of a transferred buffer has the length 0 too, but `includes` throws for it. */
export function isEmptyBytes(value: unknown): boolean {
  return isBytes(value) && value.length === 0 && !value.includes(0);
}
