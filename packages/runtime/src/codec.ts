import { findFaults, type Write } from "./encode/encode.ts";
import { formatPath, type Index } from "./trail.ts";
import type { Codec } from "./types.ts";

/**
 * Builds a type's exported object. Checking is encoding with the result thrown away, so the two
 * cannot disagree.
 */
export function codec<Value extends object>(
  name: string,
  typeName: string,
  encode: Codec<Value>["encode"],
  decode: Codec<Value>["decode"],
  write: Write,
  fill?: (copy: Value) => void,
): Codec<Value, Partial<Value>> {
  const create = (partial?: Partial<Value>): Value => {
    const value = { ...partial } as Value;
    fill?.(value);
    return value;
  };
  return {
    typeName,
    encode,
    decode,
    create,
    wellFormed: (value): value is Value => findFaults(write, value, 1).length === 0,
    check: (value) =>
      findFaults(write, value, Infinity).map(({ steps, reason }) => ({
        path: formatPath(name, steps),
        message: reason,
      })),
    "~standard": {
      version: 1,
      vendor: "adtproto",
      validate(value) {
        const issues = findFaults(write, value, Infinity).map(({ steps, reason }) => ({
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
