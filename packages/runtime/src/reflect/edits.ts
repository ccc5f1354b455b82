import { concatenate } from "../raw-fields.ts";

interface Edit {
  readonly start: number;
  readonly end: number;
  bytes: Uint8Array;
}

const NOTHING = /* @__PURE__ */ new Uint8Array(0);

/** Changes to some bytes, in order. They are made at the end, so nesting costs no copies. */
export class Edits {
  /** How many bytes longer the result is so far. */
  growth = 0;
  readonly #edits: Edit[] = [];

  get count(): number {
    return this.#edits.length;
  }

  /** With no bytes, it removes the range. */
  add(start: number, end: number, bytes: Uint8Array = NOTHING): void {
    this.#edits.push({ start, end, bytes });
    this.growth += bytes.length - (end - start);
  }

  /** Gives an earlier removal something to put in its place. */
  fill(index: number, bytes: Uint8Array): void {
    this.#edits[index].bytes = bytes;
    this.growth += bytes.length;
  }

  /** Takes back all but the first `count`. */
  truncate(count: number): void {
    while (this.#edits.length > count) {
      const { start, end, bytes } = this.#edits.pop() as Edit;
      this.growth -= bytes.length - (end - start);
    }
  }

  applyTo(original: Uint8Array): Uint8Array {
    if (this.count === 0) return original;
    const parts: Uint8Array[] = [];
    let position = 0;
    for (const { start, end, bytes } of this.#edits) {
      parts.push(original.subarray(position, start), bytes);
      position = end;
    }
    parts.push(original.subarray(position));
    return concatenate(parts);
  }
}
