// The checks with which `stream`, `wkt` and `reflect` begin. An error's path is the argument's name.

import { Rejection } from "./decode/reader.ts";
import { DecodeError, EncodeError } from "./errors.ts";
import type { Properties } from "./tables/value-type.ts";
import { describe, isRecord } from "./values.ts";

/** `DecodeError` for a function that reads a protobuf form, and `EncodeError` for any other. */
export type Failure = typeof DecodeError | typeof EncodeError;

/** Gives a place to a `Rejection`, or to what a getter or a proxy threw. */
export function asError(Failure: Failure, path: string, cause: unknown): Error {
  if (cause instanceof EncodeError || cause instanceof DecodeError) return cause;
  return cause instanceof Rejection
    ? new Failure(path, cause.reason, cause)
    : new Failure(path, "cannot be read", { code: "unreadable", cause });
}

/** Runs code that reads a caller's object. */
export function reading<Result>(Failure: Failure, path: string, read: () => Result): Result {
  try {
    return read();
  } catch (cause) {
    throw asError(Failure, path, cause);
  }
}

export function refuseArgument(
  Failure: Failure,
  name: string,
  expected: string,
  value: unknown,
): never {
  const shown = reading(Failure, name, () => describeArgument(value));
  throw new Failure(name, `expected ${expected}, got ${shown}`, { code: "invalid-argument" });
}

/** Tells apart the exports of a generated module, which are easily taken for each other. */
function describeArgument(value: unknown): string {
  const { typeName, file, encode, extendee } = Object(value);
  if (typeof typeName !== "string") return describe(value);
  if (extendee) return `the extension ${typeName}`;
  if (file) return `the ${encode ? "TSchema of" : "SSchema of the service"} ${typeName}`;
  return encode ? `the codec of ${typeName}` : describe(value);
}

export function checkArgument(
  Failure: Failure,
  name: string,
  expected: string,
  value: unknown,
  isRight: (value: Properties) => unknown,
): void {
  if (!reading(Failure, name, () => Object(value) === value && isRight(value as Properties)))
    refuseArgument(Failure, name, expected, value);
}

/** A `T` or a `TSchema`, or anything else that has the function which is about to be called. */
export function checkCodec(Failure: Failure, codec: unknown, needed: "encode" | "decode"): void {
  const expected = "a generated module's T or TSchema";
  checkArgument(Failure, "type", expected, codec, (type) => typeof type[needed] === "function");
}

const LIMITS = ["maxDepth", "maxFrameSize", "recursionLimit"];

export function checkOptions(Failure: Failure, options: unknown): void {
  if (options === undefined || options === null) return;
  checkArgument(Failure, "options", "an object", options, (given) => {
    for (const name of LIMITS) {
      const limit = given[name] ?? 0;
      if (typeof limit !== "number" || Number.isNaN(limit))
        refuseArgument(Failure, `options.${name}`, "a number", limit);
    }
    const unknownFields = given.unknownFields ?? "keep";
    if (unknownFields !== "keep" && unknownFields !== "drop")
      refuseArgument(Failure, "options.unknownFields", '"keep" or "drop"', unknownFields);
    return isRecord(given);
  });
}
