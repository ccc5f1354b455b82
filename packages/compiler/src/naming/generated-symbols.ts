// protoc derives several symbols from each name: a field `x` also defines `has_x` in C++ and the
// key "x" in JSON. These functions list the symbols that a declaration would define under a
// candidate name.

import type { Enum, EnumValue, Field, Message, SymbolEntry } from "../model/model.ts";
import { isPackable } from "../model/queries.ts";
import { bareValueName, jsonName, mapEntryName } from "../model/spelling.ts";
import {
  cppCamelCase,
  cppFieldName,
  cppIdentifier,
  cppTypeName,
  cppValueName,
} from "./cpp-spelling.ts";

export interface GeneratedSymbol extends SymbolEntry {
  /**
   * Where the name must be unique. "proto" is the enclosing message or package, "cpp" the enclosing
   * class, and "namespace" the package's C++ namespace. "other" is for JSON keys, method signatures
   * and the like, which are kept apart by the spelling of `name`.
   */
  readonly space: "proto" | "cpp" | "namespace" | "other";
  readonly name: string;
  /** C++ puts a parenthesis after it, so a macro with parameters would expand. */
  readonly isCalled?: boolean;
}

/** The suffixes of an enum's C++ helpers. The last four exist only in the lite runtime. */
const ENUM_HELPERS = "IsValid descriptor Name Parse strings names entries entries_by_number".split(
  " ",
);
const ENUM_CONSTANTS = ["MIN", "MAX", "ARRAYSIZE"];

export function symbolsOfType(type: Message | Enum, name: string): GeneratedSymbol[] {
  const flat = cppTypeName(type, name);
  const isNested = type.protoParent !== undefined;
  const outer =
    type.kind === "message"
      ? classNames(flat)
      : enumNames(flat, isNested ? `${flat}_${name}` : name);
  const symbols: GeneratedSymbol[] = [{ space: "proto", name }];
  for (const each of outer) symbols.push({ space: "namespace", name: each, isCalled: true });
  if (!isNested) return symbols;
  // The enclosing class gets a typedef for each nested type. The flat name is reserved there too,
  // since a member of that name would hide the class that the typedef refers to.
  const inner =
    type.kind === "message" ? [cppIdentifier(name)] : enumNames(cppIdentifier(name), name);
  return [...symbols, ...[flat, ...inner].map(classMember)];
}

export function symbolsOfValue(owner: Enum, value: EnumValue, name: string): GeneratedSymbol[] {
  return [
    { space: "proto", name },
    { space: "namespace", name: cppValueName(owner, name) },
    ...(owner.protoParent ? [classMember(cppIdentifier(name))] : []),
    // protoc wants values to differ even in a language that drops their prefix and case.
    {
      space: "other",
      name: `${owner.protoName} ${bareValueName(owner.protoName, name)}`,
      shareKey: `${value.number}`,
    },
  ];
}

export function symbolsOfField(message: Message, field: Field, name: string): GeneratedSymbol[] {
  const cpp = cppFieldName(name);
  const isRepeated = field.label === "repeated";
  const getters = [cpp, isRepeated ? `${cpp}_size` : `has_${cpp}`];
  const symbols: GeneratedSymbol[] = [
    { space: "proto", name },
    { space: "other", name: `default json ${jsonName(name)}` },
    classMember(`k${cppCamelCase(name)}FieldNumber`),
    ...getters.flatMap((getter) => [...accessor(getter), ...accessor(`_internal_${getter}`)]),
    ...["clear", "set", "mutable", isRepeated ? "add" : "release"].map((verb) =>
      method(`${verb}_${cpp}`),
    ),
  ];
  if (field.jsonName === undefined) symbols.push(jsonSymbol(jsonName(name)));
  if (isPackable(field)) symbols.push({ space: "other", name: `_${cpp}_cached_byte_size()` });
  if (field.oneof) symbols.push(classMember(`k${cppCamelCase(name)}`), method(`set_has_${cpp}`));
  if (field.type.kind === "map") {
    const entry = mapEntryName(name);
    const flat = `${cppTypeName(message)}_${entry}_DoNotUse`;
    symbols.push({ space: "proto", name: entry }, { space: "namespace", name: flat });
  }
  return symbols;
}

/**
 * An extension is a C++ constant: in the enclosing class if it is nested, or else in the namespace.
 */
export function symbolsOfExtension(isNested: boolean, name: string): GeneratedSymbol[] {
  const constants = [cppIdentifier(name), cppFieldName(name), `k${cppCamelCase(name)}FieldNumber`];
  return [
    { space: "proto", name },
    ...[...new Set(constants)].map(
      (each): GeneratedSymbol => ({
        space: isNested ? "cpp" : "namespace",
        name: each,
        isCalled: true,
      }),
    ),
  ];
}

export function symbolsOfOneof(name: string): GeneratedSymbol[] {
  return [
    { space: "proto", name },
    classMember(`${cppCamelCase(name)}Case`),
    classMember(`${name.toUpperCase()}_NOT_SET`),
    // A oneof is stored in the data member `name_`, so it collides with a field of the same name.
    { space: "other", name: `${name}()` },
    // protoc's own code calls this where an overload that is not const would win.
    classMember(`${name}_case`),
    ...accessor(`has_${name}`),
    method(`clear_${name}`),
    method(`clear_has_${name}`),
  ];
}

export function jsonSymbol(name: string): GeneratedSymbol {
  return { space: "other", name: `json ${name}` };
}

export function classMember(name: string): GeneratedSymbol {
  return { space: "cpp", name };
}

/** Methods may share a name, as overloads. */
function method(name: string): GeneratedSymbol {
  return { space: "cpp", name, shareKey: "method", isCalled: true };
}

/**
 * A const method without parameters. It cannot be overloaded by another, so its signature is a
 * symbol too.
 */
function accessor(name: string): GeneratedSymbol[] {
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
