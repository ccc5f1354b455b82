// Reads option values of scalar and enum types. Text format, inside braces, allows more spellings.

import type { Default, Enum } from "../../model/model.ts";
import type { Scalar } from "../../model/scalars.ts";
import type { Constant } from "../../syntax/tree.ts";
import { describe, readFloat, readScalar, valuesByName } from "../defaults.ts";

interface Setting {
  readonly isInText: boolean;
  readonly isProto: boolean;
}

const TEXT_BOOLS = new Map<unknown, boolean>([
  ["True", true],
  ["t", true],
  [1n, true],
  ["False", false],
  ["f", false],
  [0n, false],
]);

/** Undefined if the constant is not a value of the type. */
export function readValue(
  type: Scalar | Enum,
  constant: Constant,
  { isInText, isProto }: Setting,
): Default | undefined {
  if (type.kind === "enum") return readEnumValue(type, constant, isInText);
  const value = readScalar(type, constant, isProto);
  if (isProto && isFloat(type) && constant.kind === "integer" && value !== undefined) {
    if (isInText) return constant.isDecimal ? value : undefined;
    return convertInteger(constant.value, type);
  }
  if (value !== undefined || !isInText) return value;
  if (type.script === "boolean") {
    if (constant.kind === "integer")
      return constant.negative ? undefined : TEXT_BOOLS.get(constant.value);
    return constant.kind === "identifier" ? TEXT_BOOLS.get(constant.text) : undefined;
  }
  if (!isFloat(type) || constant.kind !== "identifier") return undefined;
  return readFloat({ ...constant, text: constant.text.toLowerCase().replace("infinity", "inf") });
}

function isFloat(type: Scalar | Enum): boolean {
  return type.kind === "scalar" && type.script === "number" && !type.range;
}

/**
 * Converts an integer as a C++ cast does: there is no -0, and a float is not rounded to a double
 * first.
 */
function convertInteger(value: bigint, { name }: Scalar): number {
  const magnitude = value < 0n ? -value : value;
  const isCast = value >= -(2n ** 63n) && value < 2n ** 64n;
  if (name !== "float" || !isCast || magnitude < 2n ** 53n) return Number(value);
  // Replace the low bits by one sticky bit, so that rounding to a double cannot turn a near tie
  // into an exact tie.
  const kept = (magnitude & ~0xfffn) | (magnitude & 0xfffn ? 0x800n : 0n);
  return Math.fround(Number(value < 0n ? -kept : kept));
}

function readEnumValue(type: Enum, constant: Constant, isInText: boolean): Default | undefined {
  if (constant.kind === "identifier") return valuesByName(type).get(constant.text);
  if (!isInText || constant.kind !== "integer") return undefined;
  const number = Number(constant.value);
  const value = type.values.find((each) => each.number === number);
  return value ?? (type.isOpen && (number | 0) === number ? number : undefined);
}

export function describeValues(type: Scalar | Enum): string {
  if (type.kind === "scalar") return type.name === "string" ? "text" : describe(type);
  return type.values.length > 8
    ? `a value of ${type.name}`
    : type.values.map(({ name }) => name).join(" or ");
}

/** The help for a constant that is none of the type's values. */
export function adviseOn(type: Scalar | Enum, constant: Constant): string {
  if (constant.kind === "string" && type.name !== "string") return "Write it without quotes.";
  if (constant.kind === "integer" && !constant.isDecimal && isFloat(type))
    return "Write it in decimal.";
  return "Change it, or remove the option.";
}
