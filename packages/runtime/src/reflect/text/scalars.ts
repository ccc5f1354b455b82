// How each scalar type and each enum is spelled, on the wire and in text.

import { type DescEnum, ScalarType } from "@bufbuild/protobuf";
import { type Reader, take } from "../../decode/reader.ts";
import { readLenientString, readString } from "../../decode/strings.ts";
import { readLength, readVarint } from "../../decode/varints.ts";
import { textOf } from "../../utf8.ts";
import { FIXED32, FIXED64, LENGTH_DELIMITED, VARINT } from "../../wire.ts";
import { type Literal, quoted, type Scanner } from "./scanner.ts";
import { quoteBytes, quoteText, utf8Of } from "./strings.ts";

/** Every integer is a bigint, and so is an enum's number. */
export type ScalarValue = bigint | number | boolean | string | Uint8Array;

export interface Scalar<Value extends ScalarValue = ScalarValue> {
  readonly wireType: number;
  readonly zero: Value;
  read(reader: Reader): Value;
  /** The value's bytes, without a length prefix. */
  write(value: Value): Uint8Array;
  parse(scanner: Scanner): Value;
  print(value: Value): string;
  /** Set for an enum: whether it is closed and does not declare this number. */
  lacks?(value: Value): boolean;
}

/** 2 ** 64 has this many digits in octal. */
const MAX_DIGITS = 22;

export function readUint64(reader: Reader): bigint {
  const low = BigInt(readVarint(reader) >>> 0);
  return reader.high ? (BigInt(reader.high >>> 0) << 32n) | low : low;
}

export function readFixed(reader: Reader, size: number): bigint {
  const view = viewOf(reader, size);
  return size === 4 ? BigInt(view.getUint32(0, true)) : view.getBigUint64(0, true);
}

export function readDelimited(reader: Reader): Uint8Array {
  const start = take(reader, readLength(reader));
  return reader.bytes.subarray(start, reader.position);
}

function viewOf(reader: Reader, size: number): DataView {
  return new DataView(reader.bytes.buffer, reader.bytes.byteOffset + take(reader, size), size);
}

function writeVarint(value: bigint): Uint8Array {
  const bytes: number[] = [];
  let rest = BigInt.asUintN(64, value);
  for (; rest > 0x7fn; rest >>= 7n) bytes.push(Number(rest & 0x7fn) | 0x80);
  bytes.push(Number(rest));
  return new Uint8Array(bytes);
}

const scratch = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

function copyScratch(size: number): Uint8Array {
  return new Uint8Array(scratch.buffer).slice(0, size);
}

/** Undefined if it has too many digits for any type. `BigInt` would not read those in linear time. */
function magnitudeOf({ text }: Literal): bigint | undefined {
  const prefix = /^0x/i.test(text) ? "0x" : text[0] === "0" ? "0o" : "";
  const digits = text.replace(/^0x?0*/i, "");
  return digits.length > MAX_DIGITS ? undefined : BigInt(prefix + (digits || "0"));
}

function spellingOf({ text, isNegative }: Literal): string {
  return quoted(isNegative ? `-${text}` : text);
}

function integer(
  bits: 32 | 64,
  sign: "signed" | "unsigned",
  encoding: "varint" | "zigzag" | "fixed",
): Scalar<bigint> {
  const wrap = (value: bigint): bigint =>
    sign === "signed" ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
  return {
    wireType: encoding !== "fixed" ? VARINT : bits === 32 ? FIXED32 : FIXED64,
    zero: 0n,
    read(reader) {
      if (encoding === "fixed") return wrap(readFixed(reader, bits / 8));
      const raw = BigInt.asUintN(bits, readUint64(reader));
      return encoding === "zigzag" ? (raw >> 1n) ^ -(raw & 1n) : wrap(raw);
    },
    write(value) {
      if (encoding === "varint") return writeVarint(value);
      if (encoding === "zigzag") return writeVarint((value << 1n) ^ (value >> 63n));
      scratch.setBigInt64(0, value, true);
      return copyScratch(bits / 8);
    },
    parse(scanner: Scanner) {
      const start = scanner.start();
      const literal = scanner.literal();
      if (literal?.kind !== "integer") scanner.unexpected("an integer", "invalid-value", start);
      const magnitude = magnitudeOf(literal);
      const value = magnitude && literal.isNegative ? -magnitude : magnitude;
      // Not even -0 is unsigned.
      const isSignRight = sign === "signed" || !literal.isNegative;
      if (value !== undefined && value === wrap(value) && isSignRight) return value;
      const reason = `${spellingOf(literal)} is out of range for ${bits} bits, ${sign}`;
      return scanner.fail("invalid-value", reason, start);
    },
    print: String,
  };
}

function parseDouble(scanner: Scanner): number {
  const start = scanner.start();
  const literal = scanner.literal() ?? scanner.unexpected("a number", "invalid-value", start);
  const { kind, text, isNegative } = literal;
  // Octal and hexadecimal are for integers only.
  if (kind !== "word" && !/^0[\dx]/i.test(text))
    return Number.parseFloat(text) * (isNegative ? -1 : 1);
  if (!isNegative && /^nan$/i.test(text)) return Number.NaN;
  if (!isNegative && /^-?inf(inity)?$/i.test(text)) return text[0] === "-" ? -Infinity : Infinity;
  return scanner.fail("invalid-value", `invalid float value ${spellingOf(literal)}`, start);
}

