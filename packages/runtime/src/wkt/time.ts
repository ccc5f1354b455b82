// `Timestamp` and `Duration`, to and from what JavaScript has for time. The build puts the types
// themselves beside this file.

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

/** The years 1 and 9999, in milliseconds. */
const [FIRST, LAST] = [-62_135_596_800_000, 253_402_300_799_999];
/** 10,000 years. */
const MAX_DURATION = 315_576_000_000_000;

/**
 * `int64` is the project's option of that name.
 * @throws RangeError for an invalid date, or one outside the years 1 to 9999.
 */
export function timestampFromDate<Form extends keyof Forms = "bigint">(
  date: Date,
  int64?: Form,
): Time<Forms[Form]> {
  const milliseconds = date.getTime();
  if (!(milliseconds >= FIRST && milliseconds <= LAST))
    throw new RangeError(
      `a Timestamp lies in the years 1 to 9999, and ${date.toUTCString()} does not`,
    );
  const seconds = Math.floor(milliseconds / 1000);
  return { seconds: inForm(seconds, int64), nanos: (milliseconds - seconds * 1000) * 1e6 };
}

/**
 * What is finer than a millisecond is dropped.
 * @throws RangeError if it lies outside the years 1 to 9999.
 */
export function timestampToDate({ seconds, nanos }: Time): Date {
  const milliseconds = Number(seconds) * 1000 + Math.floor(nanos / 1e6);
  if (!(milliseconds >= FIRST && milliseconds <= LAST && nanos >= 0 && nanos < 1e9))
    throw new RangeError(`${seconds} seconds and ${nanos} nanoseconds are not a valid Timestamp`);
  return new Date(milliseconds);
}

/** @throws RangeError unless it is within 10,000 years. */
export function durationFromMilliseconds<Form extends keyof Forms = "bigint">(
  milliseconds: number,
  int64?: Form,
): Time<Forms[Form]> {
  if (!(Math.abs(milliseconds) <= MAX_DURATION))
    throw new RangeError(`a Duration is within 10,000 years, and ${milliseconds} ms is not`);
  const nanos = Math.round((milliseconds % 1000) * 1e6);
  const seconds = Math.trunc(milliseconds / 1000) + Math.trunc(nanos / 1e9);
  // Adding 0 turns -0 into 0.
  return { seconds: inForm(seconds + 0, int64), nanos: (nanos % 1e9) + 0 };
}

export function durationToMilliseconds({ seconds, nanos }: Time): number {
  return Number(seconds) * 1000 + nanos / 1e6;
}

function inForm<Form extends keyof Forms>(seconds: number, form: Form | undefined): Forms[Form] {
  const convert = form === "number" ? Number : form === "string" ? String : BigInt;
  return convert(seconds) as Forms[Form];
}
