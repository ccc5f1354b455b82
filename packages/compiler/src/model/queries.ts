import { memoize } from "./memoize.ts";
import type {
  Enum,
  Field,
  Message,
  Named,
  Oneof,
  Option,
  Schema,
  TypeUse,
  ValueType,
} from "./model.ts";
import { WireType } from "./scalars.ts";

export function messagesOf(schema: Schema): Message[] {
  return [...schema.declarations.values()].filter((declaration) => declaration.kind === "message");
}

/** The schemas that `schema` imports at any depth, each once and the nearest first. */
export function dependenciesOf(schema: Schema): Schema[] {
  const found = new Set([schema]);
  for (const { imports } of found) for (const entry of imports) found.add(entry.schema);
  return [...found].slice(1);
}

/** The schemas whose types an import of `schema` makes visible: itself and its public imports. */
export function exportedBy(schema: Schema): Set<Schema> {
  const found = new Set([schema]);
  for (const { imports } of found) {
    for (const entry of imports) if (entry.isPublic) found.add(entry.schema);
  }
  return found;
}

/** What a field holds: itself, each of its elements, or each of its map's values. */
export function itemOf({ type, alias }: TypeUse): TypeUse<ValueType> {
  return type.kind === "map" ? type.value : { type, alias };
}

export function isOneof(member: Field | Oneof): member is Oneof {
  return "fields" in member;
}

/** The members that are properties of the value: for a `data`, those that all branches share. */
export const propertiesOf = memoize((message: Message): readonly (Field | Oneof)[] => {
  const fields = message.fields.filter((field) => !isDerived(message, field));
  return [...new Set(fields.map((field) => field.oneof ?? field))];
});

/** Whether the field comes from lowering a `data`, and was not written. */
export function isDerived(message: Message, field: Field): boolean {
  return field.branch !== undefined || field === message.union?.tagField;
}

export function wireTypeOf(type: TypeUse["type"]): number {
  if (type.kind === "scalar") return type.wireType;
  return type.kind === "enum" ? WireType.varint : WireType.lengthDelimited;
}

export function isPackable(field: Field): boolean {
  return field.label === "repeated" && wireTypeOf(field.type) !== WireType.lengthDelimited;
}

export function optionOf(owner: { options: Option[] }, name: string): Option["value"] | undefined {
  return owner.options.find((option) => option.name === name)?.value;
}

/** The lowered names from the top level of the .proto down to the type. */
export function protoPath(type: Message | Enum): string[] {
  return [...(type.protoParent ? protoPath(type.protoParent) : []), type.protoName];
}

export function protoFullName(type: Message | Enum): string {
  return [...type.schema.protoPackage, ...protoPath(type)].join(".");
}

export function bySourceOrder(first: Pick<Named, "span">, second: Pick<Named, "span">): number {
  return first.span.start - second.span.start;
}
