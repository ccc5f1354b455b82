// Scalars and enums as JSON. What `parse` passes on unchanged is checked by the type's own writer.

import type { Numbers } from "../enum-tables.ts";
import { refuse } from "../tables/converted.ts";
import { int32 } from "../tables/scalars.ts";
import type { ValueType } from "../tables/value-type.ts";
import { FIXED32 } from "../wire.ts";
import type { Adaptation } from "./adapted.ts";
import { fromBase64, toBase64 } from "./base64.ts";
import type { JsonCall } from "./info.ts";
import { exactInteger, parseDouble, printDouble, shortestFloat, unquoted } from "./numbers.ts";

/** With the `u` flag, the two halves of a pair are one character, which lies outside this range. */
const LONE_SURROGATE = /[\ud800-\udfff]/u;

export function isWellFormed(text: string): boolean {
  return (text as { isWellFormed?(): boolean }).isWellFormed?.() ?? !LONE_SURROGATE.test(text);
}

function parseString(json: unknown): unknown {
  if (typeof json === "string" && !isWellFormed(json))
    refuse("Unicode text", json, "a lone surrogate");
  return json;
}

function parseLong(json: unknown, _depth: number, call: JsonCall): bigint {
  // A larger number may have been rounded. `reflect` has always taken it as it is.
  const isExact = call.resolver ? Number.isInteger(json) : Number.isSafeInteger(json);
  if (isExact || typeof json === "bigint") return BigInt(json as number);
  const long = typeof json === "string" ? exactInteger(json) : undefined;
  return long ?? refuse("a 64-bit integer, in quotes if it is past 2^53", json);
}

function parseBytes(json: unknown): Uint8Array {
  return (typeof json === "string" ? fromBase64(json) : undefined) ?? refuse("base64", json);
}

const same = (value: unknown): unknown => value;

export function scalarAsJson(wire: ValueType): Adaptation {
  switch (typeof wire.zero?.()) {
    case "boolean":
      return [wire, same, same];
    case "string":
      return [wire, same, parseString];
    case "bigint":
      return [wire, (long) => `${long}`, parseLong];
    case "object":
      return [wire, toBase64, parseBytes];
  }
  // Only floating-point numbers have a second zero to tell apart.
  if (!wire.isZero) return [wire, same, unquoted];
  return [
    wire,
    (value: number, _, call) =>
      printDouble(wire.wireType === FIXED32 ? shortestFloat(value) : value, call),
    (json) => parseDouble(json) ?? refuse("a number", json),
  ];
}

export function enumAsJson(
  numbers: Numbers,
  isClosed: boolean | undefined,
  isNull: boolean,
): Adaptation {
  const names: Record<number, string> = {};
  for (const name in numbers) names[numbers[name] as number] ??= name;
  return [
    { ...int32, zero: () => Object.values(numbers)[0] },
    (number: number, _, { options }) => {
      // A number that a closed enum does not declare is an unknown field.
      if (isClosed && !names[number]) return undefined;
      return isNull ? null : options.enumAsInteger ? number : (names[number] ?? number);
    },
    (json) => {
      const number = typeof json === "string" ? numbers[json] : isNull && json === null ? 0 : json;
      if (typeof number === "number" && (names[number] || !isClosed)) return number;
      return refuse(`one of ${Object.keys(numbers).slice(0, 99).join(", ")}`, json, shown(json));
    },
  ];
}

/**
 * Quotes a string for an error. Use it only for text that is not secret, such as a name or a time.
 */
export function shown(json: unknown): string | undefined {
  return typeof json === "string" ? JSON.stringify(json.slice(0, 99)) : undefined;
}
