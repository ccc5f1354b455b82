import { groupBy } from "../../model/group-by.ts";
import type { Aggregate, Field, Option } from "../../model/model.ts";
import { type HasOptions, isAggregate, optionOf } from "../../model/options.ts";
import { isMap, wireTypeOf } from "../../model/queries.ts";
import { WireType } from "../../model/scalars.ts";
import { type Binary, bytesField, integerField, numeric, tag, toBinary, varint } from "./wire.ts";

/**
 * Encodes an options message. Undefined if no option is set, apart from those with source
 * retention.
 */
export function encodeOptions({ options }: HasOptions): Binary | undefined {
  return (options.length > 0 && encodeFields(options, true)) || undefined;
}

/**
 * Writes fields in number order, as protoc does. With `strips`, it leaves out those with source
 * retention.
 */
function encodeFields(options: readonly Option[], strips: boolean): Binary {
  const fields = [...groupBy(options, ({ field }) => field)];
  return fields
    .filter(([field]) => !strips || optionOf(field, "retention") !== "RETENTION_SOURCE")
    .sort(([first], [second]) => first.number - second.number)
    .map(([field, items]) =>
      encodeField(
        field,
        items.map(({ value }) => value),
        strips,
      ),
    )
    .join("");
}

function encodeField(field: Field, values: Option["value"][], strips: boolean): Binary {
  const { number, type } = field;
  if (field.isPacked)
    return bytesField(number, values.map((value) => encodeScalar(field, value)).join(""));
  return values
    .map((value) => {
      if (isAggregate(value)) return encodeMessage(field, value, strips);
      const bytes = encodeScalar(field, value);
      if (field.label === "implicit" && isZero(field, bytes)) return "";
      const wireType = wireTypeOf(type);
      return wireType === WireType.lengthDelimited
        ? bytesField(number, bytes)
        : tag(number, wireType) + bytes;
    })
    .join("");
}

function encodeMessage(field: Field, message: Aggregate, strips: boolean): Binary {
  const { number } = field;
  // To protoc the content of an `Any` is opaque bytes, so no field is stripped from it.
  const isAny = field.type.kind === "scalar";
  const bytes = isMap(field)
    ? encodeEntry(message, strips)
    : encodeFields(message.options, strips && !isAny);
  const group = (of: number, content: Binary): Binary =>
    tag(of, WireType.startGroup) + content + tag(of, WireType.endGroup);
  if (field.extension?.extendee.isMessageSet)
    return group(1, integerField(2, number) + bytesField(3, bytes));
  if (isAny && bytes === "") return "";
  return field.isDelimited ? group(number, bytes) : bytesField(number, bytes);
}

/** A map's entry always has both its key and its value. */
function encodeEntry({ type, options }: Aggregate, strips: boolean): Binary {
  const parts = type.fields.map((field) => {
    const given = options.find((option) => option.field === field);
    return encodeField(field, [given?.value ?? zeroOf(field)], strips);
  });
  return parts.join("");
}

function zeroOf({ type }: Field): Option["value"] {
  if (type.kind === "message") return { type, options: [] };
  return wireTypeOf(type) === WireType.lengthDelimited ? "" : 0;
}

function encodeScalar({ type }: Field, value: Option["value"]): Binary {
  if (typeof value === "string" || value instanceof Uint8Array) return toBinary(value);
  if (typeof value === "object") return varint("number" in value ? value.number : 0);
  return type.kind === "scalar" ? numeric(type, value) : varint(Number(value));
}

function isZero({ type }: Field, bytes: Binary): boolean {
  if (wireTypeOf(type) === WireType.lengthDelimited) return bytes === "";
  return bytes === "\0".repeat(bytes.length);
}
