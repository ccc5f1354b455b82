// The buffer into which generated serializers write, from its end towards its start. It never grows
// during a run of a serializer: one that is out of room starts over with a larger buffer.

import { encode } from "../encode/encode.ts";
import { depthLimit } from "../path-stack.ts";
import type { MessageType } from "../tables/value-type.ts";
import { MAX_KEPT_SIZE, MAX_POOLED_SIZE, SLAB_SIZE } from "../tuning.ts";
import type { Bytes, EncodeOptions } from "../types.ts";
import { giveUp } from "./give-up.ts";

/** Writes a value and its tag before `position`, and returns where they start. */
export type Serializer = (position: number, tag: number, value: unknown, depth: number) => number;

/** Where there is a `Buffer`, it writes a long string faster than `TextEncoder`, and with no view. */
interface NodeBuffer {
  utf8Write?(text: string, offset: number, room: number): number;
}

interface Output {
  readonly bytes: Bytes;
  readonly buffer: ArrayBuffer;
  readonly view: DataView;
  readonly native: NodeBuffer | undefined;
  /** Where the next message ends. What lies beyond belongs to pooled results. */
  end: number;
}

/** The buffer of the serializer that is running, and its views. */
export let bytes: Bytes;
export let view: DataView;
export let native: NodeBuffer | undefined;

let reused: Output | undefined;
/** A buffer too large to keep alive. It is reused until the garbage collector frees it. */
let large: WeakRef<Output> | undefined;
/** The size of the last message, which is the best guess at the next one's. */
let size = 0;
/** How many bytes the serializer needed when it ran out of room. -1 once it has succeeded. */
let neededRoom = 0;
/** A getter or a converter may encode too. That call is left to the interpreter. */
let isBusy = false;

export function serialize(
  serializer: Serializer,
  name: string,
  table: MessageType,
  value: unknown,
  options?: EncodeOptions,
): Bytes {
  const output = runSerializer(serializer, value, options);
  if (output === undefined) return encode(name, table.write, value, options);
  const { bytes, end } = output;
  const start = end - size;
  // Unlike `slice`, this does not first fill the copy with zeros.
  if (size > MAX_POOLED_SIZE) return new Uint8Array(bytes.subarray(start, end));
  if (!options?.pooled || output !== reused) return bytes.slice(start, end);
  // The result stays where it was written, which spares the allocation of a buffer.
  output.end = start;
  return new Uint8Array(output.buffer, start, size);
}

/** True if the value is surely well-formed. */
export function accepts(serializer: Serializer, value: unknown): boolean {
  return runSerializer(serializer, value) !== undefined;
}

export function needRoom(position: number, room: number): void {
  if (position < room) outOfRoom(room);
}

function outOfRoom(room: number): never {
  neededRoom = room;
  giveUp();
}

/**
 * Leaves the message in the last `size` bytes of the output. Undefined if the serializer gave up.
 */
function runSerializer(
  serializer: Serializer,
  value: unknown,
  options?: EncodeOptions,
): Output | undefined {
  if (isBusy) return undefined;
  isBusy = true;
  let output: Output | undefined;
  for (let room = size + 256; room < 2 ** 31; room = 4 * (output?.end ?? 0) + neededRoom) {
    neededRoom = 0;
    try {
      output = outputWith(room);
      ({ bytes, view, native } = output);
      const { end } = output;
      size = end - serializer(end, 0, value, depthLimit(options));
      neededRoom = -1;
    } catch {
      // It gave up, a getter threw, or memory or the stack ran out.
    }
    if (neededRoom <= 0) break;
  }
  isBusy = false;
  // A schema may import a module that runs on another copy of the runtime. That copy then has no
  // buffer set, so the module's serializer throws, and the interpreter takes over.
  bytes = view = native = undefined as never;
  return neededRoom < 0 && output?.bytes.length ? output : undefined;
}

function outputWith(room: number): Output {
  // If a user has transferred the buffer of a pooled result, its length is now 0.
  if (reused && reused.end >= room && reused.bytes.length > 0) return reused;
  const held = room > SLAB_SIZE ? large?.deref() : undefined;
  if (held && held.end >= room) return held;
  const bytes = new Uint8Array(room + SLAB_SIZE);
  const { buffer } = bytes;
  const native = (
    globalThis as { Buffer?: { from(buffer: ArrayBuffer): NodeBuffer } }
  ).Buffer?.from(buffer);
  const output = { bytes, buffer, view: new DataView(buffer), native, end: bytes.length };
  if (bytes.length <= MAX_KEPT_SIZE) reused = output;
  else if (typeof WeakRef === "function") large = new WeakRef(output);
  return output;
}
