import { DecodeError } from "../errors.ts";
import { DEFAULT_MAX_DEPTH, formatPath, stepsTo } from "../trail.ts";
import type { DecodeOptions } from "../types.ts";
import { asBytes, describe } from "../values.ts";
import { createReader, type Read, type Reader, type Rejection, ROOT, reject } from "./reader.ts";

export function decode<Value>(
  name: string,
  read: Read<Value>,
  input: unknown,
  options?: DecodeOptions,
  /** The project's setting, which `options` overrides. */
  unknownFields?: DecodeOptions["unknownFields"],
): Value {
  let reader: Reader | undefined;
  try {
    reader = createReader(
      asBytes(input) ??
        reject({
          code: "invalid-argument",
          reason: `expected a Uint8Array or an ArrayBuffer, got ${describe(input)}`,
        }),
      options?.maxDepth ?? DEFAULT_MAX_DEPTH,
      isDropping(options?.unknownFields ?? unknownFields),
    );
    return read(reader, ROOT);
  } catch (cause) {
    // Anything but a rejection is the engine's: a detached buffer, or the end of its stack.
    const fault: Rejection = (cause as Rejection)?.reason
      ? (cause as Rejection)
      : { code: "unreadable", reason: `${cause}`, cause };
    const steps = reader ? stepsTo(reader, fault.key, fault.index) : [];
    throw new DecodeError(formatPath(name, steps), fault.reason, fault);
  }
}

export function isDropping(unknownFields: unknown = "keep"): boolean {
  if (unknownFields !== "keep" && unknownFields !== "drop")
    reject({ code: "invalid-argument", reason: 'expected unknownFields to be "keep" or "drop"' });
  return unknownFields === "drop";
}