function printDouble(value: number): string {
  if (Object.is(value, -0)) return "-0";
  return Number.isFinite(value) ? `${value}` : value > 0 ? "inf" : value < 0 ? "-inf" : "nan";
}

const double: Scalar<number> = {
  wireType: FIXED64,
  zero: 0,
  read: (reader) => viewOf(reader, 8).getFloat64(0, true),
  write(value) {
    scratch.setFloat64(0, value, true);
    return copyScratch(8);
  },
  parse: parseDouble,
  print: printDouble,
};

const float: Scalar<number> = {
  wireType: FIXED32,
  zero: 0,
  read: (reader) => viewOf(reader, 4).getFloat32(0, true),
  write(value) {
    scratch.setFloat32(0, value, true);
    return copyScratch(4);
  },
  parse: (scanner) => Math.fround(parseDouble(scanner)),
  // JSON's `shortestFloat` differs: it may not round the largest float up, to 3.4028235e+38.
  print(value) {
    for (let digits = 1; digits <= 9; digits++) {
      const short = Number(value.toPrecision(digits));
      if (Object.is(Math.fround(short), value)) return printDouble(short);
    }
    return printDouble(value);
  },
};

const bool: Scalar<boolean> = {
  wireType: VARINT,
  zero: false,
  read: (reader) => readUint64(reader) !== 0n,
  write: (value) => Uint8Array.of(value ? 1 : 0),
  parse(scanner) {
    const start = scanner.start();
    const literal = scanner.literal(false);
    const spelling = literal?.kind === "integer" ? `${magnitudeOf(literal)}` : `${literal?.text}`;
    if (/^(true|True|t|1)$/.test(spelling)) return true;
    if (/^(false|False|f|0)$/.test(spelling)) return false;
    return scanner.unexpected("true or false", "invalid-value", start);
  },
  print: String,
};

const bytes: Scalar<Uint8Array> = {
  wireType: LENGTH_DELIMITED,
  zero: new Uint8Array(0),
  read: readDelimited,
  write: (value) => value,
  parse: (scanner) => scanner.strings() ?? scanner.unexpected("a string", "invalid-value"),
  print: quoteBytes,
};

function string(isStrict: boolean): Scalar<string> {
  return {
    wireType: LENGTH_DELIMITED,
    zero: "",
    read: (reader) => (isStrict ? readString : readLenientString)(reader, undefined),
    write: utf8Of,
    parse(scanner) {
      const start = scanner.start();
      const text = textOf(bytes.parse(scanner), isStrict ? undefined : 0xfffd);
      return text ?? scanner.fail("invalid-value", "the string is not valid UTF-8", start);
    },
    print: quoteText,
  };
}

const int32 = integer(32, "signed", "varint");
const lenientString = string(false);

const SCALARS: Record<ScalarType, Scalar> = {
  [ScalarType.BOOL]: bool,
  [ScalarType.BYTES]: bytes,
  [ScalarType.DOUBLE]: double,
  [ScalarType.FIXED32]: integer(32, "unsigned", "fixed"),
  [ScalarType.FIXED64]: integer(64, "unsigned", "fixed"),
  [ScalarType.FLOAT]: float,
  [ScalarType.INT32]: int32,
  [ScalarType.INT64]: integer(64, "signed", "varint"),
  [ScalarType.SFIXED32]: integer(32, "signed", "fixed"),
  [ScalarType.SFIXED64]: integer(64, "signed", "fixed"),
  [ScalarType.SINT32]: integer(32, "signed", "zigzag"),
  [ScalarType.SINT64]: integer(64, "signed", "zigzag"),
  [ScalarType.STRING]: string(true),
  [ScalarType.UINT32]: integer(32, "unsigned", "varint"),
  [ScalarType.UINT64]: integer(64, "unsigned", "varint"),
};

export function scalarOf(type: ScalarType, checksUtf8: boolean): Scalar {
  return type === ScalarType.STRING && !checksUtf8 ? lenientString : SCALARS[type];
}

export function enumOf({ typeName, values, value: byNumber, open }: DescEnum): Scalar<bigint> {
  const numbers = new Map(values.map(({ name, number }) => [name, BigInt(number)]));
  const lacks = (number: bigint): boolean => !open && byNumber[Number(number)] === undefined;
  return {
    ...int32,
    zero: BigInt(values[0].number),
    lacks,
    parse(scanner) {
      const start = scanner.start();
      const name = scanner.word();
      if (name === undefined && !/[\d-]/.test(scanner.peek()))
        scanner.unexpected(`a value of the enum ${typeName}`, "invalid-value");
      const number = name === undefined ? int32.parse(scanner) : numbers.get(name);
      if (number !== undefined && !lacks(number)) return number;
      const reason = `the enum ${typeName} has no value ${name ? quoted(name) : number}`;
      return scanner.fail("invalid-value", reason, start);
    },
    print: (number) => byNumber[Number(number)]?.name ?? `${number}`,
  };
}
