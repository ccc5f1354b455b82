// protobuf's size-delimited framing: each message follows its length, which is a varint.

import { checkCodec, checkOptions, guardRead, refuseArgument } from "../arguments.ts";
import { DecodeError, EncodeError } from "../errors.ts";
import type { NoInfer } from "../no-infer.ts";
import type { ByteSource, Bytes, Codec, DecodeOptions } from "../types.ts";
import { asBytes } from "../values.ts";
import { putVarint, varintSize } from "../wire.ts";
import { type Chunks, iterate } from "./chunks.ts";
import { Framer } from "./framer.ts";

export type { ChunkStream, Chunks } from "./chunks.ts";

export interface DelimitedOptions extends DecodeOptions {
  /** The size of the largest message to accept, in bytes. The default is 64 MiB. */
  maxFrameSize?: number | undefined;
}

const DEFAULT_MAX_FRAME_SIZE = 2 ** 26;

/** @throws EncodeError as the type's `encode` does. */
export function encodeDelimited<Value>(
  type: Pick<Codec<Value>, "encode">,
  value: NoInfer<Value>,
  options?: DecodeOptions,
): Bytes {
  checkCodec(EncodeError, type, "encode");
  checkOptions(EncodeError, options);
  // It is copied at once, so it needs no buffer of its own.
  const message = type.encode(value, { maxDepth: options?.maxDepth, pooled: true });
  const frame = new Uint8Array(varintSize(message.length) + message.length);
  frame.set(message, putVarint(frame, 0, message.length));
  return frame;
}

/**
 * Yields each message as soon as it is complete. Leaving early, or an error, closes the source.
 * A chunk's buffer may be reused once the next chunk is asked for.
 *
 * @throws DecodeError if a message is ill-formed or too large, or the chunks end inside one.
 */
export async function* decodeDelimited<Value>(
  type: Pick<Codec<Value>, "typeName" | "decode">,
  chunks: ByteSource | Chunks<ByteSource>,
  options?: DelimitedOptions,
): AsyncGenerator<Value, void, undefined> {
  const framer = framerFor(type, options);
  for await (const chunk of iterate(type.typeName, chunks)) {
    for (const frame of framer.split(chunk)) yield type.decode(frame, options);
  }
  framer.finish();
}

/**
 * All the messages in bytes that are at hand.
 *
 * @throws DecodeError as `decodeDelimited` does.
 */
export function decodeAllDelimited<Value>(
  type: Pick<Codec<Value>, "typeName" | "decode">,
  bytes: ByteSource,
  options?: DelimitedOptions,
): Value[] {
  const framer = framerFor(type, options);
  const whole =
    guardRead(DecodeError, type.typeName, () => asBytes(bytes)) ??
    refuseArgument(DecodeError, type.typeName, "a Uint8Array or an ArrayBuffer", bytes);
  const values = Array.from(framer.split(whole), (frame) => type.decode(frame, options));
  framer.finish();
  return values;
}

function framerFor(type: { typeName: string }, options: DelimitedOptions | undefined): Framer {
  checkCodec(DecodeError, type, "decode");
  checkOptions(DecodeError, options);
  return new Framer(type.typeName, options?.maxFrameSize ?? DEFAULT_MAX_FRAME_SIZE);
}
