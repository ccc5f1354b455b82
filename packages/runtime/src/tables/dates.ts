import { kind } from "../values.ts";
import { refuse } from "./converted.ts";
import type { MessageType } from "./value-type.ts";

/** The first and the last millisecond that a `Timestamp` can hold. */
const FIRST = -62_135_596_800_000;
const LAST = 253_402_300_799_999;

export interface TimeParts {
  seconds: number;
  nanos: number;
}

export const TIMESTAMP_RANGE = "the years 1 to 9999";

export function isDate(value: unknown): value is Date {
  return value instanceof Date || kind(value) === "Date";
}

/** Undefined for an invalid date, and for one outside the range. */
export function partsOf(date: Date): TimeParts | undefined {
  const milliseconds = date.getTime();
  if (!(milliseconds >= FIRST && milliseconds <= LAST)) return undefined;
  const seconds = Math.floor(milliseconds / 1000);
  return { seconds, nanos: (milliseconds - seconds * 1000) * 1e6 };
}

/**
 * Undefined unless the parts are a valid `Timestamp`. What is finer than a millisecond is dropped.
 */
export function dateOf(seconds: unknown, nanos: number): Date | undefined {
  const milliseconds = Number(seconds) * 1000 + Math.floor(nanos / 1e6);
  const isValid = milliseconds >= FIRST && milliseconds <= LAST && nanos >= 0 && nanos < 1e9;
  return isValid ? new Date(milliseconds) : undefined;
}

/** @throws Rejection where `partsOf` gives none. */
export function checkedPartsOf(date: Date): TimeParts {
  return partsOf(date) ?? refuse(`a Date in ${TIMESTAMP_RANGE}`, date, date.toUTCString());
}

/** The table of `google.protobuf.Timestamp`, for which `from` takes a `Date`. */
export function timestamp(type: MessageType): MessageType {
  // SWC inlines this function, and would then keep a spread of an unused table.
  return /* @__PURE__ */ Object.assign(type, {
    fieldsOf: (input: unknown) => (isDate(input) ? checkedPartsOf(input) : input),
  });
}
