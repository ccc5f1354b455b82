import type { Default } from "../../model/model.ts";

/** A string that .proto and C++ read alike. Text stays text; other bytes become octal escapes. */
export function quoteC(value: string | Uint8Array): string {
  const octal = (byte: number): string => `\\${byte.toString(8).padStart(3, "0")}`;
  const isText = typeof value === "string";
  const text = isText ? value : Array.from(value, (byte) => String.fromCharCode(byte)).join("");
  // `??` could start a trigraph.
  const special = isText ? /["\\\p{Cc}\u2028\u2029]|(?<=\?)\?/gu : /["\\]|[^ -~]/g;
  const escaped = text.replace(special, (character) => {
    if ('"\\?'.includes(character)) return `\\${character}`;
    const bytes = isText ? new TextEncoder().encode(character) : [character.charCodeAt(0)];
    return Array.from(bytes, octal).join("");
  });
  return `"${escaped}"`;
}

export function protoDefault(value: Default): string {
  if (typeof value === "string" || value instanceof Uint8Array) return quoteC(value);
  if (typeof value === "object") return value.protoName;
  if (typeof value !== "number") return `${value}`;
  if (Object.is(value, -0)) return "-0.0";
  // protoc reads plain digits as an integer, which must fit in 64 bits.
  const text = Math.abs(value) >= 2 ** 53 ? value.toExponential() : `${value}`;
  return text.replace("Infinity", "inf").replace("NaN", "nan");
}
