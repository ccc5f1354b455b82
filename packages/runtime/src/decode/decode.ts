import { DecodeError } from "../errors.ts";
import { DEFAULT_MAX_DEPTH, formatPath, stepsTo } from "../trail.ts";
import type { DecodeOptions } from "../types.ts";
import { isBytes } from "../values.ts";
import { createReader, type Read, type Rejection, ROOT } from "./reader.ts";

export function decode<Value>(
  name: string,
  read: Read<Value>,
  bytes: Uint8Array,
  options?: DecodeOptions,
  /** The project's setting, which `options` overrides. */
  unknownFields?: DecodeOptions["unknownFields"],
): Value {
  if (!isBytes(bytes)) throw new DecodeError(name, "expected a Uint8Array");
  const reader = createReader(
    bytes,
    options?.maxDepth ?? DEFAULT_MAX_DEPTH,
    (options?.unknownFields ?? unknownFields) === "drop",
  );
  try {
    return read(reader, ROOT);
  } catch (cause) {
    // Anything but a rejection is a limit of the engine: its stack, under a very large `maxDepth`.
    const { reason, key, index } = cause as Partial<Rejection>;
    const path = formatPath(name, stepsTo(reader, key, index));
    throw new DecodeError(path, reason ?? `${cause}`, reason ? {} : { cause });
  }
}
