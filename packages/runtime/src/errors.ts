/** A later release may add codes, for new kinds of fault. */
export type ErrorCode =
  /** A required field, a payload, a list or a map is absent. */
  | "missing-field"
  /** A value has the wrong type or range, or is no value of its enum or branch of its `data`. */
  | "invalid-value"
  /** The value breaks a rule of its schema. */
  | "rule-failed"
  /** The input has a key that the type lacks. */
  | "unknown-key"
  /** The input ends in the middle of a field or a frame. */
  | "truncated"
  /** The input is not protobuf, JSON or text format at all. */
  | "malformed"
  /** It nests deeper than `maxDepth`, or is cyclic. */
  | "too-deep"
  /** It exceeds `maxFrameSize`, or what protobuf can hold. */
  | "too-large"
  /** A converter of the `types` option threw the error's `cause`, or returned nothing. */
  | "converter-failed"
  /** A getter, a proxy or the engine threw the error's `cause`. */
  | "unreadable"
  /** An argument is not what the function takes: no bytes, no text, no handle of a type. */
  | "invalid-argument";

// A process may hold several copies of these classes: the ES module's and the CommonJS one's, or
// those of two installs. Each error is marked with its kind, by which every copy knows it. The mark
// is no symbol, since esbuild cannot drop an unused class that has a computed key.

class PathError extends Error {
  /** Where the fault lies, such as `Expr.args[2].name`. */
  declare readonly path: string;
  /** The kind of fault. Unlike the message, it stays the same from release to release. */
  declare readonly code: ErrorCode;

  constructor(
    path: string,
    reason: string,
    options?: { cause?: unknown; code?: ErrorCode | undefined },
  ) {
    super(`${path}: ${reason}`, options);
    this.path = path;
    this.code = options?.code ?? "invalid-value";
  }

  /** @internal */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: it is the class on the right of `instanceof`.
    const { prototype } = this;
    // A user's subclass has no mark of its own.
    return Object.hasOwn(prototype, "$adtprotoError")
      ? Object(value).$adtprotoError === Object(prototype).$adtprotoError
      : {}.isPrototypeOf.call(prototype, value as object);
  }
}

/** The bytes are not a well-formed message of the type. */
export class DecodeError extends PathError {
  override readonly name = "DecodeError";

  /** @internal */
  get $adtprotoError(): string {
    return "decode";
  }
}

/** The value does not belong to the type. */
export class EncodeError extends PathError {
  override readonly name = "EncodeError";

  /** @internal */
  get $adtprotoError(): string {
    return "encode";
  }
}
