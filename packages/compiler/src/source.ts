/** Offsets into a source's text, in UTF-16 units. `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** `line` and `column` both count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export const BUILT_IN_SCHEME = "built-in:";

export class Source {
  /** The host's one identifier for this file, however an import spells it. Never in any output. */
  readonly id: string;
  /** The relative path, with `/`, by which generated files know this one. */
  readonly name: string;
  readonly text: string;
  /** Whether the file is a .proto rather than an .adt. */
  readonly isProto: boolean;
  #lineStarts: number[] | undefined;

  constructor(id: string, name: string, text: string) {
    this.id = id;
    this.name = name;
    this.isProto = /\.proto$/i.test(name);
    // Editors hide a byte-order mark, and their columns do not count it.
    this.text = text.startsWith("\ufeff") ? text.slice(1) : text;
  }

  /** Whether it is one of the google/protobuf files embedded in the compiler. */
  get isBuiltIn(): boolean {
    return this.id.startsWith(BUILT_IN_SCHEME);
  }

  positionAt(offset: number): Position {
    const starts = this.#starts();
    let low = 0;
    for (let high = starts.length; high - low > 1; ) {
      const middle = (low + high) >>> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
  }

  /** The text of a line, without its line break. Undefined if there is no such line. */
  lineText(line: number): string | undefined {
    const starts = this.#starts();
    if (line < 1 || line > starts.length) return undefined;
    return this.text.slice(starts[line - 1], starts[line]).replace(/\r?\n$|\r$/, "");
  }

  #starts(): number[] {
    if (this.#lineStarts === undefined) {
      this.#lineStarts = [0];
      for (const match of this.text.matchAll(/\r\n?|\n/g)) {
        this.#lineStarts.push(match.index + match[0].length);
      }
    }
    return this.#lineStarts;
  }
}

export const MAX_SOURCE_BYTES: number = 16 * 2 ** 20;

export function isTooLarge(text: string): boolean {
  // No UTF-16 unit takes more than three bytes, so most texts need no counting.
  if (text.length * 3 <= MAX_SOURCE_BYTES) return false;
  return text.length > MAX_SOURCE_BYTES || new TextEncoder().encode(text).length > MAX_SOURCE_BYTES;
}
