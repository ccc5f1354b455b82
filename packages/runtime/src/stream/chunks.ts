/** What is needed of a web `ReadableStream`, spelled so that users need no DOM types. */
export interface ChunkStream {
  getReader(): {
    read(): Promise<{ done: boolean; value?: Uint8Array | undefined }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

export type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array> | ChunkStream;

export function iterate(chunks: Chunks): Iterable<unknown> | AsyncIterable<unknown> {
  // Not every browser's streams are async iterables.
  return typeof chunks === "object" && "getReader" in chunks ? read(chunks) : chunks;
}

async function* read(stream: ChunkStream): AsyncGenerator<unknown> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    // Not awaited: on one half of a `tee`, it settles only once the other half is done too.
    // It rejects if the stream has failed, which `read` has thrown already.
    reader.cancel().catch(() => {});
    reader.releaseLock();
  }
}
