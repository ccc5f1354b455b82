import { decode } from "../decode/decode.ts";
import type { Read } from "../decode/reader.ts";
import { encode, type Write } from "../encode/encode.ts";
import { method as define, type Method, type MethodOptions, type MethodSide } from "../service.ts";

/** The request or the reply of a method. */
export interface Side {
  readonly name: string;
  readonly read: Read<unknown>;
  readonly write: Write;
  readonly isStream?: boolean;
}

export function method(
  path: string,
  request: Side,
  response: Side,
  options?: MethodOptions,
): Method<unknown, unknown, boolean, boolean> {
  return define(path, adapt(request), adapt(response), options);
}

function adapt({ name, read, write, isStream }: Side): MethodSide {
  return {
    encode: (value) => encode(name, write, value),
    decode: (bytes) => decode(name, read, bytes),
    isStream,
  };
}
