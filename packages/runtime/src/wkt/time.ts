// `Timestamp` and `Duration`, to and from what JavaScript has for time. The build puts the types
// themselves beside this file.

import { checkArgument, type ErrorClass, guardRead, refuseArgument } from "../arguments.ts";
import { DecodeError, EncodeError } from "../errors.ts";
import { dateOf, isDate, partsOf, TIMESTAMP_RANGE } from "../tables/dates.ts";
import { describe, isRecord } from "../values.ts";
import { settingOf } from "./settings.ts";

interface Forms {
  bigint: bigint;
  number: number;
  string: string;
}

/** A `Timestamp` or a `Duration`, under any setting of the `int64` option. */
export interface Time<Seconds = Forms[keyof Forms]> {
  seconds: Seconds;
  nanos: number;
}

/** 10,000 years. */
const MAX_DURATION = 315_576_000_000_000;

/**
 * `int64` is the project's option of that name.
 * @throws EncodeError, which is also a RangeError, for an invalid date or one outside the years 1 to 9999.
 */
export function timestampFromDate<Form extends keyof Forms = "bigint">(
  date: Date,
  int64?: Form,
): Time<Forms[Form]> {
  checkArgument(EncodeError, "Timestamp", "a Date", date, isDate);
  const { seconds, nanos } =
    guardRead(EncodeError, "Timestamp", () => partsOf(date)) ??
    outOfRange(EncodeError, "Timestamp", `a Date in ${TIMESTAMP_RANGE}`, date.toUTCString());
  return { seconds: inForm(seconds, int64), nanos };
}

/**
 * What is finer than a millisecond is dropped.
 * @throws DecodeError, which is also a RangeError, if it lies outside the years 1 to 9999.
 */
export function timestampToDate(timestamp: Time): Date {
  const { seconds, nanos } = checkTime("Timestamp", timestamp);
  const shown = `${seconds} seconds and ${nanos} nanoseconds`;
  return (
    dateOf(seconds, nanos) ??
    outOfRange(DecodeError, "Timestamp", `a time in ${TIMESTAMP_RANGE}`, shown)
  );
}

/** @throws EncodeError, which is also a RangeError, unless it is within 10,000 years. */
export function durationFromMilliseconds<Form extends keyof Forms = "bigint">(
  milliseconds: number,
  int64?: Form,
): Time<Forms[Form]> {
  if (typeof milliseconds !== "number")
    refuseArgument(EncodeError, "Duration", "a number", milliseconds);
  if (!(Math.abs(milliseconds) <= MAX_DURATION))
    outOfRange(EncodeError, "Duration", "at most 10,000 years", `${milliseconds} ms`);
  const nanos = Math.round((milliseconds % 1000) * 1e6);
  const seconds = Math.trunc(milliseconds / 1000) + Math.trunc(nanos / 1e9);
  // Adding 0 turns -0 into 0.
  return { seconds: inForm(seconds + 0, int64), nanos: (nanos % 1e9) + 0 };
}

/** @throws DecodeError unless it has seconds and nanoseconds. */
export function durationToMilliseconds(duration: Time): number {
  const { seconds, nanos } = checkTime("Duration", duration);
  return Number(seconds) * 1000 + nanos / 1e6;
}

function checkTime(name: string, time: Time): Time {
  checkArgument(DecodeError, name, "an object with seconds and nanos", time, isRecord);
  const [seconds, nanos] = guardRead(DecodeError, name, () => [time.seconds, time.nanos] as const);
  // `Number` would take a blank string, `null` and `[]` for 0.
  const isNumeric =
    typeof seconds === "string" ? seconds.trim() !== "" : /^(bigint|number)$/.test(typeof seconds);
  if (!isNumeric || !Number.isFinite(Number(seconds)))
    outOfRange(DecodeError, `${name}.seconds`, "a 64-bit integer", describe(seconds));
  if (!Number.isFinite(nanos))
    outOfRange(DecodeError, `${name}.nanos`, "a number", describe(nanos));
  return { seconds, nanos };
}

/**
 * Programs catch these as RangeErrors. `instanceof` knows our own errors by their mark and not by
 * their prototype, so one object can be both. Hermes ignores `Symbol.hasInstance`, and there it is
 * only a RangeError.
 */
function outOfRange(ErrorClass: ErrorClass, place: string, expected: string, shown: string): never {
  const { message, path, code, $adtprotoError } = new ErrorClass(
    place,
    `expected ${expected}, got ${shown}`,
    { code: "invalid-value" },
  );
  const error = Object.assign(new RangeError(message), { path, code });
  throw Object.defineProperty(error, "$adtprotoError", { value: $adtprotoError });
}

function inForm<Form extends keyof Forms>(seconds: number, int64: Form | undefined): Forms[Form] {
  const form = settingOf("int64", int64, ["bigint", "number", "string"]);
  const convert = form === "number" ? Number : form === "string" ? String : BigInt;
  return convert(seconds) as Forms[Form];
}
