// The messages of descriptor.proto, byte for byte as protoc writes them. Each function lists its
// message's fields in the order of their numbers.

import { entryOf } from "../../model/create.ts";
import {
  Edition,
  type Enum,
  type Field,
  type Import,
  type Message,
  type Method,
  type Range,
  type Schema,
  type Service,
} from "../../model/model.ts";
import {
  bySourceOrder,
  extensionsIn,
  importsFirst,
  isMap,
  nameSyntheticOneofs,
  protoFileName,
  protoFullName,
} from "../../model/queries.ts";
import { jsonName } from "../../model/spelling.ts";
import { defaultText } from "./defaults.ts";
import { encodeOptions } from "./options.ts";
import {
  type Binary,
  bytesField,
  flagField,
  integerField,
  repeatedField,
  textField,
  toBinary,
  toBytes,
} from "./wire.ts";

const Label = { optional: 1, implicit: 1, required: 2, repeated: 3 };
const Type = { group: 10, message: 11, enum: 14 };
const Visibility = { local: 1, export: 2 };
/** `MessageOptions` with `map_entry = true`. */
const MAP_ENTRY: Binary = flagField(7, true);

/** The `FileDescriptorProto` of one schema. */
export function emitDescriptor(schema: Schema): Uint8Array {
  return toBytes(encodeFile(schema));
}

/** `x.adt.binpb`: a `FileDescriptorSet` in which each file follows those that it imports. */
export function emitDescriptorSet(schema: Schema): Uint8Array {
  return toBytes(repeatedField(1, importsFirst(schema), encodeFile));
}

export function descriptorInBase64(schema: Schema): string {
  return btoa(encodeFile(schema));
}

function encodeFile(schema: Schema): Binary {
  const { edition, protoImports, protoNested } = schema;
  const isEdition = edition >= Edition[2023];
  const dependencies = protoImports.filter(({ modifier }) => modifier !== "option");
  const nameOf = (entry: Import): Binary => toBinary(protoFileName(entry.schema));
  const indexes = (number: number, wanted: Import["modifier"]): Binary =>
    dependencies
      .map(({ modifier }, at) => (modifier === wanted ? integerField(number, at) : ""))
      .join("");
  return (
    textField(1, protoFileName(schema)) +
    textField(2, schema.protoPackage.join(".") || undefined) +
    repeatedField(3, dependencies, nameOf) +
    repeatedField(
      4,
      protoNested.filter((type) => type.kind === "message"),
      (type) => encodeMessage(type),
    ) +
    repeatedField(
      5,
      protoNested.filter((type) => type.kind === "enum"),
      encodeEnum,
    ) +
    repeatedField(6, schema.services, encodeService) +
    repeatedField(7, extensionsIn(schema, undefined), ({ field }) => encodeField(field, schema)) +
    bytesField(8, encodeOptions(schema)) +
    indexes(10, "public") +
    indexes(11, "weak") +
    textField(12, isEdition ? "editions" : edition === Edition.proto3 ? "proto3" : undefined) +
    integerField(14, isEdition ? edition : undefined) +
    repeatedField(
      15,
      protoImports.filter(({ modifier }) => modifier === "option"),
      nameOf,
    )
  );
}

