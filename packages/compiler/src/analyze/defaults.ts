import type { Reporter } from "../diagnostics/diagnostic.ts";
import { nearest } from "../diagnostics/suggest.ts";
import { memoize } from "../model/memoize.ts";
import {
  type Default,
  Edition,
  type Enum,
  type EnumValue,
  type Field,
  type Schema,
} from "../model/model.ts";
import { optionOf } from "../model/options.ts";
import type { Scalar } from "../model/scalars.ts";
import type { Constant } from "../syntax/tree.ts";

const SPECIAL_FLOATS = new Map([
  ["inf", Infinity],
  ["-inf", -Infinity],
  ["nan", NaN],
  ["-nan", NaN],
]);

/** Reads a field's default. An invalid one is reported, and gives undefined. */
export function readDefault(
  field: Field,
  constant: Constant,
  { source, edition }: Schema,
  reporter: Reporter,
): Default | undefined {
  const { type } = field;
  if (edition === Edition.proto3) {
    reporter.report("wrong-edition", constant, "a default", "proto3", "Remove the option.");
    return undefined;
  }
  if (field.label === "implicit") {
    const problem = "does not apply to a field without presence";
    reporter.report("invalid-option", constant, "default", problem, "Remove the option.");
    return undefined;
  }
  if (field.label === "repeated" || type.kind === "message" || type.kind === "map") {
    const problem = "does not apply to a message, a list or a map";
    reporter.report("invalid-option", constant, "default", problem, "Remove the option.");
    return undefined;
  }
  if (type.kind === "enum") return readEnumDefault(type, constant, reporter);
  const scalar =
    !source.isProto && optionOf(field, "jstype") === "JS_NUMBER" ? withSafeRange(type) : type;
  const value = readScalar(scalar, constant, source.isProto);
  if (value === undefined) reporter.report("invalid-default", constant, describe(scalar));
  return value;
}

/**
 * An enum's values by name. A tag is found by its branch's name, or in upper case as the .proto has
 * it.
 */
export const valuesByName = memoize(({ values, isTags }: Enum): Map<string, EnumValue> => {
  const upperCase = isTags ? values.map((value) => [value.name.toUpperCase(), value] as const) : [];
  return new Map([...upperCase.reverse(), ...values.map((value) => [value.name, value] as const)]);
});

function readEnumDefault(type: Enum, constant: Constant, reporter: Reporter): Default | undefined {
  const text = ("text" in constant && constant.text) || "";
  const values = valuesByName(type);
  const value = values.get(text);
  if (value && constant.kind === "identifier") return value;
  const suggestion = value?.name ?? (reporter.isFull ? undefined : nearest(text, values.keys()));
  reporter.report("invalid-default", constant, `a value of ${type.name}`, suggestion);
  return undefined;
}

function withSafeRange(type: Scalar): Scalar {
  const max = BigInt(Number.MAX_SAFE_INTEGER);
  return { ...type, range: type.range && [type.range[0] < 0n ? -max : 0n, max] };
}

/**
 * Undefined if the constant is not a value of the type. With `followsProtoc`, a float may overflow
 * and a string need not be UTF-8.
 */
export function readScalar(
  type: Scalar,
  constant: Constant,
  followsProtoc: boolean,
): Default | undefined {
  if (type.range) {
    const [min, max] = type.range;
    if (constant.kind !== "integer" || constant.value < min || constant.value > max)
      return undefined;
    if (followsProtoc && constant.negative && min === 0n) return undefined;
    return type.script === "bigint" ? constant.value : Number(constant.value);
  }
  switch (type.script) {
    case "boolean":
      return constant.kind === "identifier" && /^(true|false)$/.test(constant.text)
        ? constant.text === "true"
        : undefined;
    case "string":
      return constant.kind === "string"
        ? (constant.text ?? (followsProtoc ? constant.bytes : undefined))
        : undefined;
    case "Uint8Array":
      return constant.kind === "string" ? constant.bytes : undefined;
    default: {
      // protoc reads an integer that exceeds 64 bits as a float only if it is written in decimal.
      if (
        followsProtoc &&
        constant.kind === "integer" &&
        !constant.isDecimal &&
        !fits64Bits(constant.value)
      )
        return undefined;
      const value = readFloat(constant);
      if (value === undefined || followsProtoc || constant.kind === "identifier") return value;
      return Number.isFinite(type.name === "float" ? Math.fround(value) : value)
        ? value
        : undefined;
    }
  }
}

function fits64Bits(value: bigint): boolean {
  return value < 2n ** 64n && -value < 2n ** 64n;
}

export function readFloat(constant: Constant): number | undefined {
  if (constant.kind === "identifier") return SPECIAL_FLOATS.get(constant.text);
  if (constant.kind !== "float" && constant.kind !== "integer") return undefined;
  const isNegativeZero = constant.kind === "integer" && constant.negative && constant.value === 0n;
  return isNegativeZero ? -0 : Number(constant.value);
}

export function describe({ range, script, name }: Scalar): string {
  if (range) return `a whole number from ${range[0]} to ${range[1]}`;
  if (script === "boolean") return "true or false";
  if (script === "number") return `inf, nan or a number in the range of a ${name}`;
  return script === "string" ? "a string of UTF-8 in quotes" : "a string in quotes";
}
