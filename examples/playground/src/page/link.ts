// A link holds the whole workspace in its fragment, which a browser sends to no server.

export interface Workspace {
  readonly schema: string;
  /** The full name of the value's type. */
  readonly type: string;
  readonly json: string;
}

/** The message is for the user. */
export class LinkError extends Error {}

const PREFIX = "#v1=";
const MAX_FRAGMENT_LENGTH = 64 * 1024;
const MAX_CONTENT_BYTES = 256 * 1024;
const LIMITS = `${MAX_CONTENT_BYTES / 1024} KiB of text, and ${MAX_FRAGMENT_LENGTH / 1024} KiB once compressed`;
/** Deflate can expand a thousandfold, so small pieces keep the excess over the limit small too. */
const PIECE_BYTES = 256;

export async function toFragment({ schema, type, json }: Workspace): Promise<string> {
  const tooLarge = new LinkError(`This is too large for a link, which holds ${LIMITS}.`);
  const content = new Blob([JSON.stringify({ schema, type, json })]);
  if (content.size > MAX_CONTENT_BYTES) throw tooLarge;
  const deflated = content.stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(deflated).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const fragment = PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  if (fragment.length > MAX_FRAGMENT_LENGTH) throw tooLarge;
  return fragment;
}

export async function fromFragment(fragment: string): Promise<Workspace> {
  const tooLarge = new LinkError(`This link is too large. A link holds ${LIMITS}.`);
  if (!fragment.startsWith(PREFIX))
    throw new LinkError("This link is not in a form that this playground knows.");
  if (fragment.length > MAX_FRAGMENT_LENGTH) throw tooLarge;
  try {
    const base64 = fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
    const text = await inflate(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)));
    if (text === undefined) throw tooLarge;
    const { schema, type, json } = JSON.parse(text);
    if ([schema, type, json].every((part) => typeof part === "string"))
      return { schema, type, json };
  } catch (error) {
    if (error === tooLarge) throw error;
  }
  throw new LinkError("This link is damaged. It may have been cut short when it was copied.");
}

/** Gives undefined as soon as the text passes the limit. */
async function inflate(deflated: Uint8Array<ArrayBuffer>): Promise<string | undefined> {
  let offset = 0;
  const pieces = new ReadableStream<BufferSource>({
    pull(controller) {
      if (offset >= deflated.length) controller.close();
      else controller.enqueue(deflated.subarray(offset, offset + PIECE_BYTES));
      offset += PIECE_BYTES;
    },
  });
  const reader = pieces.pipeThrough(new DecompressionStream("deflate")).getReader();
  const parts: BlobPart[] = [];
  for (let size = 0; size <= MAX_CONTENT_BYTES; ) {
    const { done, value } = await reader.read();
    if (done) return new Blob(parts).text();
    parts.push(value);
    size += value.length;
  }
  await reader.cancel();
  return undefined;
}
