// A minimal protobuf encoder for descriptors. Bytes are held as strings with one character for each
// byte, which concatenate without copying and can be passed to `btoa`.

import { type Scalar, WireType } from "../../model/scalars.ts";

export type Binary = string;

export function varint(value: number | bigint): Binary {
  if (typeof value === "number" && value >= 0 && value < 0x80) return String.fromCharCode(value);
  let bytes = "";
  let rest = BigInt.asUintN(64, BigInt(value));
  for (; rest > 0x7fn; rest >>= 7n) bytes += String.fromCharCode(Number(rest & 0x7fn) | 0x80);
  return bytes + String.fromCharCode(Number(rest));
}

export function tag(number: number, wireType: number): Binary {
  return varint(number * 8 + wireType);
}

/** Like `bytesField` and `textField`, it gives no bytes for an undefined value. */
export function integerField(number: number, value: number | undefined): Binary {
  return value === undefined ? "" : tag(number, WireType.varint) + varint(value);
}

export function bytesField(number: number, bytes: Binary | undefined): Binary {
  return bytes === undefined
    ? ""
    : tag(number, WireType.lengthDelimited) + varint(bytes.length) + bytes;
}

export function textField(number: number, text: string | Uint8Array | undefined): Binary {
  return text === undefined ? "" : bytesField(number, toBinary(text));
}

export function flagField(number: number, isSet: boolean | undefined): Binary {
  return isSet ? integerField(number, 1) : "";
}

export function repeatedField<Item>(
  number: number,
  items: Iterable<Item>,
  encode: (item: Item) => Binary,
): Binary {
  let bytes = "";
  for (const item of items) bytes += bytesField(number, encode(item));
  return bytes;
}

export function toBinary(value: string | Uint8Array): Binary {
  if (typeof value === "string" && !/[\u0080-\uffff]/.test(value)) return value;
  let bytes = "";
  for (const byte of typeof value === "string" ? new TextEncoder().encode(value) : value)
    bytes += String.fromCharCode(byte);
  return bytes;
}

export function toBytes(binary: Binary): Uint8Array {
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

/** A number or a bool, without its tag. */
export function numeric(
  { name, wireType, range }: Scalar,
  value: number | bigint | boolean,
): Binary {
  if (wireType === WireType.varint) {
    const integer = BigInt(value);
    return varint(name.startsWith("sint") ? (integer << 1n) ^ (integer >> 63n) : integer);
  }
  const view = new DataView(new ArrayBuffer(8));
  if (range) view.setBigInt64(0, BigInt(value), true);
  else if (name === "float") view.setFloat32(0, Number(value), true);
  else view.setFloat64(0, Number(value), true);
  return toBinary(new Uint8Array(view.buffer, 0, wireType === WireType.fixed32 ? 4 : 8));
}
