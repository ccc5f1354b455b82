// What a generated module exports for `@adtproto/runtime/reflect`. They are plain data, so that
// they leave a bundle that does not import them, and this package needs no dependency.

import type { Codec } from "./types.ts";

/** One schema file. */
export interface FileHandle {
  /** Its `FileDescriptorProto`, in base64. */
  readonly descriptor: string;
  /** The files that the descriptor depends on. */
  readonly imports: readonly FileHandle[];
}

/** What a file describes. */
export interface Described {
  /** The full protobuf name. */
  readonly typeName: string;
  readonly file: FileHandle;
}

/** `SSchema`, for a service named `S`. */
export interface ServiceSchema extends Described {
  readonly kind: "service";
}

/** `TSchema`, for a message or `data` named `T`. */
export interface Schema<Value> extends Described, Pick<Codec<Value>, "encode" | "decode"> {}

/**
 * A field that an `extend` adds to `Extendee`, whose values hold it among their unknown fields.
 * Its codec is that of a message with this field alone, named `value`.
 */
export interface Extension<Extendee, Value> extends Schema<{ value: Value }> {
  readonly extendee: Schema<Extendee>;
  readonly number: number;
  /** The property in which the extendee keeps its unknown fields. */
  readonly unknownKey: "$unknown" | "$unknownBody";
  /** On the wire, the field is an item of a MessageSet. The codec here has it as field 3. */
  readonly isItem: boolean;
}
