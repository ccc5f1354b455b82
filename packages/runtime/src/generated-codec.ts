import type { ReadonlyValue } from "./readonly-value.ts";
import type {
  ByteSource,
  Bytes,
  Codec,
  DecodeOptions,
  EncodeOptions,
  FromOptions,
} from "./types.ts";

interface Members<Value, Initial, Input> extends Codec<Value, Initial> {
  /** @throws EncodeError if the value has a wrong type, range or branch. */
  readonly encode: (value: ReadonlyValue<Value>, options?: EncodeOptions) => Bytes;
  /** @throws DecodeError unless the bytes are a well-formed message. */
  readonly decode: (bytes: ByteSource, options?: DecodeOptions) => Value;
  /**
   * Builds a well-formed value from loose input, at every depth. It fills in lists, maps, zero
   * values and the defaults of required fields, and never sets an optional field.
   * @throws EncodeError if that gives no well-formed value, or for a key that the type lacks.
   */
  readonly from: (input: Input, options?: FromOptions) => Value;
  /**
   * Returns a well-formed value as it is.
   * @throws EncodeError for any other.
   */
  readonly parse: (value: unknown) => Value;
  /** The defaults that the schema declares, by property. */
  readonly defaults: object;
}

// The members come through a mapped type, since a hover on a direct one spells out all the
// type arguments.
/** What a generated module exports for each message and `data`. It extends `Codec`. */
export interface GeneratedCodec<Value, Initial = Value, Input = Value>
  extends Readonly<Members<Value, Initial, Input>> {}
