// Numbers as ProtoJSON spells them.

const NUMBER = /^(-?)(\d+)(?:\.(\d+))?(?:e([-+]?\d+))?$/i;
const MAX_FLOAT = 3.4028234663852886e38;

/** A number may stand in quotes. Whatever else it is given comes back as it is. */
export function unquoted(json: unknown): unknown {
  const isNumeric = typeof json === "string" ? NUMBER.test(json) : typeof json === "bigint";
  return isNumeric ? Number(json) : json;
}

/** Undefined unless the text is a whole number of up to 20 digits, as `12`, `1.20e1` and `120e-1` are. */
export function exactInteger(text: string): bigint | undefined {
  const [, sign, whole, fraction = "", exponent = 0] = NUMBER.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const digits = whole + fraction;
  const first = digits.search(/[1-9]/);
  if (first < 0) return 0n;
  const point = whole.length + +exponent;
  if (point <= first || point - first > 20 || /[1-9]/.test(digits.slice(point))) return undefined;
  return BigInt(sign + digits.slice(first, point).padEnd(point - first, "0"));
}

/** JSON has no literal for NaN and the infinities, so they are strings. */
export function printDouble(value: number, call: { hasNegativeZero: boolean }): number | string {
  if (value === 0 && 1 / value < 0) call.hasNegativeZero = true;
  return Number.isFinite(value) ? value : `${value}`;
}

/** Undefined if it is no number. A literal that is too large for a double is none. */
export function parseDouble(json: unknown): number | undefined {
  if (json === "NaN" || json === "Infinity" || json === "-Infinity") return +json;
  const number = unquoted(json);
  return Number.isFinite(number) ? (number as number) : undefined;
}

/** The double with the fewest digits that stands for the same float: 0.1, and not 0.10000000149011612. */
export function shortestFloat(float: number): number {
  if (float === 0 || !Number.isFinite(float)) return float;
  for (let digits = 1; digits <= 9; digits++) {
    const short = +float.toPrecision(digits);
    // Some readers refuse a number past the largest float, even if it rounds to that.
    if (Math.fround(short) === float && Math.abs(short) <= MAX_FLOAT) return short;
  }
  return float;
}
