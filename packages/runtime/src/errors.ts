// A process may hold several copies of these classes: the ES module's and the CommonJS one's, or
// those of two installs. Each error is marked with its kind, by which every copy knows it. The mark
// is no symbol, since esbuild cannot drop an unused class that has a computed key.

class PathError extends Error {
  /** Where the fault lies, such as `Expr.args[2].name`. */
  declare readonly path: string;

  constructor(path: string, reason: string, options?: { cause?: unknown }) {
    super(`${path}: ${reason}`, options);
    this.path = path;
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
