// The well-known types under `wellKnown: "native"`. Each is its message with a converter around it.
// A message's only field has the property "", which keeps it out of the paths of errors.

import type { OneofValue } from "../decode/deferred.ts";
import { illFormed } from "../decode/reader.ts";
import { isRecord } from "../values.ts";
import { converted, convertedMap, refuse } from "./converted.ts";
import { checkedPartsOf, dateOf, isDate, TIMESTAMP_RANGE, type TimeParts } from "./dates.ts";
import { openEnum } from "./enums.ts";
import { implicit } from "./fields.ts";
import { repeated } from "./lists.ts";
import { map } from "./maps.ts";
import { type Member, message } from "./messages.ts";
import { oneof } from "./oneofs.ts";
import { bool, double, int32, int64, string } from "./scalars.ts";
import type { MessageType, Properties, ValueType } from "./value-type.ts";

/** A message that stands for its only member. */
function unwrapped(row: () => Member, role?: "wrapper"): MessageType {
  return converted(
    message(() => [row()]),
    { toWire: (value) => ({ "": value }), fromWire: (wire) => (wire as Properties)[""] },
    role,
  );
}

export function wrapper(type: ValueType): MessageType {
  return unwrapped(() => implicit(1, "", type), "wrapper");
}

export const fieldMask: MessageType = /* @__PURE__ */ unwrapped(() => repeated(1, "", string));

export const date: MessageType = /* @__PURE__ */ converted(
  /* @__PURE__ */ message(() => [implicit(1, "seconds", int64), implicit(2, "nanos", int32)]),
  {
    toWire(value) {
      if (!isDate(value)) refuse("a Date", value);
      const { seconds, nanos } = checkedPartsOf(value);
      return { seconds: BigInt(seconds), nanos };
    },
    fromWire(wire) {
      const { seconds, nanos } = wire as TimeParts;
      const shown = (): string => `${seconds} seconds and ${nanos} nanoseconds`;
      return dateOf(seconds, nanos) ?? refuse(`a Timestamp in ${TIMESTAMP_RANGE}`, wire, shown());
    },
  },
);

export const jsonList: MessageType = /* @__PURE__ */ unwrapped(() => repeated(1, "", jsonValue));

export const jsonObject: MessageType = /* @__PURE__ */ unwrapped(() =>
  convertedMap(map(1, "", string, jsonValue), {
    fromWire: (entries) => Object.fromEntries(entries as Map<string, unknown>),
    // As in `JSON.stringify`, a property that is undefined is absent.
    toWire: (value) =>
      isRecord(value)
        ? new Map(Object.entries(value as object).filter(([, item]) => item !== undefined))
        : refuse("an object", value),
  }),
);

export const jsonValue: MessageType = /* @__PURE__ */ converted(
  /* @__PURE__ */ message(() => [
    oneof("", [
      [1, "null", openEnum([])],
      [2, "number", double],
      [3, "string", string],
      [4, "boolean", bool],
      [5, "object", jsonObject],
      [6, "array", jsonList],
    ]),
  ]),
  {
    toWire(value) {
      if (value === null) return { "": { type: "null", value: 0 } };
      const type = Array.isArray(value) ? "array" : typeof value;
      const isJson =
        type === "object" ? isRecord(value) : /^(array|number|string|boolean)/.test(type);
      return isJson ? { "": { type, value } } : refuse("JSON data", value);
    },
    fromWire(wire) {
      const kind = (wire as Record<string, OneofValue | undefined>)[""];
      if (kind === undefined) illFormed("it has no kind", undefined, undefined, "missing-field");
      return kind.type === "null" ? null : kind.value;
    },
  },
  "nullable",
);
