// Compares two encodings of one type by its table. No value is built, so converters are not called.

import { createReader } from "../decode/reader.ts";
import { readTag } from "../decode/varints.ts";
import { type RawField, splitFields } from "../raw-fields.ts";
import type { ValueType } from "../tables/value-type.ts";
import { FIXED32, FIXED64, LENGTH_DELIMITED, START_GROUP, varintSize } from "../wire.ts";
import { tableFieldOf } from "./table-fields.ts";

type Pair = [type: ValueType, first: Uint8Array, second: Uint8Array];

export function sameBytes(first: Uint8Array, second: Uint8Array): boolean {
  return first.length === second.length && first.every((byte, at) => byte === second[at]);
}

export function sameMessage(table: ValueType, first: Uint8Array, second: Uint8Array): boolean {
  // A work list instead of recursion, so that it goes as deep as `encode` did.
  const pairs: Pair[] = [[table, first, second]];
  for (const [type, ...sides] of pairs) {
    const [left, right] = sides.map((bytes) => sortedFields(type, bytes));
    if (left.length !== right.length) return false;
    for (const [at, field] of left.entries()) {
      const other = right[at];
      if (sameBytes(field.bytes, other.bytes)) continue;
      const tableField = tableFieldOf(type, field.number);
      if (
        field.tag !== other.tag ||
        !tableField?.type ||
        !tableField.member.tags.includes(field.tag)
      )
        return false;
      const isSame = tableField.member.keyType
        ? sameEntry(pairs, tableField.type, field, other)
        : sameItem(pairs, tableField.type, field, other);
      if (!isSame) return false;
    }
  }
  return true;
}

/** Sorts by number, and a map's entries by key. Other fields of one number keep their order. */
function sortedFields(type: ValueType, bytes: Uint8Array): RawField[] {
  // A MessageSet has no fields of its own, and so none of the number that its items have.
  const fields = splitFields(bytes, tableFieldOf(type, 1) === undefined, Infinity);
  const keyed = fields.map((field) => {
    const isEntry = field.content && tableFieldOf(type, field.number)?.member.keyType;
    return { field, key: isEntry ? `${partsOf(field)[0]?.bytes}` : "" };
  });
  keyed.sort(
    (first, second) =>
      first.field.number - second.field.number ||
      Number(first.key > second.key) - Number(first.key < second.key),
  );
  return keyed.map(({ field }) => field);
}

/** The key and then the value, as `encode` writes them. */
function partsOf(entry: RawField): RawField[] {
  return splitFields(contentOf(entry), false, Infinity);
}

function sameEntry(pairs: Pair[], type: ValueType, first: RawField, second: RawField): boolean {
  const [left, right] = [partsOf(first), partsOf(second)];
  const isWhole = [left, right].every(
    (parts) => parts.length === 2 && parts[1].tag === 16 + type.wireType,
  );
  return (
    isWhole && sameBytes(left[0].bytes, right[0].bytes) && sameItem(pairs, type, left[1], right[1])
  );
}

/** Compares two values. Messages are queued in `pairs` instead, and count as equal for now. */
function sameItem(pairs: Pair[], type: ValueType, first: RawField, second: RawField): boolean {
  const [left, right] = [contentOf(first), contentOf(second)];
  if (type.rows) {
    pairs.push([type, left, right]);
    return true;
  }
  const mayBeFloat = type.wireType === FIXED32 || type.wireType === FIXED64;
  return mayBeFloat ? sameNumbers(type, left, right) : sameBytes(left, right);
}

/** One number, or a packed list of them. NaN has many encodings. */
function sameNumbers(type: ValueType, first: Uint8Array, second: Uint8Array): boolean {
  const bare = type.wire ?? type.bigint;
  if (bare) return sameNumbers(bare, first, second);
  if (first.length !== second.length) return false;
  const readers = [createReader(first, 0), createReader(second, 0)];
  while (readers[0].position < first.length) {
    const [left, right] = readers.map((reader) => type.read(reader, undefined, undefined, 0));
    if (!Object.is(left, right)) return false;
  }
  return true;
}

/** A field without its tag, and without its length or end tag. */
function contentOf({ tag, bytes, content }: RawField): Uint8Array {
  if ((tag & 7) === LENGTH_DELIMITED) return content as Uint8Array;
  const reader = createReader(bytes, 0);
  readTag(reader);
  const endTagSize = (tag & 7) === START_GROUP ? varintSize(tag >>> 0) : 0;
  return bytes.subarray(reader.position, bytes.length - endTagSize);
}
