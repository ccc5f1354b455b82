import { checkCodec, checkOptions, guardRead } from "../arguments.ts";
import { EncodeError } from "../errors.ts";
import type { NoInfer } from "../no-infer.ts";
import { joinFields, splitFields } from "../raw-fields.ts";
import type { ReadonlyValue } from "../readonly-value.ts";
import type { Codec, DecodeOptions } from "../types.ts";
import { isBytes, isMap } from "../values.ts";
import { tableOf } from "./handles.ts";
import { sameBytes, sameMessage } from "./same-message.ts";

/**
 * Whether two values are the same message. The order of a map does not count, nor do properties
 * that the schema lacks. Extensions and unknown fields do, by their bytes, and NaN equals NaN.
 * A `Date` or a converter's value counts by what is written for it.
 * protobuf-es's `equals` differs in those, and would take any two unknown branches for equal.
 *
 * @throws EncodeError if either is not a value of the type.
 */
export function equals<Value>(
  schema: Pick<Codec<Value>, "encode" | "decode">,
  first: NoInfer<ReadonlyValue<Value>>,
  second: NoInfer<ReadonlyValue<Value>>,
  options?: DecodeOptions,
): boolean {
  checkCodec(EncodeError, schema, "encode");
  checkCodec(EncodeError, schema, "decode");
  checkOptions(EncodeError, options);
  const firstBytes = schema.encode(first as Value, options);
  const secondBytes = schema.encode(second as Value, options);
  if (firstBytes.length !== secondBytes.length) return false;
  if (sameBytes(firstBytes, secondBytes)) return true;
  // The two may still differ only in their order, or in the bits of a NaN.
  const table = tableOf(schema);
  if (table)
    return guardRead(EncodeError, "$unknown", () => sameMessage(table, firstBytes, secondBytes));
  const keeping = { ...options, unknownFields: "keep" } as const;
  return same(schema.decode(firstBytes, keeping), schema.decode(secondBytes, keeping));
}

/** For a module of format version 1, which has no tables and decodes only to plain values. */
function same(first: unknown, second: unknown): boolean {
  if (Object(first) !== first || Object(second) !== second) return Object.is(first, second);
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
  // A Date or an instance of a class keeps its content where `Object.entries` does not look.
  const isPlain =
    Array.isArray(holder) ||
    Object.getPrototypeOf(Object.getPrototypeOf(holder) ?? Object.prototype) === null;
  if (!isPlain) {
    const reason =
      "expected a generated module's T or TSchema, got an object with only its functions";
    throw new EncodeError("type", reason, { code: "invalid-argument" });
  }
  const entries = new Map<string, unknown>();
  for (const [key, value] of Object.entries(holder)) {
    const isUnknown = key.startsWith("$unknown") && isBytes(value);
    entries.set(key, isUnknown ? joinFields(splitFields(value, true)) : value);
  }
  return entries;
}
