import { EncodeError } from "../errors.ts";
import { DEFAULT_MAX_DEPTH, formatPath, type Index, type Key, stepsTo } from "../trail.ts";
import type { Bytes, EncodeOptions } from "../types.ts";
import { type RawFault, STOP, type Writer } from "./writer.ts";

export type Write = (writer: Writer, tag: number, value: unknown, key?: Key, index?: Index) => void;

const SCRATCH_SIZE = 4096;
/** A scratch buffer that has grown past this is let go after its call. */
const MAX_SCRATCH_SIZE = 2 ** 20;
const SLAB_SIZE = 16384;
/** The walk meets the last field first, so `encode` goes on a while to report an early fault. */
const ENCODE_FAULT_LIMIT = 100;

/** Unset while in use, because a getter on the value may call `encode` again. */
let idle: Writer | undefined;
let slab: Bytes | undefined;
let slabUsed = 0;

export function encode(name: string, write: Write, value: unknown, options?: EncodeOptions): Bytes {
  const pooled = options?.pooled;
  const writer = walk(write, value, options?.maxDepth ?? DEFAULT_MAX_DEPTH, ENCODE_FAULT_LIMIT);
  const { bytes, position, faults } = writer;
  release(writer);
  if (faults.length > 0) {
    const first = faults[faults.length - 1];
    throw new EncodeError(formatPath(name, first.steps), first.message, first);
  }
  const isSmall = bytes.length - position <= SLAB_SIZE / 4;
  return pooled && isSmall ? copyToSlab(bytes.subarray(position)) : bytes.slice(position);
}

/** At most `limit` faults of the value, in the order of the field numbers. */
export function findFaults(write: Write, value: unknown, limit: number): RawFault[] {
  const writer = walk(write, value, DEFAULT_MAX_DEPTH, limit);
  const faults = [...writer.faults].reverse();
  release(writer);
  return faults;
}

function walk(write: Write, value: unknown, maxDepth: number, faultLimit: number): Writer {
  const writer = idle ?? createWriter();
  idle = undefined;
  writer.position = writer.bytes.length;
  writer.depth = 0;
  writer.maxDepth = maxDepth;
  writer.faultLimit = faultLimit;
  try {
    write(writer, 0, value);
  } catch (cause) {
    // A getter or a proxy threw, or the stack ran out under a very large `maxDepth`.
    if (cause !== STOP) {
      const message = `the value cannot be read${cause instanceof Error ? `: ${cause.message}` : ""}`;
      writer.faults.push({ steps: stepsTo(writer), message, cause });
    }
  }
  return writer;
}

function createWriter(): Writer {
  const bytes = new Uint8Array(SCRATCH_SIZE);
  return { bytes, position: 0, faults: [], faultLimit: 0, steps: [], depth: 0, maxDepth: 0 };
}

function release(writer: Writer): void {
  if (writer.faults.length > 0) writer.faults = [];
  if (writer.bytes.length <= MAX_SCRATCH_SIZE) idle = writer;
}

/** Saves the allocation of a buffer, which costs more than encoding a small message does. */
function copyToSlab(message: Bytes): Bytes {
  // A slab that was transferred has the length 0, and so is replaced here too.
  if (slab === undefined || slabUsed + message.length >= slab.length) {
    slab = new Uint8Array(SLAB_SIZE);
    slabUsed = 0;
  }
  const start = slabUsed;
  slabUsed += message.length;
  slab.set(message, start);
  return slab.subarray(start, slabUsed);
}
