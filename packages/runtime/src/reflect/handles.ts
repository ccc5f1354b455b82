import { checkArgument, type ErrorClass } from "../arguments.ts";
import type { MessageType, Properties } from "../tables/value-type.ts";

export function isDescribed({ typeName, file }: Properties): boolean {
  return typeof typeName === "string" && isFile(Object(file));
}

function isFile({ descriptor, imports }: Properties): boolean {
  return typeof descriptor === "string" && Array.isArray(imports);
}

function hasCodec({ encode, decode }: Properties): boolean {
  return typeof encode === "function" && typeof decode === "function";
}

export function isSchema(handle: Properties): boolean {
  return isDescribed(handle) && hasCodec(handle);
}

/** Checks that the argument has a file's descriptor. */
export function checkDescribed(ErrorClass: ErrorClass, name: string, handle: unknown): void {
  const expected = "a generated module's TSchema, SSchema or extension";
  checkArgument(ErrorClass, name, expected, handle, ({ file }) => isFile(Object(file)));
}

/** Checks that the argument is a `T` or a `TSchema`, whose name can go into an `Any`. */
export function checkNamed(
  ErrorClass: ErrorClass,
  type: unknown,
  needed: "encode" | "decode",
): void {
  const isNamed = (given: Properties): boolean =>
    typeof given.typeName === "string" && typeof given[needed] === "function";
  checkArgument(ErrorClass, "type", "a generated module's T or TSchema", type, isNamed);
}

export function checkExtension(ErrorClass: ErrorClass, extension: unknown): void {
  const isExtension = (given: Properties): boolean =>
    hasCodec(given) && isDescribed(Object(given.extendee)) && typeof given.number === "number";
  checkArgument(ErrorClass, "extension", "a generated module's extension", extension, isExtension);
}

/** The handle's table. A module of format version 1 has none. */
export function tableOf(handle: object): MessageType | undefined {
  return (handle as { $table?: MessageType }).$table;
}
