import { DecodeError } from "../errors.ts";
import { DEFAULT_MAX_DEPTH, formatPath, stepsTo } from "../path-stack.ts";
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
    // Anything but a Rejection was thrown by the engine: a detached buffer, or a stack overflow.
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
