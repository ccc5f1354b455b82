// A name in a .proto takes more than itself: a field `x` also takes `has_x` in C++ and "x" in JSON.
// These functions list all that a candidate name would take.

import type { Claim, Enum, EnumValue, Field, Message } from "../model/model.ts";
import { isPackable } from "../model/queries.ts";
import { bareValueName, jsonName, mapEntryName } from "../model/spelling.ts";
import {
  cppCamelCase,
  cppFieldName,
  cppIdentifier,
  cppTypeName,
  cppValueName,
} from "./cpp-spelling.ts";

export interface Mark extends Claim {
  /** "proto" and "cpp" are the enclosing message, or the package at the top level. */
  readonly space: "proto" | "cpp" | "namespace" | "other";
  readonly name: string;
  /** C++ puts a parenthesis after it, so a macro with parameters would expand. */
  readonly isCalled?: boolean;
}

/** The last four are the lite runtime's. */
const ENUM_HELPERS = "IsValid descriptor Name Parse strings names entries entries_by_number".split(
  " ",
);
const ENUM_CONSTANTS = ["MIN", "MAX", "ARRAYSIZE"];

export function typeFootprint(type: Message | Enum, name: string): Mark[] {
  const flat = cppTypeName(type, name);
  const isNested = type.protoParent !== undefined;
  const outer =
    type.kind === "message"
      ? classNames(flat)
      : enumNames(flat, isNested ? `${flat}_${name}` : name);
  const marks: Mark[] = [{ space: "proto", name }];
  for (const each of outer) marks.push({ space: "namespace", name: each, isCalled: true });
  if (!isNested) return marks;
  // The enclosing class has typedefs, and one that hid the flat name would change its meaning.
  const inner =
    type.kind === "message" ? [cppIdentifier(name)] : enumNames(cppIdentifier(name), name);
  return [...marks, ...[flat, ...inner].map(member)];
}

export function valueFootprint(owner: Enum, value: EnumValue, name: string): Mark[] {
  return [
    { space: "proto", name },
    { space: "namespace", name: cppValueName(owner, name) },
    ...(owner.protoParent ? [member(cppIdentifier(name))] : []),
    // protoc wants values to differ even in a language that drops their prefix and case.
    {
      space: "other",
      name: `${owner.protoName} ${bareValueName(owner.protoName, name)}`,
      family: `${value.number}`,
    },
  ];
}

export function fieldFootprint(message: Message, field: Field, name: string): Mark[] {
  const cpp = cppFieldName(name);
  const isRepeated = field.label === "repeated";
  const getters = [cpp, isRepeated ? `${cpp}_size` : `has_${cpp}`];
  const marks: Mark[] = [
    { space: "proto", name },
    { space: "other", name: `default json ${jsonName(name)}` },
    member(`k${cppCamelCase(name)}FieldNumber`),
    ...getters.flatMap((getter) => [...accessor(getter), ...accessor(`_internal_${getter}`)]),
    ...["clear", "set", "mutable", isRepeated ? "add" : "release"].map((verb) =>
      method(`${verb}_${cpp}`),
    ),
  ];
  if (field.jsonName === undefined) marks.push(jsonMark(jsonName(name)));
  if (isPackable(field)) marks.push({ space: "other", name: `_${cpp}_cached_byte_size()` });
  if (field.oneof) marks.push(member(`k${cppCamelCase(name)}`), method(`set_has_${cpp}`));
  if (field.type.kind === "map") {
    const entry = mapEntryName(name);
    const flat = `${cppTypeName(message)}_${entry}_DoNotUse`;
    marks.push({ space: "proto", name: entry }, { space: "namespace", name: flat });
  }
  return marks;
}

/** C++ has a constant for it, in the class around it or else in the namespace. */
export function extensionFootprint(isNested: boolean, name: string): Mark[] {
  const constants = [cppIdentifier(name), cppFieldName(name), `k${cppCamelCase(name)}FieldNumber`];
  return [
    { space: "proto", name },
    ...[...new Set(constants)].map(
      (each): Mark => ({ space: isNested ? "cpp" : "namespace", name: each, isCalled: true }),
    ),
  ];
}

export function oneofFootprint(name: string): Mark[] {
  return [
    { space: "proto", name },
    member(`${cppCamelCase(name)}Case`),
    member(`${name.toUpperCase()}_NOT_SET`),
    // Its union is stored as `name_`, as a field's value is.
    { space: "other", name: `${name}()` },
    // protoc's own code calls this where an overload that is not const would win.
    member(`${name}_case`),
    ...accessor(`has_${name}`),
    method(`clear_${name}`),
    method(`clear_has_${name}`),
  ];
}

export function jsonMark(name: string): Mark {
  return { space: "other", name: `json ${name}` };
}

export function member(name: string): Mark {
  return { space: "cpp", name };
}

/** Methods may share a name, as overloads. */
function method(name: string): Mark {
  return { space: "cpp", name, family: "method", isCalled: true };
}

/** Two const methods without parameters may not. */
function accessor(name: string): Mark[] {
  return [method(name), { space: "other", name: `${name}()` }];
}

function classNames(flat: string): string[] {
  return [flat, `${flat}DefaultTypeInternal`, `_${flat}_default_instance_`];
}

function enumNames(type: string, constantPrefix: string): string[] {
  return [
    type,
    ...ENUM_HELPERS.map((helper) => `${type}_${helper}`),
    ...ENUM_CONSTANTS.map((constant) => `${constantPrefix}_${constant}`),
  ];
}
