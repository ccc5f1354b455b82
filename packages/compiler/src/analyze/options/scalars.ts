// The values of options that are no messages. Text format, within braces, has more spellings.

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

/** Undefined if the constant is none of the type's. */
export function readValue(
  type: Scalar | Enum,
  constant: Constant,
  { isInText, isProto }: Setting,
): Default | undefined {
  if (type.kind === "enum") return readEnumValue(type, constant, isInText);
  const value = readScalar(type, constant, isProto);
  if (value !== undefined || !isInText) return value;
  if (type.script === "boolean") {
    if (constant.kind === "integer")
      return constant.negative ? undefined : TEXT_BOOLS.get(constant.value);
    return constant.kind === "identifier" ? TEXT_BOOLS.get(constant.text) : undefined;
  }
  if (type.script !== "number" || type.range || constant.kind !== "identifier") return undefined;
  return readFloat({ ...constant, text: constant.text.toLowerCase().replace("infinity", "inf") });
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
