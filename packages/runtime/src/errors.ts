class PathError extends Error {
  /** Where the fault lies, such as `Expr.args[2].name`. */
  declare readonly path: string;

  constructor(path: string, reason: string, options?: { cause?: unknown }) {
    super(`${path}: ${reason}`, options);
    this.path = path;
  }
}

/** The bytes are not a well-formed message of the type. */
export class DecodeError extends PathError {
  override readonly name = "DecodeError";
}

/** The value does not belong to the type. */
export class EncodeError extends PathError {
  override readonly name = "EncodeError";
}
