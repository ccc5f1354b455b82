import { tableCodec } from "../codec.ts";
import type { Write } from "../encode/encode.ts";
import type { Codec } from "../types.ts";

export function codec<Value extends object>(
  name: string,
  typeName: string,
  encode: Codec<Value>["encode"],
  decode: Codec<Value>["decode"],
  write: Write,
  fill?: (copy: Value) => void,
): Codec<Value, Partial<Value>> {
  return tableCodec(name, typeName, encode, decode, { write }, fill);
}
