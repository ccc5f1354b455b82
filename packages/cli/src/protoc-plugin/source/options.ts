// Prints a descriptor's options in .proto syntax. It works from their bytes, since a custom option
// is an unknown field of the request.

import { type DescMessage, type Message, toBinary } from "@bufbuild/protobuf";
import { BinaryReader, WireType } from "@bufbuild/protobuf/wire";
import {
  type FieldDescriptorProto,
  type FileDescriptorProto,
  file_google_protobuf_descriptor,
  FieldDescriptorProto_Label as Label,
  FieldDescriptorProto_Type as Type,
} from "@bufbuild/protobuf/wkt";
import { type Definitions, type KnownField, oneofIndexOf } from "./definitions.ts";
import { floatLiteral, quote } from "./literals.ts";

/** One value of a field: a literal, or the content of a message. */
interface Entry extends KnownField {
  readonly value: string | Entry[];
}

/** One occurrence of a field on the wire, without its tag, length or end tag. */
interface WireField {
  readonly number: number;
  readonly bytes: Uint8Array;
}

const MessageSetItem = { typeId: 2, message: 3 };

const READERS: Partial<Record<Type, (reader: BinaryReader) => unknown>> = {
  [Type.DOUBLE]: (reader) => floatLiteral(reader.double()),
  [Type.FLOAT]: (reader) => floatLiteral(reader.float()),
  [Type.INT64]: (reader) => reader.int64(),
  [Type.UINT64]: (reader) => reader.uint64(),
  [Type.INT32]: (reader) => reader.int32(),
  [Type.FIXED64]: (reader) => reader.fixed64(),
  [Type.FIXED32]: (reader) => reader.fixed32(),
  [Type.BOOL]: (reader) => reader.bool(),
  [Type.UINT32]: (reader) => reader.uint32(),
  [Type.ENUM]: (reader) => reader.int32(),
  [Type.SFIXED32]: (reader) => reader.sfixed32(),
  [Type.SFIXED64]: (reader) => reader.sfixed64(),
  [Type.SINT32]: (reader) => reader.sint32(),
  [Type.SINT64]: (reader) => reader.sint64(),
};

const SCHEMAS = new Map<string, DescMessage>(
  file_google_protobuf_descriptor.messages.map((schema) => [schema.typeName, schema]),
);

/** Prints the options of one file. */
export class OptionPrinter {
  /** The fields that were left out because the request does not declare them. */
  readonly undeclared: Set<string> = new Set();
  readonly #file: FileDescriptorProto;
  readonly #definitions: Definitions;

  constructor(file: FileDescriptorProto, definitions: Definitions) {
    this.#file = file;
    this.#definitions = definitions;
  }

  /** The options as `name = value` strings. */
  assignments(options: Message | undefined): string[] {
    const schema = options && SCHEMAS.get(options.$typeName);
    if (!options || !schema) return [];
    const entries = this.#read(`.${schema.typeName}`, toBinary(schema, options));
    return entries.flatMap((entry) => assign(entry, ""));
  }

  #read(type: string, bytes: Uint8Array): Entry[] {
    const isMessageSet = this.#definitions.messages.get(type)?.options?.messageSetWireFormat;
    const onWire = isMessageSet ? split(bytes).map(unwrapItem) : split(bytes);
    // A oneof's members share a slot, in which a later one replaces the earlier.
    const slots = new Map<string, { known: KnownField; parts: Uint8Array[] }>();
    for (const { number, bytes: part } of onWire) {
      const known = this.#definitions.fieldOf(type, number, this.#file);
      if (known === undefined) {
        this.undeclared.add(`field ${number} of ${type.slice(1)}`);
        continue;
      }
      const oneof = oneofIndexOf(known.field);
      const key = oneof === undefined ? `field ${number}` : `oneof ${oneof}`;
      const slot = slots.get(key);
      if (slot?.known === known) slot.parts.push(part);
      else slots.set(key, { known, parts: [part] });
    }
    return [...slots.values()].flatMap(({ known, parts }) =>
      this.#values(known.field, parts).map((value) => ({ ...known, value })),
    );
  }

  #values(field: FieldDescriptorProto, parts: Uint8Array[]): Entry["value"][] {
    const isRepeated = field.label === Label.REPEATED;
    if (field.type === Type.MESSAGE || field.type === Type.GROUP) {
      const messages = isRepeated ? parts : [Buffer.concat(parts)];
      return messages.map((bytes) => this.#read(field.typeName, bytes));
    }
    const literals = parts.flatMap((bytes) => this.#literals(field, bytes));
    return isRepeated ? literals : literals.slice(-1);
  }

  /** More than one, if the field is packed. */
  #literals({ type, typeName }: FieldDescriptorProto, bytes: Uint8Array): string[] {
    const read = READERS[type];
    if (read === undefined) return [quote(bytes)];
    const named = this.#definitions.enums.get(typeName)?.value;
    const literals: string[] = [];
    for (const reader = new BinaryReader(bytes); reader.pos < reader.len; ) {
      const value = read(reader);
      literals.push(named?.find(({ number }) => number === value)?.name ?? `${value}`);
    }
    return literals;
  }
}

function split(bytes: Uint8Array): WireField[] {
  const fields: WireField[] = [];
  for (const reader = new BinaryReader(bytes); reader.pos < reader.len; ) {
    const start = reader.pos;
    const [number, wireType] = reader.tag();
    const endTagLength = wireType === WireType.StartGroup ? reader.pos - start : 0;
    const content =
      wireType === WireType.LengthDelimited ? reader.bytes() : reader.skip(wireType, number);
    fields.push({ number, bytes: content.subarray(0, content.length - endTagLength) });
  }
  return fields;
}

/** The extension that an item of a MessageSet stands for. */
function unwrapItem(item: WireField): WireField {
  const parts = item.number === 1 ? split(item.bytes) : [];
  const typeId = parts.find(({ number }) => number === MessageSetItem.typeId);
  const message = parts.find(({ number }) => number === MessageSetItem.message);
  if (!typeId || !message) return item;
  return { number: new BinaryReader(typeId.bytes).uint32(), bytes: message.bytes };
}

function assign({ field, extension, value }: Entry, prefix: string): string[] {
  const name = prefix + (extension ? `(.${extension})` : field.name);
  // In braces, an extension's name cannot start with a dot, so a nearer name could hide it.
  return typeof value !== "string" && field.label !== Label.REPEATED && hasExtension(value)
    ? value.flatMap((entry) => assign(entry, `${name}.`))
    : [`${name} = ${printValue(value)}`];
}

function hasExtension(entries: Entry[]): boolean {
  return entries.some(
    ({ extension, value }) => extension || (typeof value !== "string" && hasExtension(value)),
  );
}

function printValue(content: Entry["value"]): string {
  if (typeof content === "string") return content;
  const entries = content.map(
    ({ field, extension, value }) =>
      `${extension ? `[${extension}]` : field.name}: ${printValue(value)}`,
  );
  return `{ ${entries.join(" ")} }`;
}
