import { guardRead, refuseArgument } from "../arguments.ts";
import { DecodeError, type ErrorCode } from "../errors.ts";
import { asBytes } from "../values.ts";

const MAX_PREFIX_BYTES = 10;

/** Cuts chunks into frames. It keeps no view of a chunk that it has finished. */
export class Framer {
  readonly #typeName: string;
  readonly #maxSize: number;
  /** Counted from 1, for errors. */
  #frameNumber = 1;
  #prefixBytes = 0;
  #hasPrefix = false;
  #size = 0;
  /** The start of a frame that spans chunks. */
  #pending = new Uint8Array(0);
  #received = 0;

  constructor(typeName: string, maxSize: number) {
    this.#typeName = typeName;
    this.#maxSize = maxSize;
  }

  /** The frames that end in this chunk. Each may be a view of it. */
  *split(input: unknown): Generator<Uint8Array> {
    const chunk =
      guardRead(DecodeError, this.#typeName, () => asBytes(input)) ??
      refuseArgument(
        DecodeError,
        this.#typeName,
        "a chunk that is an ArrayBuffer or a Uint8Array",
        input,
      );
    for (let position = 0; position < chunk.length; ) {
      while (!this.#hasPrefix) {
        if (position === chunk.length) return;
        this.#readPrefix(chunk[position++]);
      }
      const piece = chunk.subarray(position, position + this.#size - this.#received);
      position += piece.length;
      const frame = piece.length === this.#size ? piece : this.#collect(piece);
      if (frame === undefined) return;
      this.#beginNextFrame();
      yield frame;
    }
  }

  finish(): void {
    if (this.#hasPrefix)
      this.#fail("truncated", `the stream ends after ${this.#received} of its ${this.#size} bytes`);
    if (this.#prefixBytes > 0)
      this.#fail("truncated", "the stream ends in the middle of its length");
  }

  #readPrefix(byte: number): void {
    this.#size += (byte & 0x7f) * 128 ** this.#prefixBytes++;
    this.#hasPrefix = byte < 0x80;
    if (!this.#hasPrefix) {
      if (this.#prefixBytes === MAX_PREFIX_BYTES)
        this.#fail("malformed", "its length is longer than ten bytes");
    } else if (this.#size > this.#maxSize) {
      this.#fail("too-large", `its ${this.#size} bytes exceed maxFrameSize (${this.#maxSize})`);
    }
  }

  /** Returns the frame once it is whole. */
  #collect(piece: Uint8Array): Uint8Array | undefined {
    const received = this.#received + piece.length;
    if (received > this.#pending.length) {
      // Grow with the bytes received, so that a peer cannot take memory by announcing a large
      // frame.
      const larger = new Uint8Array(Math.min(2 * received, this.#size));
      larger.set(this.#pending);
      this.#pending = larger;
    }
    this.#pending.set(piece, this.#received);
    this.#received = received;
    return received === this.#size ? this.#pending : undefined;
  }

  #beginNextFrame(): void {
    if (this.#received > 0) this.#pending = new Uint8Array(0);
    this.#frameNumber++;
    this.#prefixBytes = 0;
    this.#hasPrefix = false;
    this.#size = 0;
    this.#received = 0;
  }

  #fail(code: ErrorCode, reason: string): never {
    throw new DecodeError(this.#typeName, `frame ${this.#frameNumber}: ${reason}`, { code });
  }
}
