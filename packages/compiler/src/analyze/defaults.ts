import type { Reporter } from "../diagnostics/diagnostic.ts";
import { nearest } from "../diagnostics/suggest.ts";
import { memoize } from "../model/memoize.ts";
import type { Default, Enum, EnumValue, Field } from "../model/model.ts";
import { optionOf } from "../model/queries.ts";
import { type Scalar, UNRESOLVED } from "../model/scalars.ts";
import type { Constant } from "../syntax/tree.ts";

const SPECIAL_FLOATS = new Map([
  ["inf", Infinity],
  ["-inf", -Infinity],
  ["nan", NaN],
  ["-nan", NaN],
]);

/** Returns undefined for a default that is wrong, which it reports. */
export function readDefault(
  field: Field,
  constant: Constant,
  reporter: Reporter,
): Default | undefined {
  const { type } = field;
  if (type === UNRESOLVED) return undefined;
  if (field.label === "repeated" || type.kind === "message" || type.kind === "map") {
    const problem = "does not apply to a message, a list or a map";
    reporter.report("invalid-option", constant, "default", problem, "Remove the option.");
    return undefined;
  }
  if (type.kind === "enum") return readEnumDefault(type, constant, reporter);
  const scalar = optionOf(field, "jstype") === "JS_NUMBER" ? withSafeRange(type) : type;
  const value = readScalar(scalar, constant);
  if (value === undefined) reporter.report("invalid-default", constant, describe(scalar));
  return value;
}

/** A tag goes by its branch's name, or by that in upper case as in the .proto. */
const valuesByName = memoize(({ values, isTags }: Enum): Map<string, EnumValue> => {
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

function readScalar(type: Scalar, constant: Constant): Default | undefined {
  if (type.range) {
    const [min, max] = type.range;
    if (constant.kind !== "integer" || constant.value < min || constant.value > max)
      return undefined;
    return type.script === "bigint" ? constant.value : Number(constant.value);
  }
  switch (type.script) {
    case "boolean":
      return constant.kind === "identifier" && /^(true|false)$/.test(constant.text)
        ? constant.text === "true"
        : undefined;
    case "string":
      return constant.kind === "string" ? constant.text : undefined;
    case "Uint8Array":
      return constant.kind === "string" ? constant.bytes : undefined;
    default:
      return readFloat(type, constant);
  }
}

function readFloat(type: Scalar, constant: Constant): number | undefined {
  if (constant.kind === "identifier") return SPECIAL_FLOATS.get(constant.text);
  if (constant.kind !== "float" && constant.kind !== "integer") return undefined;
  const isNegativeZero = constant.kind === "integer" && constant.negative && constant.value === 0n;
  const value = isNegativeZero ? -0 : Number(constant.value);
  return Number.isFinite(type.name === "float" ? Math.fround(value) : value) ? value : undefined;
}

function describe({ range, script, name }: Scalar): string {
  if (range) return `a whole number from ${range[0]} to ${range[1]}`;
  if (script === "boolean") return "true or false";
  if (script === "number") return `inf, nan or a number in the range of a ${name}`;
  return script === "string" ? "a string of UTF-8 in quotes" : "a string in quotes";
}
