import { guardRead, refuseArgument } from "../arguments.ts";
import { DecodeError } from "../errors.ts";
import { asBytes, isMap } from "../values.ts";

/** What is needed of a web `ReadableStream`, spelled so that users need no DOM types. */
export interface ChunkStream<Chunk = Uint8Array> {
  getReader(): {
    read(): Promise<{ done: boolean; value?: Chunk | undefined }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

export type Chunks<Chunk = Uint8Array> =
  Iterable<Chunk> | AsyncIterable<Chunk> | ChunkStream<Chunk>;

type Reader = ReturnType<ChunkStream<unknown>["getReader"]>;

const EXPECTED = "bytes, or an iterable or a ReadableStream of them";

/** What the source itself throws later, such as a network's error, is passed on as it is. */
export function iterate(
  typeName: string,
  chunks: unknown,
): Iterable<unknown> | AsyncIterable<unknown> {
  return guardRead(DecodeError, typeName, () => {
    if (asBytes(chunks)) return [chunks];
    // A string, a typed array and a Map are iterable too, and an empty one would pass for no messages.
    if (typeof chunks === "object" && chunks && !ArrayBuffer.isView(chunks) && !isMap(chunks)) {
      // Not every browser's streams are async iterables.
      if ("getReader" in chunks) return read(readerOf(typeName, chunks as ChunkStream));
      if (Symbol.asyncIterator in chunks || Symbol.iterator in chunks)
        return chunks as Iterable<unknown>;
    }
    return refuseArgument(DecodeError, typeName, EXPECTED, chunks);
  });
}

function readerOf(typeName: string, stream: ChunkStream & { locked?: boolean }): Reader {
  if (!stream.locked) return stream.getReader();
  const reason = "expected a ReadableStream that is free, got one that another reader has locked";
  throw new DecodeError(typeName, reason, { code: "invalid-argument" });
}

async function* read(reader: Reader): AsyncGenerator<unknown> {
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    // Not awaited: on one half of a `tee`, it settles only once the other half is done too.
    // It rejects if the stream has failed, which `read` has thrown already.
    reader.cancel().catch(() => {});
    reader.releaseLock();
  }
}
