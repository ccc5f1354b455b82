// The checks with which `stream`, `wkt` and `reflect` begin. An error's path is the argument's name.

import { Rejection } from "./decode/reader.ts";
import { DecodeError, EncodeError } from "./errors.ts";
import type { Properties } from "./tables/value-type.ts";
import { describe, isRecord } from "./values.ts";

/** `DecodeError` for a function that reads a protobuf form, and `EncodeError` for any other. */
export type ErrorClass = typeof DecodeError | typeof EncodeError;

/** Turns a `Rejection`, or what a getter or a proxy threw, into a public error at `path`. */
export function asError(ErrorClass: ErrorClass, path: string, cause: unknown): Error {
  if (cause instanceof EncodeError || cause instanceof DecodeError) return cause;
  return cause instanceof Rejection
    ? new ErrorClass(path, cause.reason, cause)
    : new ErrorClass(path, "cannot be read", { code: "unreadable", cause });
}

/** Runs code that reads a caller's object, and turns whatever it throws into a public error. */
export function guardRead<Result>(
  ErrorClass: ErrorClass,
  path: string,
  read: () => Result,
): Result {
  try {
    return read();
  } catch (cause) {
    throw asError(ErrorClass, path, cause);
  }
}

export function refuseArgument(
  ErrorClass: ErrorClass,
  name: string,
  expected: string,
  value: unknown,
): never {
  const shown = guardRead(ErrorClass, name, () => describeArgument(value));
  throw new ErrorClass(name, `expected ${expected}, got ${shown}`, { code: "invalid-argument" });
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
  ErrorClass: ErrorClass,
  name: string,
  expected: string,
  value: unknown,
  isValid: (value: Properties) => unknown,
): void {
  if (!guardRead(ErrorClass, name, () => Object(value) === value && isValid(value as Properties)))
    refuseArgument(ErrorClass, name, expected, value);
}

/** A `T` or a `TSchema`, or anything else that has the function which is about to be called. */
export function checkCodec(
  ErrorClass: ErrorClass,
  codec: unknown,
  needed: "encode" | "decode",
): void {
  const expected = "a generated module's T or TSchema";
  checkArgument(ErrorClass, "type", expected, codec, (type) => typeof type[needed] === "function");
}

const LIMITS = ["maxDepth", "maxFrameSize", "recursionLimit"];

export function checkOptions(ErrorClass: ErrorClass, options: unknown): void {
  if (options === undefined || options === null) return;
  checkArgument(ErrorClass, "options", "an object", options, (given) => {
    for (const name of LIMITS) {
      const limit = given[name] ?? 0;
      if (typeof limit !== "number" || Number.isNaN(limit))
        refuseArgument(ErrorClass, `options.${name}`, "a number", limit);
    }
    const unknownFields = given.unknownFields ?? "keep";
    if (unknownFields !== "keep" && unknownFields !== "drop")
      refuseArgument(ErrorClass, "options.unknownFields", '"keep" or "drop"', unknownFields);
    return isRecord(given);
  });
}
