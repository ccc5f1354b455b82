import {
  type DescEnum,
  type DescExtension,
  type DescField,
  type DescMessage,
  ScalarType,
} from "@bufbuild/protobuf";
import { FIXED32, FIXED64, LENGTH_DELIMITED, START_GROUP, VARINT } from "../wire.ts";

/** What a field number stands for on the wire. */
export interface Slot {
  readonly wireType: number;
  readonly isPackable?: boolean;
  readonly message?: DescMessage | undefined;
  readonly closedEnum?: DescEnum | undefined;
  /** The key and the value of a map. */
  readonly entry?: Slots;
}

export type Slots = ReadonlyMap<number, Slot>;

const slots = /* @__PURE__ */ new WeakMap<DescMessage, Slots>();

export function slotsOf(message: DescMessage): Slots {
  let known = slots.get(message);
  if (known === undefined) {
    known = new Map(message.fields.map((field) => [field.number, slotOf(field)]));
    slots.set(message, known);
  }
  return known;
}

export function slotOf(field: DescField | DescExtension): Slot {
  const { message, scalar } = field;
  const closedEnum = field.enum?.open === false ? field.enum : undefined;
  const isGroup = "delimitedEncoding" in field && field.delimitedEncoding;
  const wireType = isGroup ? START_GROUP : message ? LENGTH_DELIMITED : wireTypeOf(scalar);
  if (field.fieldKind === "map") {
    const entry = new Map<number, Slot>([
      [1, { wireType: wireTypeOf(field.mapKey) }],
      [2, { wireType, message, closedEnum }],
    ]);
    return { wireType: LENGTH_DELIMITED, entry };
  }
  const isPackable = field.fieldKind === "list" && !message && wireType !== LENGTH_DELIMITED;
  return { wireType, isPackable, message, closedEnum };
}

/** An enum has no scalar type. */
function wireTypeOf(scalar: ScalarType | undefined): number {
  switch (scalar) {
    case ScalarType.STRING:
    case ScalarType.BYTES:
      return LENGTH_DELIMITED;
    case ScalarType.DOUBLE:
    case ScalarType.FIXED64:
    case ScalarType.SFIXED64:
      return FIXED64;
    case ScalarType.FLOAT:
    case ScalarType.FIXED32:
    case ScalarType.SFIXED32:
      return FIXED32;
    default:
      return VARINT;
  }
}
