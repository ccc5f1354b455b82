// Splits a message's bytes into rows, and names each from the schema.

import type { Message } from "@adtproto/compiler/internal";
import type { Row } from "../protocol.ts";
import type { Enum, Field, FieldType, Scalar } from "./model.ts";
import { LENGTH_DELIMITED, numberOf, VARINT, varintOf, WireReader } from "./wire.ts";

// These keep the table small enough for the page to draw, whatever the value is.
const MAX_ROWS = 2000;
const MAX_ROW_BYTES = 64;
const MAX_LABEL_LENGTH = 200;

/** A field of a message, or the key or value of a map's entry. */
interface Slot extends Pick<Field, "name" | "type"> {
  readonly isRepeated: boolean;
}

type Layout = (number: number) => Slot | undefined;

export function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(" ");
}

export function labelBytes(root: Message, bytes: Uint8Array): { rows: Row[]; isCut: boolean } {
  const extensions = [...root.schema.extensions.values()];

  function layoutOf(type: Exclude<FieldType, Scalar | Enum>): Layout {
    if (type.kind === "map") {
      return (number) => {
        const name = number === 1 ? "key" : "value";
        return { name, type: type[name].type, isRepeated: false };
      };
    }
    return (number) => {
      const field =
        type.fields.find((each) => each.number === number) ??
        extensions.find((each) => each.extendee === type && each.field.number === number)?.field;
      return (
        field && { name: nameOf(field), type: field.type, isRepeated: field.label === "repeated" }
      );
    };
  }

  function* rowsOf(layout: Layout, message: Uint8Array, depth: number): Generator<Row> {
    const counts = new Map<number, number>();
    for (const reader = new WireReader(message); !reader.isDone; ) {
      const key = reader.takeVarint();
      const number = Number(varintOf(key) >> 3n);
      const wireType = Number(varintOf(key) & 7n);
      const length = wireType === LENGTH_DELIMITED ? reader.takeVarint() : undefined;
      const payload = length ? reader.take(Number(varintOf(length))) : reader.takeNumber(wireType);
      const slot = layout(number);
      if (slot === undefined) throw new Error(`the encoder wrote an undeclared field, ${number}`);
      const index = counts.get(number) ?? 0;
      counts.set(number, index + 1);

      const { type } = slot;
      const row: Row = {
        depth,
        key: toHex(key),
        length: length ? toHex(length) : "",
        payload: "",
        number,
        name: slot.isRepeated ? `${slot.name}[${index}]` : slot.name,
        type: typeName(type),
        value: sizeOf(payload),
      };
      if (type.kind === "message" || type.kind === "map") {
        yield row;
        yield* rowsOf(layoutOf(type), payload, depth + 1);
      } else if (length && wireTypeOf(type) !== LENGTH_DELIMITED) {
        yield { ...row, name: slot.name, type: `packed ${row.type}` };
        yield* packedRows(type, payload, depth + 1);
      } else {
        yield { ...row, ...leaf(type, payload) };
      }
    }
  }

  const rows: Row[] = [];
  for (const row of rowsOf(layoutOf(root), bytes, 0)) {
    if (rows.length === MAX_ROWS) return { rows, isCut: true };
    rows.push({ ...row, name: clip(row.name), type: clip(row.type), value: clip(row.value) });
  }
  return { rows, isCut: false };
}

function* packedRows(type: Scalar | Enum, list: Uint8Array, depth: number): Generator<Row> {
  const element = { depth, key: "", length: "", number: undefined, type: typeName(type) };
  for (let reader = new WireReader(list), index = 0; !reader.isDone; index++) {
    yield { ...element, name: `[${index}]`, ...leaf(type, reader.takeNumber(wireTypeOf(type))) };
  }
}

function leaf(type: Scalar | Enum, bytes: Uint8Array): Pick<Row, "payload" | "value"> {
  const rest = bytes.length > MAX_ROW_BYTES ? " …" : "";
  return { payload: toHex(bytes.subarray(0, MAX_ROW_BYTES)) + rest, value: spell(type, bytes) };
}

function spell(type: Scalar | Enum, bytes: Uint8Array): string {
  if (type.kind === "enum") {
    const number = Number(numberOf("int32", bytes));
    const value = type.values.find((each) => each.number === number);
    return value ? `${value.name} (${number})` : `${number}`;
  }
  if (type.name === "bytes") return sizeOf(bytes);
  if (type.name === "string")
    return JSON.stringify(new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes));
  const number = numberOf(type.name, bytes);
  return Object.is(number, -0) ? "-0" : `${number}`;
}

function nameOf({ extension, branch, name }: Field): string {
  return extension ? `[${extension.fullName}]` : (branch?.name ?? name);
}

function typeName(type: FieldType): string {
  if (type.kind === "map") return `map<${typeName(type.key.type)}, ${typeName(type.value.type)}>`;
  if (type.kind === "enum" && type.isTags && type.parent) return `tag of ${typeName(type.parent)}`;
  if (type.kind === "message" && type.isAnonymous && type.origin && type.arguments)
    return `${type.origin.name}<${type.arguments.map((each) => clip(typeName(each.type))).join(", ")}>`;
  return type.name;
}

function wireTypeOf(type: Scalar | Enum): number {
  return type.kind === "enum" ? VARINT : type.wireType;
}

function sizeOf({ length }: Uint8Array): string {
  return length === 1 ? "1 byte" : `${length} bytes`;
}

function clip(label: string): string {
  return label.length > MAX_LABEL_LENGTH ? `${label.slice(0, MAX_LABEL_LENGTH)}…` : label;
}
