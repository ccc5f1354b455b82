// Between bytes and JSON, by a message's JSON table.

import { decode } from "../decode/decode.ts";
import { type Read, reject } from "../decode/reader.ts";
import { encode, type Write } from "../encode/encode.ts";
import { DecodeError, EncodeError } from "../errors.ts";
import { adapted } from "./adapted.ts";
import type { JsonCall, JsonInfo } from "./info.ts";
import { messageAsJson } from "./messages.ts";

/** @throws DecodeError */
export function jsonOfBytes(
  name: string,
  info: JsonInfo,
  bytes: Uint8Array,
  maxDepth: number,
  call: JsonCall,
): unknown {
  const readAt = adapted(messageAsJson(info)).readAt as Read<unknown>;
  return decode(
    name,
    (reader, location) => readAt(Object.assign(reader, { call }), location),
    bytes,
    {
      maxDepth,
    },
  );
}

/** @throws EncodeError */
export function bytesOfJson(
  name: string,
  info: JsonInfo,
  json: unknown,
  maxDepth: number,
  call: JsonCall,
): Uint8Array {
  const write: Write = (writer) =>
    adapted(messageAsJson(info)).write(Object.assign(writer, { call }), 0, json);
  return encode(name, write, json, { maxDepth, pooled: true });
}

/** The error's message without its path. */
export function reasonOf({ message, path }: EncodeError | DecodeError): string {
  return message.slice(path.length + 2);
}

/**
 * Converts the content of an `Any` or an extension, and rethrows its error as one of the outer
 * message.
 */
export function convertEmbedded<Result>(convert: () => Result): Result {
  try {
    return convert();
  } catch (thrown) {
    if (!(thrown instanceof EncodeError || thrown instanceof DecodeError)) throw thrown;
    reject({ code: thrown.code, reason: `in ${thrown.message}` });
  }
}
