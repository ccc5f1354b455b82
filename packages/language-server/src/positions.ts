import type { Source, Span } from "@adtproto/compiler/internal";
import type { Position, Range } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";

/** Converts a source's offsets for the client. Both count UTF-16 units. */
export class Positions {
  readonly #source: Source;
  /** Some clients send a byte-order mark and count it. A source never has one. */
  readonly #byteOrderMarkLength: number;

  constructor(source: Source, document: TextDocument | undefined) {
    this.#source = source;
    this.#byteOrderMarkLength = document?.getText().startsWith("\ufeff") ? 1 : 0;
  }

  at(offset: number): Position {
    const { line, column } = this.#source.positionAt(offset);
    return { line: line - 1, character: column - 1 + (line === 1 ? this.#byteOrderMarkLength : 0) };
  }

  rangeOf({ start, end }: Span = { start: 0, end: 0 }): Range {
    return { start: this.at(start), end: this.at(end) };
  }

  offsetIn(document: TextDocument, position: Position): number {
    return Math.max(0, document.offsetAt(position) - this.#byteOrderMarkLength);
  }
}
