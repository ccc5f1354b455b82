import { groupBy } from "./group-by.ts";
import { memoize } from "./memoize.ts";
import type {
  Enum,
  EnumValue,
  Extension,
  Field,
  MapType,
  Message,
  Named,
  Oneof,
  Schema,
  Service,
  TypeUse,
  ValueType,
} from "./model.ts";
import { postOrder } from "./post-order.ts";
import { WireType } from "./scalars.ts";

export function messagesOf(schema: Schema): Message[] {
  return [...schema.declarations.values()].filter((declaration) => declaration.kind === "message");
}

export function enumsOf(schema: Schema): Enum[] {
  return [...schema.declarations.values()].filter((declaration) => declaration.kind === "enum");
}

/** `type` if it is generic, or else the generic type that it is nested in, if any. */
export function genericAround(type: Message | Enum | undefined): Message | undefined {
  let outer = type;
  while (outer && !(outer.kind === "message" && outer.generic)) outer = outer.parent;
  return outer;
}

/** `a` and `a.b`, for the package `a.b`. */
export function packagesOf({ package: parts }: Pick<Schema, "package">): string[] {
  return parts.map((_, index) => parts.slice(0, index + 1).join("."));
}

/** Of the values that share a number, the first. It is the one that `decode` gives. */
export function canonicalValue(type: Enum, value: EnumValue): EnumValue {
  return type.allowsAlias ? (valuesByNumber(type).get(value.number)?.[0] ?? value) : value;
}

const valuesByNumber = memoize(({ values }: Enum) => groupBy(values, ({ number }) => number));

/** The schemas that `schema` imports at any depth, each once and the nearest first. */
export function dependenciesOf(schema: Schema): Schema[] {
  const found = new Set([schema]);
  for (const { imports } of found) for (const entry of imports) found.add(entry.schema);
  return [...found].slice(1);
}

/**
 * The schema and the imports of its .proto at any depth, each after its own imports. It skips the
 * files that `admits` rejects.
 */
export function importsFirst(schema: Schema, admits = (_file: Schema): boolean => true): Schema[] {
  return postOrder(schema, ({ protoImports }) =>
    protoImports.map((entry) => entry.schema).filter(admits),
  );
}

/** The schemas whose types an import of `schema` makes visible: itself and its public imports. */
export function exportedBy(schema: Schema): Set<Schema> {
  const found = new Set([schema]);
  for (const { imports } of found) {
    for (const entry of imports) if (entry.modifier === "public") found.add(entry.schema);
  }
  return found;
}

/** The type of one item: a list's element, a map's value, or the field's own type. */
export function itemOf({ type, alias, pending }: TypeUse): TypeUse<ValueType> {
  return type.kind === "map" ? type.value : { type, alias, pending };
}

export function isOneof(member: Field | Oneof): member is Oneof {
  return "fields" in member;
}

/** The members that are properties of the value: for a `data`, those that all branches share. */
export const propertiesOf = memoize((message: Message): readonly (Field | Oneof)[] => {
  const fields = message.fields.filter((field) => !isDerived(message, field));
  return [...new Set(fields.map((field) => field.oneof ?? field))];
});

/** Whether the field is a `data`'s tag or a payload, rather than a field that the user wrote. */
export function isDerived(message: Message, field: Field): boolean {
  return field.branch !== undefined || field === message.union?.tagField;
}

export function wireTypeOf(type: TypeUse["type"]): number {
  if (type.kind === "scalar") return type.wireType;
  return type.kind === "enum" ? WireType.varint : WireType.lengthDelimited;
}

/** The wire type of one of the field's values, outside a packed list. */
export function wireTypeOfField(field: Field): number {
  return field.isDelimited ? WireType.startGroup : wireTypeOf(field.type);
}

export function isPackable(field: Field): boolean {
  return field.label === "repeated" && wireTypeOf(field.type) !== WireType.lengthDelimited;
}

/** The lowered names from the top level of the .proto down to the type. */
export function protoPath(type: Message | Enum): string[] {
  return [...(type.protoParent ? protoPath(type.protoParent) : []), type.protoName];
}

export function protoFileName({ source }: Schema): string {
  return source.isProto ? source.name : `${source.name}.proto`;
}

export function protoNameOfService({ schema, protoName }: Service): string {
  return [...schema.protoPackage, protoName].join(".");
}

export function protoNameOfExtension({ schema, parent, field }: Extension): string {
  return [...schema.protoPackage, ...(parent ? protoPath(parent) : []), field.protoName].join(".");
}

/** The extensions declared directly in `parent`, or at the top level if it is undefined. */
export function extensionsIn(schema: Schema, parent: Message | undefined): readonly Extension[] {
  return extensionsByParent(schema).get(parent) ?? [];
}

const extensionsByParent = memoize(({ extensions }: Schema) =>
  groupBy(extensions.values(), ({ parent }) => parent),
);

export function protoFullName(type: Message | Enum): string {
  return [...type.schema.protoPackage, ...protoPath(type)].join(".");
}

export function bySourceOrder(first: Pick<Named, "span">, second: Pick<Named, "span">): number {
  return first.span.start - second.span.start;
}

export function isMap(field: Field): field is Field & { type: MapType } {
  return field.type.kind === "map";
}

/**
 * Whether the field is declared the way a group is. Text format may then refer to it by its type's
 * name.
 */
export function isGroupLike(field: Field, scope: Message | undefined, schema: Schema): boolean {
  const { type } = field;
  return (
    field.isDelimited === true &&
    type.kind === "message" &&
    type.name.toLowerCase() === field.name &&
    type.schema === schema &&
    type.parent === scope
  );
}

/** proto3 gives an `optional` field its presence by putting it in a oneof of its own. */
export function nameSyntheticOneofs({ fields, oneofs }: Message): Map<Field, string> {
  const names = new Map<Field, string>();
  const optional = fields.filter((field) => field.isProto3Optional);
  const taken = new Set(optional.length > 0 ? [...fields, ...oneofs].map(({ name }) => name) : []);
  for (const field of optional) {
    let name = field.name.replace(/^_?/, "_");
    while (taken.has(name)) name = `X${name}`;
    taken.add(name);
    names.set(field, name);
  }
  return names;
}
