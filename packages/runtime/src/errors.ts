/** The bytes are not a well-formed message of the type. */
export class DecodeError extends Error {
  override readonly name = "DecodeError";
  /** Where the fault lies, such as `Expr.args[2].name`. */
  readonly path: string;

  constructor(path: string, reason: string, options?: { cause?: unknown }) {
    super(`${path}: ${reason}`, options);
    this.path = path;
  }
}

/** The value does not belong to the type. */
export class EncodeError extends Error {
  override readonly name = "EncodeError";
  /** Where the fault lies, such as `Expr.args[2].name`. */
  readonly path: string;

  constructor(path: string, reason: string, options?: { cause?: unknown }) {
    super(`${path}: ${reason}`, options);
    this.path = path;
  }
}