function encodeMessage(message: Message, options = encodeOptions(message)): Binary {
  const { schema, fields, protoNested } = message;
  const nested = [
    ...protoNested.filter((type) => type.kind === "message"),
    ...fields.filter(isMap),
  ];
  const synthetic = nameSyntheticOneofs(message);
  const oneofs = new Map([...message.oneofs, ...synthetic.keys()].map((each, at) => [each, at]));
  const range = ({ from, to }: Range): Binary => integerField(1, from) + integerField(2, to + 1);
  return (
    textField(1, message.protoName) +
    repeatedField(2, fields, (field) =>
      encodeField(field, schema, message, oneofs.get(field.oneof ?? field)),
    ) +
    repeatedField(3, nested.sort(bySourceOrder), (type) =>
      "kind" in type ? encodeMessage(type) : encodeEntry(entryOf(message, type), type),
    ) +
    repeatedField(
      4,
      protoNested.filter((type) => type.kind === "enum"),
      encodeEnum,
    ) +
    repeatedField(
      5,
      asWritten(message.extensions, schema),
      (each) => range(each) + bytesField(3, encodeOptions(each)),
    ) +
    repeatedField(6, extensionsIn(schema, message), ({ field }) => encodeField(field, schema)) +
    bytesField(7, options) +
    repeatedField(
      8,
      message.oneofs,
      (oneof) => textField(1, oneof.protoName) + bytesField(2, encodeOptions(oneof)),
    ) +
    repeatedField(8, synthetic.values(), (name) => textField(1, name)) +
    repeatedField(9, asWritten(message.reserved, schema), range) +
    repeatedField(10, message.reservedNames.keys(), toBinary) +
    integerField(11, message.visibility && Visibility[message.visibility])
  );
}

/** A map's features are also those of its keys and values. */
function encodeEntry(entry: Message, map: Field): Binary {
  const options = map.options.filter(({ field }) => field.name === "features" && !field.extension);
  return encodeMessage(
    { ...entry, fields: entry.fields.map((field) => ({ ...field, options })) },
    MAP_ENTRY,
  );
}

function encodeField(
  field: Field,
  { edition }: Schema,
  parent?: Message,
  oneofIndex?: number,
): Binary {
  const type = isMap(field) && parent ? entryOf(parent, field) : field.type;
  // Editions express `required` and groups as features. A required payload is optional in the
  // .proto, since other branches lack it.
  const isLegacy = edition < Edition[2023];
  const label =
    field.label === "required" && (field.branch || !isLegacy) ? "optional" : field.label;
  const kind = field.isDelimited && isLegacy ? "group" : type.kind === "enum" ? "enum" : "message";
  return (
    textField(1, field.protoName) +
    textField(2, field.extension && `.${protoFullName(field.extension.extendee)}`) +
    integerField(3, field.number) +
    integerField(4, Label[label]) +
    integerField(5, type.kind === "scalar" ? type.code : Type[kind]) +
    textField(6, "fullName" in type ? `.${protoFullName(type)}` : undefined) +
    textField(7, field.default === undefined ? undefined : defaultText(field, field.default)) +
    bytesField(8, encodeOptions(field)) +
    integerField(9, oneofIndex) +
    textField(10, field.jsonName?.text ?? jsonName(field.protoName)) +
    flagField(17, field.isProto3Optional)
  );
}

function encodeEnum(type: Enum): Binary {
  return (
    textField(1, type.protoName) +
    repeatedField(
      2,
      type.values,
      (value) =>
        textField(1, value.protoName) +
        integerField(2, value.number) +
        bytesField(3, encodeOptions(value)),
    ) +
    bytesField(3, encodeOptions(type)) +
    repeatedField(
      4,
      asWritten(type.reserved, type.schema),
      ({ from, to }) => integerField(1, from) + integerField(2, to),
    ) +
    repeatedField(5, type.reservedNames.keys(), toBinary) +
    integerField(6, type.visibility && Visibility[type.visibility])
  );
}

function encodeService(service: Service): Binary {
  return (
    textField(1, service.protoName) +
    repeatedField(2, service.methods, encodeMethod) +
    bytesField(3, encodeOptions(service))
  );
}

function encodeMethod(method: Method): Binary {
  const hasEmptyBody = method.hasBody && method.options.length === 0;
  return (
    textField(1, method.protoName) +
    textField(2, `.${protoFullName(method.input)}`) +
    textField(3, `.${protoFullName(method.output)}`) +
    bytesField(4, hasEmptyBody ? "" : encodeOptions(method)) +
    flagField(5, method.streamsInput) +
    flagField(6, method.streamsOutput)
  );
}

/**
 * Ranges in the order that protoc sees them: as written for a .proto, and sorted by number for an
 * .adt.
 */
function asWritten<Item extends Range>(ranges: Item[], { source }: Schema): Item[] {
  return source.isProto ? ranges.toSorted(bySourceOrder) : ranges;
}
