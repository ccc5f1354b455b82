import { checksOf } from "../codec.ts";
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
  const create = (partial?: Partial<Value>): Value => {
    const value = { ...partial } as Value;
    fill?.(value);
    return value;
  };
  return { typeName, encode, decode, create, ...checksOf<Value>(name, write) };
}
