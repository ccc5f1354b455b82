// The effect of the options `required`, `types` and `wellKnown` on a field or a type.

import { memoize } from "../model/memoize.ts";
import type { Alias, Declaration, Field, Message, Oneof, TypeUse } from "../model/model.ts";
import { optionOf } from "../model/options.ts";
import { genericAround, isOneof } from "../model/queries.ts";
import type { CodeOptions } from "./options.ts";

/** An export of a user's module. */
export interface ConverterImport {
  readonly specifier: string;
  readonly name: string;
}

/** What `wellKnown: "native"` turns a message into. A wrapper's bare value is its one field's. */
export type NativeKind = "date" | "wrapper" | "jsonObject" | "jsonValue" | "jsonList" | "fieldMask";

const WELL_KNOWN = "google.protobuf.";

const WRAPPED = [
  "Double",
  "Float",
  "Int64",
  "UInt64",
  "Int32",
  "UInt32",
  "Bool",
  "String",
  "Bytes",
];

const NATIVE_KINDS = new Map<string, NativeKind>([
  ["Timestamp", "date"],
  ["Struct", "jsonObject"],
  ["Value", "jsonValue"],
  ["ListValue", "jsonList"],
  ["FieldMask", "fieldMask"],
  ...WRAPPED.map((name): [string, NativeKind] => [`${name}Value`, "wrapper"]),
]);

/** A specifier may have a `#` too, as Node's subpath imports do, so the last one counts. */
export function parseConverter(text: string): ConverterImport | undefined {
  const [, specifier, name] = /^(.+)#([A-Za-z_$][\w$]*)$/s.exec(text) ?? [];
  return specifier && name ? { specifier, name } : undefined;
}

/** The converter that `types` gives the declaration itself. */
export function converterOf(
  declaration: Alias | Message,
  { types }: CodeOptions,
): ConverterImport | undefined {
  const { fullName } = declaration;
  const isNamed = types && Object.hasOwn(types, fullName) && canBeConverted(declaration);
  return isNamed ? parseConverter(`${types[fullName]}`) : undefined;
}

/** Whether the `types` option can name the declaration. */
export function canBeConverted(declaration: Declaration): boolean {
  if (declaration.kind !== "message") return declaration.kind === "alias";
  return !declaration.isAnonymous && !genericAround(declaration);
}

/**
 * The message's native form, or undefined if it stays a message. A converter in `types` takes
 * precedence.
 */
export function nativeKindOf(message: Message, options: CodeOptions): NativeKind | undefined {
  if (options.wellKnown !== "native" || converterOf(message, options)) return undefined;
  return isWellKnown(message)
    ? NATIVE_KINDS.get(message.fullName.slice(WELL_KNOWN.length))
    : undefined;
}

/**
 * Whether `types`, `wellKnown` and `required` apply to the member. The members of well-known types
 * are exempt, so that one module in the runtime serves every project.
 */
export function takesValueOptions({ owner }: Field | Oneof): boolean {
  return owner === undefined || !isWellKnown(owner);
}

/** With `jstype`, a field no longer has its alias's type. */
export function aliasOf({ alias }: TypeUse, field: Field | undefined): Alias | undefined {
  return field && optionOf(field, "jstype") ? undefined : alias;
}

/** Whether the `required` option can name the member. */
export function canBeRequired(member: Field | Oneof): boolean {
  if (member.owner === undefined || !takesValueOptions(member)) return false;
  return isOneof(member) || (member.label === "optional" && !member.oneof && !member.branch);
}

/** Whether the `required` option names the member, and so makes it non-optional. */
export function isRequiredByOption(member: Field | Oneof, { required }: CodeOptions): boolean {
  if (!required?.length || !canBeRequired(member)) return false;
  // All instances of a generic type have one type in TypeScript, so the generic one is what it names.
  const owner = member.owner?.origin ?? member.owner;
  return setOf(required).has(`${owner?.fullName}.${member.name}`);
}

/** The field's label in JavaScript. */
export function labelOf(field: Field, options: CodeOptions): Field["label"] {
  return isRequiredByOption(field, options) ? "required" : field.label;
}

const setOf = memoize((names: readonly string[]) => new Set(names));

export function isWrapper(message: Message): boolean {
  return (
    isWellKnown(message) &&
    NATIVE_KINDS.get(message.fullName.slice(WELL_KNOWN.length)) === "wrapper"
  );
}

/** Matches by name, so that a project's own copy of the file counts too. */
export function isWellKnownType(message: Message, name: string): boolean {
  return isWellKnown(message) && message.fullName === WELL_KNOWN + name;
}

function isWellKnown({ fullName, schema }: Message): boolean {
  return schema.source.isProto && fullName.startsWith(WELL_KNOWN);
}
