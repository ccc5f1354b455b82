/** A string literal with exactly these bytes, which need not be UTF-8. */
export function quote(content: string | Uint8Array): string {
  const escaped = Buffer.from(content)
    .toString("latin1")
    .replace(/["\\]|[^ -~]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`);
  return `"${escaped}"`;
}

/** Always with an exponent, since an integer literal has a limit and no negative zero. */
export function floatLiteral(value: number): string {
  if (!Number.isFinite(value)) return `${value}`.replace("Infinity", "inf").toLowerCase();
  return Object.is(value, -0) ? "-0e0" : value.toExponential();
}
