import { EncodeError } from "../errors.ts";
import { DEFAULT_MAX_DEPTH, formatPath, type Index, type Key, stepsTo } from "../path-stack.ts";
import { ENCODE_FAULT_LIMIT, MAX_KEPT_SIZE, MAX_POOLED_SIZE } from "../tuning.ts";
import type { Bytes, EncodeOptions } from "../types.ts";
import type { RawFault, Writer } from "./writer.ts";

export type Write = (writer: Writer, tag: number, value: unknown, key?: Key, index?: Index) => void;

/**
 * The last call's writer, whose buffer is reused. Unset while in use, because a getter or a
 * converter may call `encode` again.
 */
let idle: Writer | undefined;

export function encode(name: string, write: Write, value: unknown, options?: EncodeOptions): Bytes {
  const writer = walk(write, value, ENCODE_FAULT_LIMIT, options);
  const { bytes, position, end, faults } = writer;
  if (faults.length > 0) {
    const first = faults.pop() as RawFault;
    throw new EncodeError(formatPath(name, first.steps), first.reason, first);
  }
  // Unlike `slice`, this does not first fill the copy with zeros.
  if (end - position > MAX_POOLED_SIZE) return new Uint8Array(bytes.subarray(position, end));
  if (!options?.pooled) return bytes.slice(position, end);
  // The result stays where it was written. That saves a copy, and the allocation of a buffer,
  // which costs more than encoding a small message does.
  writer.end = position;
  return new Uint8Array(bytes.buffer, position, end - position);
}

/** At most `limit` faults of the value, in the order of the field numbers. */
export function findFaults(
  write: Write,
  value: unknown,
  limit: number,
  options?: EncodeOptions,
): RawFault[] {
  return walk(write, value, limit, options).faults.reverse();
}

function walk(
  write: Write,
  value: unknown,
  limit: number,
  options: EncodeOptions | undefined,
): Writer {
  // If a user has transferred the buffer of a pooled result, its length is now 0.
  const { bytes, end, steps } = idle?.bytes.length
    ? idle
    : { bytes: new Uint8Array(), end: 0, steps: [] };
  const writer: Writer = {
    bytes,
    position: end,
    end,
    steps,
    depth: 0,
    maxDepth: 0,
    faults: [],
    limit,
  };
  idle = undefined;
  try {
    writer.maxDepth = options?.maxDepth ?? DEFAULT_MAX_DEPTH;
    write(writer, 0, value);
  } catch (cause) {
    // A getter or a proxy threw, or the stack ran out under a very large `maxDepth`.
    if (cause !== writer)
      writer.faults.push({
        steps: stepsTo(writer),
        code: "unreadable",
        reason: "cannot be read",
        cause,
      });
  }
  if (writer.bytes.length <= MAX_KEPT_SIZE) idle = writer;
  return writer;
}
