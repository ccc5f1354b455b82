import { SMALL_BYTES } from "./tuning.ts";

// `instanceof` alone would refuse values from another realm: an iframe, or a test runner's VM.

export function isBytes(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array || kind(value) === "Uint8Array";
}

/** A view of binary input. It throws if the buffer has been transferred, which is not the same as empty. */
export function asBytes(input: unknown): Uint8Array | undefined {
  const view = input as Partial<DataView>;
  return /^(Uint8Array|DataView|(Shared)?ArrayBuffer)$/.test(kind(input))
    ? new Uint8Array(view.buffer ?? (input as ArrayBuffer), view.byteOffset, view.byteLength)
    : undefined;
}

/** An object that is no array, Map, Date or Promise, any of which could pass for an empty message. */
export function isRecord(value: unknown): boolean {
  return {}.toString.call(value) === "[object Object]";
}

export function isMap(value: unknown): value is Map<unknown, unknown> {
  return value instanceof Map || kind(value) === "Map";
}

/** Copies a range of `source` to `at` in `target`, and returns where it ends there. */
export function copy(
  source: Uint8Array,
  start: number,
  end: number,
  target: Uint8Array,
  at: number,
): number {
  if (end - start <= SMALL_BYTES) while (start < end) target[at++] = source[start++];
  else target.set(end - start === source.length ? source : source.subarray(start, end), at);
  return at + end - start;
}

/** Names a value in an error. Text is left out, because it may be long or secret. */
export function describe(value: unknown): string {
  if (Object(value) === value) return `an instance of ${kind(value)}`;
  if (typeof value === "string" || typeof value === "symbol") return `a ${typeof value}`;
  return typeof value === "bigint" ? `${value}n` : `${value}`;
}

/** The built-in class of the value, such as "Date", whatever realm it comes from. */
export function kind(value: unknown): string {
  return {}.toString.call(value).slice(8, -1);
}
