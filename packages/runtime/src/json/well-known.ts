// The well-known types that have a form of JSON of their own, except for `Any`.

import { reject } from "../decode/reader.ts";
import { refuse } from "../tables/converted.ts";
import { dateOf, TIMESTAMP_RANGE } from "../tables/dates.ts";
import { isRecord } from "../values.ts";
import { camelCase, snakeCase } from "./fields.ts";
import type { Form } from "./info.ts";
import { shown } from "./scalars.ts";

/** 10,000 years. */
const MAX_DURATION = 315_576_000_000;

/** The fraction of a second, with 0, 3, 6 or 9 digits. */
function printFraction(nanos: number): string {
  return nanos ? `.${`${1e9 + nanos}`.slice(1).replace(/(000)+$/, "")}` : "";
}

function parseFraction(digits = ""): number {
  return +digits.padEnd(9, "0");
}

const TIMESTAMP =
  /^(\d{4}-\d\d-(\d\d))T((?:[01]\d|2[0-3])(?::[0-5]\d){2})(?:\.(\d{1,9}))?(Z|[-+]\d\d:\d\d)$/;

export const timestampForm: Form = {
  print({ seconds = 0, nanos = 0 }) {
    const date =
      dateOf(seconds, nanos as number) ??
      refuse(
        `a Timestamp in ${TIMESTAMP_RANGE}`,
        seconds,
        `${seconds} seconds and ${nanos} nanoseconds`,
      );
    return `${date.toISOString().slice(0, 19)}${printFraction(nanos as number)}Z`;
  },
  parse(json) {
    const [, date, day, time, fraction, zone] =
      (typeof json === "string" && TIMESTAMP.exec(json)) || [];
    const seconds = Date.parse(`${date}T${time}${zone}`) / 1000;
    // V8 takes February 30 for a day in March.
    const isDay = +day < 29 || new Date(date).getUTCDate() === +day;
    if (!(isDay && dateOf(seconds, 0)))
      refuse(`an RFC 3339 time in ${TIMESTAMP_RANGE}`, json, shown(json));
    return { seconds, nanos: parseFraction(fraction) };
  },
};

export const durationForm: Form = {
  print(fields) {
    const [seconds, nanos] = [Number(fields.seconds ?? 0), Number(fields.nanos ?? 0)];
    if (Math.abs(seconds) > MAX_DURATION || Math.abs(nanos) >= 1e9 || seconds * nanos < 0) {
      const got = `${fields.seconds ?? 0} seconds and ${nanos} nanoseconds`;
      refuse("a Duration within 10,000 years, whose parts have one sign", fields, got);
    }
    return `${seconds < 0 || nanos < 0 ? "-" : ""}${Math.abs(seconds)}${printFraction(Math.abs(nanos))}s`;
  },
  parse(json) {
    const [, minus, whole, fraction] =
      (typeof json === "string" && /^(-?)(\d+)(?:\.(\d{1,9}))?s$/.exec(json)) || [];
    if (!(+whole <= MAX_DURATION))
      refuse('a Duration within 10,000 years, such as "1.5s"', json, shown(json));
    const signed = (number: number): number => (minus ? 0 - number : number);
    return { seconds: signed(+whole), nanos: signed(parseFraction(fraction)) };
  },
};

export const fieldMaskForm: Form = {
  print: ({ paths = [] }) =>
    (paths as string[])
      .map((path) =>
        snakeCase(camelCase(path)) === path && !path.includes(",")
          ? camelCase(path)
          : refuse("a path that can be told from its lowerCamelCase", path, shown(path)),
      )
      .join(),
  parse: (json) =>
    typeof json === "string" && !json.includes("_")
      ? { paths: json ? json.split(",").map(snakeCase) : [] }
      : refuse("paths in lowerCamelCase, between commas", json, shown(json)),
};

/** `zero` is the JSON of a wrapper whose field is left out. */
export function wrapperForm(zero: unknown): Form {
  return {
    print: ({ value = zero }) => value,
    parse: (value) =>
      value === null || value === undefined ? refuse("the wrapper's value", value) : { value },
  };
}

export const structForm: Form = {
  print: ({ fields = {} }) => fields,
  parse: (fields) => (isRecord(fields) ? { fields } : refuse("an object", fields)),
};

export const listValueForm: Form = {
  print: ({ values = [] }) => values,
  parse: (values) => (Array.isArray(values) ? { values } : refuse("an array", values)),
};

export const valueForm: Form = {
  isFreeForm: true,
  print(fields) {
    const [json] = Object.values(fields);
    if (json === undefined) reject({ code: "missing-field", reason: "it has no kind" });
    // As a double, NaN is a string.
    const { numberValue } = fields;
    return typeof numberValue === "string" ? refuse("a finite number", json, numberValue) : json;
  },
  parse(json) {
    if (json === null) return { nullValue: json };
    if (typeof json === "string") return { stringValue: json };
    if (typeof json === "boolean") return { boolValue: json };
    if (typeof json === "number" || typeof json === "bigint") return { numberValue: json };
    if (Array.isArray(json)) return { listValue: json };
    return isRecord(json) ? { structValue: json } : refuse("JSON data", json);
  },
};
