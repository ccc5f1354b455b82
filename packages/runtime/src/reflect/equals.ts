import type { NoInfer } from "../no-infer.ts";
import type { Codec, DecodeOptions } from "../types.ts";
import { isBytes, isMap } from "../values.ts";
import { joinFields, splitFields } from "./fields.ts";

/**
 * Whether two values are the same message. The order of a map does not count, nor do properties
 * that the schema lacks. Extensions and unknown fields do, by their bytes, and NaN equals NaN.
 * protobuf-es's `equals` differs in those, and would take any two unknown branches for equal.
 *
 * @throws EncodeError if either is not a value of the type.
 */
export function equals<Value>(
  schema: Pick<Codec<Value>, "encode" | "decode">,
  first: NoInfer<Value>,
  second: NoInfer<Value>,
  options?: DecodeOptions,
): boolean {
  const firstBytes = schema.encode(first, options);
  const secondBytes = schema.encode(second, options);
  if (firstBytes.length !== secondBytes.length) return false;
  const keeping = { ...options, unknownFields: "keep" } as const;
  // Where only the order may differ, decoding gives both one shape.
  return (
    sameBytes(firstBytes, secondBytes) ||
    same(schema.decode(firstBytes, keeping), schema.decode(secondBytes, keeping))
  );
}

function same(first: unknown, second: unknown): boolean {
  if (typeof first !== "object" || typeof second !== "object") return Object.is(first, second);
  if (isBytes(first)) return isBytes(second) && sameBytes(first, second);
  const firstEntries = entriesOf(first as object);
  const secondEntries = entriesOf(second as object);
  if (firstEntries.size !== secondEntries.size) return false;
  for (const [key, value] of firstEntries) {
    if (!same(value, secondEntries.get(key))) return false;
  }
  return true;
}

function entriesOf(holder: object): Map<unknown, unknown> {
  if (isMap(holder)) return holder;
  const entries = new Map<string, unknown>();
  for (const [key, value] of Object.entries(holder)) {
    const isUnknown = key.startsWith("$unknown") && isBytes(value);
    entries.set(key, isUnknown ? joinFields(splitFields(value, true)) : value);
  }
  return entries;
}

function sameBytes(first: Uint8Array, second: Uint8Array): boolean {
  return first.length === second.length && first.every((byte, at) => byte === second[at]);
}
