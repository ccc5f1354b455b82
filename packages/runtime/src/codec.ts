import { findFaults } from "./encode/encode.ts";
import type { RawFault } from "./encode/writer.ts";
import type { MessageType } from "./tables/value-type.ts";
import { formatPath, type Index } from "./trail.ts";
import type { Codec } from "./types.ts";

/**
 * Builds a type's exported object. Checking is encoding with the result thrown away, so the two
 * cannot disagree.
 */
export function tableCodec<Value extends object>(
  name: string,
  typeName: string,
  encode: Codec<Value>["encode"],
  decode: Codec<Value>["decode"],
  { write }: Pick<MessageType, "write">,
  fill?: (copy: Value) => void,
  /** A faster way to see that a value has no faults. It may be false for one that has none. */
  isSound?: (value: unknown) => boolean,
): Codec<Value, Partial<Value>> {
  const create = (partial?: Partial<Value>): Value => {
    const value = { ...partial } as Value;
    fill?.(value);
    return value;
  };
  const faultsOf = (value: unknown, limit: number): RawFault[] =>
    isSound?.(value) ? [] : findFaults(write, value, limit);
  return {
    typeName,
    encode,
    decode,
    create,
    wellFormed: (value): value is Value => faultsOf(value, 1).length === 0,
    check: (value) =>
      faultsOf(value, Infinity).map(({ steps, reason }) => ({
        path: formatPath(name, steps),
        message: reason,
      })),
    "~standard": {
      version: 1,
      vendor: "adtproto",
      validate(value) {
        const issues = faultsOf(value, Infinity).map(({ steps, reason }) => ({
          path: steps.flatMap(standardKeys),
          message: reason,
        }));
        return issues.length === 0 ? { value: value as Value } : { issues };
      },
    },
  };
}

function standardKeys(step: Index, slot: number): (string | number)[] {
  if (step === undefined) return [];
  if (slot % 2 === 0) return `${step}`.split(".");
  return [typeof step === "number" ? step : `${step}`];
}
