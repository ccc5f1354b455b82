import { checkArgument, type Failure } from "../arguments.ts";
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

/** Anything that leads to a file's descriptor. */
export function checkDescribed(Failure: Failure, name: string, handle: unknown): void {
  const expected = "a generated module's TSchema, SSchema or extension";
  checkArgument(Failure, name, expected, handle, ({ file }) => isFile(Object(file)));
}

/** A `T` or a `TSchema`, whose name goes into an `Any`. */
export function checkNamed(Failure: Failure, type: unknown, needed: "encode" | "decode"): void {
  const isNamed = (given: Properties): boolean =>
    typeof given.typeName === "string" && typeof given[needed] === "function";
  checkArgument(Failure, "type", "a generated module's T or TSchema", type, isNamed);
}

export function checkExtension(Failure: Failure, extension: unknown): void {
  const isExtension = (given: Properties): boolean =>
    hasCodec(given) && isDescribed(Object(given.extendee)) && typeof given.number === "number";
  checkArgument(Failure, "extension", "a generated module's extension", extension, isExtension);
}

/** A module of format version 1 has none. */
export function tableOf(handle: object): MessageType | undefined {
  return (handle as { $table?: MessageType }).$table;
}
