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
  if (name === "float") return floatText(Math.fround(Number(value)), 6, 9, Math.fround);
  return name === "double" ? floatText(Number(value), 15, 17, Number) : `${value}`;
}

function escapeBytes(bytes: Uint8Array): string {
  return toBinary(bytes).replace(
    /["'\\]|[^ -~]/g,
    (byte) => `\\${ESCAPES[byte] ?? byte.charCodeAt(0).toString(8).padStart(3, "0")}`,
  );
}

/** With the fewer digits if they give the same number back. */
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
  const [digits = "", exponentText] = value.toExponential(precision - 1).split("e");
  const exponent = Number(exponentText);
  const trim = (text: string): string => (text.includes(".") ? text.replace(/\.?0*$/, "") : text);
  if (exponent >= -4 && exponent < precision) return trim(value.toFixed(precision - 1 - exponent));
  return `${trim(digits)}e${exponent < 0 ? "-" : "+"}${`${Math.abs(exponent)}`.padStart(2, "0")}`;
}
