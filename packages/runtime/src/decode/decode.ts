import { DecodeError } from "../errors.ts";
import { DEFAULT_MAX_DEPTH, formatPath, stepsTo } from "../trail.ts";
import type { DecodeOptions } from "../types.ts";
import { describe, isBytes } from "../values.ts";
import { createReader, type Read, Rejection, ROOT } from "./reader.ts";

export function decode<Value>(
  name: string,
  read: Read<Value>,
  bytes: Uint8Array,
  options?: DecodeOptions,
): Value {
  if (!isBytes(bytes)) throw new DecodeError(name, `expected a Uint8Array, got ${describe(bytes)}`);
  const reader = createReader(bytes, options?.maxDepth ?? DEFAULT_MAX_DEPTH);
  try {
    return read(reader, ROOT);
  } catch (thrown) {
    if (thrown instanceof Rejection) {
      const path = formatPath(name, stepsTo(reader, thrown.key, thrown.index));
      throw new DecodeError(path, thrown.reason);
    }
    // A limit of the engine, such as its stack under a very large `maxDepth`.
    throw new DecodeError(formatPath(name, stepsTo(reader)), `${thrown}`, { cause: thrown });
  }
}
