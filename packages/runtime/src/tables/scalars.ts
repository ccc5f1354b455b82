// One object for each scalar type, so that a bundle holds only those that its tables name.

import * as read from "../decode/numbers.ts";
import { readBytes, readLenientString, readString } from "../decode/strings.ts";
import { readInt32 } from "../decode/varints.ts";
import * as write from "../encode/numbers.ts";
import { isEmptyBytes, writeBytes, writeString } from "../encode/strings.ts";
import { FIXED32, FIXED64, LENGTH_DELIMITED, VARINT } from "../wire.ts";
import type { ValueType } from "./value-type.ts";

function scalar(
  wireType: number,
  read: ValueType["read"],
  write: ValueType["write"],
  zero: unknown,
  isZero?: ValueType["isZero"],
): ValueType {
  return { wireType, read, write, zero: () => zero, isZero };
}

/** -0 has a bit set, and so is written. */
const isPositiveZero = (value: unknown): boolean => Object.is(value, 0);

export const int32 = /* @__PURE__ */ scalar(VARINT, readInt32, write.writeInt32, 0);
export const uint32 = /* @__PURE__ */ scalar(VARINT, read.readUint32, write.writeUint32, 0);
export const sint32 = /* @__PURE__ */ scalar(VARINT, read.readSint32, write.writeSint32, 0);
export const fixed32 = /* @__PURE__ */ scalar(FIXED32, read.readFixed32, write.writeFixed32, 0);
export const sfixed32 = /* @__PURE__ */ scalar(FIXED32, read.readSfixed32, write.writeSfixed32, 0);
export const int64 = /* @__PURE__ */ scalar(VARINT, read.readInt64, write.writeInt64, 0n);
export const uint64 = /* @__PURE__ */ scalar(VARINT, read.readUint64, write.writeUint64, 0n);
export const sint64 = /* @__PURE__ */ scalar(VARINT, read.readSint64, write.writeSint64, 0n);
export const fixed64 = /* @__PURE__ */ scalar(FIXED64, read.readFixed64, write.writeFixed64, 0n);
export const sfixed64 = /* @__PURE__ */ scalar(FIXED64, read.readSfixed64, write.writeSfixed64, 0n);
export const float = /* @__PURE__ */ scalar(
  FIXED32,
  read.readFloat,
  write.writeFloat,
  0,
  isPositiveZero,
);
export const double = /* @__PURE__ */ scalar(
  FIXED64,
  read.readDouble,
  write.writeDouble,
  0,
  isPositiveZero,
);
export const bool = /* @__PURE__ */ scalar(VARINT, read.readBool, write.writeBool, false);
export const string = /* @__PURE__ */ scalar(LENGTH_DELIMITED, readString, writeString, "");
export const lenientString = /* @__PURE__ */ scalar(
  LENGTH_DELIMITED,
  readLenientString,
  writeString,
  "",
);
export const bytes: ValueType = {
  wireType: LENGTH_DELIMITED,
  read: readBytes,
  write: writeBytes,
  zero: () => new Uint8Array(),
  isZero: isEmptyBytes,
};

/** A 64-bit type whose values are numbers. */
export function asNumber(type: ValueType): ValueType {
  return {
    wireType: type.wireType,
    read: (reader, key, index, tag) =>
      read.toNumber(type.read(reader, key, index, tag) as bigint, key, index),
    write: (writer, tag, value, key, index) =>
      type.write(writer, tag, write.fromNumber(writer, value, key, index), key, index),
    zero: () => 0,
    bigint: type,
  };
}

/** A 64-bit type whose values are strings. */
export function asString(type: ValueType): ValueType {
  return {
    wireType: type.wireType,
    read: (reader, key, index, tag) => `${type.read(reader, key, index, tag)}`,
    write: (writer, tag, value, key, index) =>
      type.write(writer, tag, write.fromString(writer, value, key, index), key, index),
    zero: () => "0",
    bigint: type,
  };
}
