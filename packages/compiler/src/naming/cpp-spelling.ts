// How protoc's C++ generator spells the names of a .proto.

import type { Enum, Message } from "../model/model.ts";
import { ESCAPED_KEYWORDS } from "./cpp-taken.ts";
import { wordSet } from "./word-set.ts";

const isEscaped = wordSet(ESCAPED_KEYWORDS);

export function cppIdentifier(name: string): string {
  return isEscaped(name) ? `${name}_` : name;
}

/** Nested types are flattened: `Outer.Inner` is the class `Outer_Inner`. */
export function cppTypeName(type: Message | Enum, name: string = type.protoName): string {
  return cppIdentifier(type.protoParent ? `${cppTypeName(type.protoParent)}_${name}` : name);
}

/** The enumerator, which lives in the package's namespace. */
export function cppValueName(owner: Enum, name: string): string {
  return `${owner.protoParent ? `${cppTypeName(owner)}_` : ""}${cppIdentifier(name)}`;
}

export function cppFieldName(name: string): string {
  return cppIdentifier(name.toLowerCase());
}

/** `foo_bar2go` is `FooBar2Go`. */
export function cppCamelCase(name: string): string {
  return name.replace(/(?<=^|[_\d])[a-z]/g, (letter) => letter.toUpperCase()).replaceAll("_", "");
}
