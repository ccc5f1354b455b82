// Eight bytes, through which two 32-bit halves become a double or a bigint, and back. V8 compiles
// these arrays' elements inline, where `BigInt()` and DataView's bigint methods are calls.

const buffer = /* @__PURE__ */ new ArrayBuffer(8);

export const halves: Int32Array = /* @__PURE__ */ new Int32Array(buffer);
export const floats: Float32Array = /* @__PURE__ */ new Float32Array(buffer);
export const doubles: Float64Array = /* @__PURE__ */ new Float64Array(buffer);
export const signed: BigInt64Array = /* @__PURE__ */ new BigInt64Array(buffer);
export const unsigned: BigUint64Array = /* @__PURE__ */ new BigUint64Array(buffer);

/** Where each half lies, which depends on the machine's byte order. */
export const HIGH: number = /* @__PURE__ */ firstByteOf(0x0001);
export const LOW: number = /* @__PURE__ */ firstByteOf(0x0100);

function firstByteOf(pair: number): number {
  return new Uint8Array(Uint16Array.of(pair).buffer)[0];
}

/** Exact while it is a safe integer. `upper` is the upper half, with or without a sign. */
export function joinHalves(lower: number, upper: number): number {
  return upper * 2 ** 32 + (lower >>> 0);
}

/** The upper half of a safe integer. The lower is `integer | 0`. */
export function upperHalf(integer: number): number {
  return Math.floor(integer * 2 ** -32) | 0;
}
