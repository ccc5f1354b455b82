// A descriptor has a default as text, in the spelling of protoc's C++.

import type { Default, Field } from "../../model/model.ts";
import { toBinary } from "./wire.ts";

const ESCAPES: Record<string, string> = {
  "\n": "n",
  "\r": "r",
  "\t": "t",
  '"': '"',
  "'": "'",
  "\\": "\\",
};

export function defaultText({ type }: Field, value: Default): string | Uint8Array {
  const name = type.kind === "scalar" && type.name;
  if (value instanceof Uint8Array) return name === "bytes" ? escapeBytes(value) : value;
  if (typeof value === "object") return value.protoName;
  if (name === "float") return floatText(Math.fround(Number(value)), 6, 9, readBackFloat);
  return name === "double" ? floatText(Number(value), 15, 17, Number) : `${value}`;
}

function escapeBytes(bytes: Uint8Array): string {
  return toBinary(bytes).replace(
    /["'\\]|[^ -~]/g,
    (byte) => `\\${ESCAPES[byte] ?? byte.charCodeAt(0).toString(8).padStart(3, "0")}`,
  );
}

/**
 * protoc's round trip through `strtof` fails on a subnormal, so a subnormal is printed with all its
 * digits.
 */
function readBackFloat(value: number): number {
  return value !== 0 && Math.abs(value) < 2 ** -126 ? NaN : Math.fround(value);
}

/** Prints `few` digits if they read back as the same number, and otherwise `all`. */
function floatText(
  value: number,
  few: number,
  all: number,
  round: (value: number) => number,
): string {
  if (!Number.isFinite(value)) return `${value}`.replace("Infinity", "inf").toLowerCase();
  if (Object.is(value, -0)) return "-0";
  const short = general(value, few);
  return round(Number(short)) === value ? short : general(value, all);
}

/** C's `%g`. */
function general(value: number, precision: number): string {
  const [mantissa = "", exponentText] = scientific(Math.abs(value), precision).split("e");
  const exponent = Number(exponentText);
  const digits = mantissa.replace(".", "");
  const sign = value < 0 ? "-" : "";
  const join = (whole: string, fraction: string): string =>
    `${sign}${whole}${`.${fraction}`.replace(/\.?0*$/, "")}`;
  if (exponent < -4 || exponent >= precision) {
    const power = `${exponent < 0 ? "-" : "+"}${`${Math.abs(exponent)}`.padStart(2, "0")}`;
    return `${join(digits.slice(0, 1), digits.slice(1))}e${power}`;
  }
  if (exponent < 0) return join("0", "0".repeat(-exponent - 1) + digits);
  return join(digits.slice(0, exponent + 1), digits.slice(exponent + 1));
}

/** C rounds a tie to the even digit, where JavaScript rounds it up. */
function scientific(value: number, precision: number): string {
  const tie = new RegExp(`^(.{${precision}}[02468])50*(e.*)$`).exec(value.toExponential(100));
  return tie ? `${tie[1]}${tie[2]}` : value.toExponential(precision - 1);
}
