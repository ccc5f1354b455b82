// The .adt is the text of the .proto with edits, so whatever needs no change stays as it was written.

import type { Source, Span } from "../source.ts";
import type { Comment } from "../syntax/tree.ts";

/** New text, or a span of the original with the edits that lie inside it. */
export type Part = string | Span;

interface Edit extends Span {
  readonly parts: readonly Part[];
}

export interface Rendering {
  readonly text: string;
  /** The place in the original that a span of `text` comes from. */
  originOf(span: Span): Span;
}

export class Draft {
  readonly #text: string;
  readonly #comments: readonly Comment[];
  readonly #edits: Edit[] = [];
  readonly #removed = new Set<number>();

  constructor(source: Source, comments: readonly Comment[]) {
    this.#text = source.text;
    this.#comments = comments;
  }

  /**
   * Replaces a span by the parts. Comments in the span that no part includes are kept, on their own
   * lines before it.
   */
  replace({ start, end }: Span, ...parts: (Part | readonly Part[])[]): void {
    const flat = parts.flat();
    const rest = this.commentsLeftOut({ start, end }, flat);
    this.#edits.push({ start, end, parts: [...rest.flatMap((each) => [each, "\n"]), ...flat] });
  }

  /** The comments in `span` that none of the parts has. */
  commentsLeftOut(span: Span, parts: readonly Part[]): Comment[] {
    const spans = parts.filter((part) => typeof part !== "string");
    const kept = spans.flatMap((each) => within(this.#comments, each)).map(({ start }) => start);
    const starts = new Set(kept);
    return within(this.#comments, span).filter(
      ({ start }) => !starts.has(start) && !this.#removed.has(start),
    );
  }

  replaceComment({ start, end }: Comment, text: string): void {
    this.#edits.push({ start, end, parts: [text] });
  }

  /** Call it before replacing a span that has the comment. */
  removeComment(comment: Comment): void {
    this.#removed.add(comment.start);
    this.replaceComment(comment, "");
  }

  render(): Rendering {
    const edits = this.#edits.toSorted(
      (first, second) => first.start - second.start || second.end - first.end,
    );
    const lineEnd = /\r\n?|\n/.exec(this.#text)?.[0] ?? "\n";
    /** The runs of `text` that are copies, each with its start in the original. */
    const copies: (Span & { readonly origin: number })[] = [];
    let text = "";
    const copy = (start: number, end: number): void => {
      if (end > start)
        copies.push({ start: text.length, end: text.length + end - start, origin: start });
      text += this.#text.slice(start, end);
    };
    // A line comment in a .proto includes the CR of a CRLF. Leave the CR out, so that the pair is
    // not split.
    const endOf = ({ end }: Span): number =>
      this.#text.startsWith("\r\n", end - 1) ? end - 1 : end;
    const add = (span: Span, outer: Edit | undefined): void => {
      let from = span.start;
      for (const edit of within(edits, span)) {
        if (edit === outer || edit.start < from) continue;
        copy(from, edit.start);
        for (const part of edit.parts) {
          if (typeof part === "string") text += part.replaceAll("\n", lineEnd);
          else add(part, edit);
        }
        from = endOf(edit);
      }
      copy(from, endOf(span));
    };
    add({ start: 0, end: this.#text.length }, undefined);

    const originOf = ({ start, end }: Span): Span => {
      // New text has no origin, so what is copied next stands in for it.
      const run = copies.find((each) => each.end > start);
      if (run === undefined) return { start: this.#text.length, end: this.#text.length };
      const move = (offset: number): number =>
        run.origin + Math.min(Math.max(offset, run.start), run.end) - run.start;
      return { start: move(start), end: move(end) };
    };
    return { text, originOf };
  }
}

/** The items that lie wholly inside the span. They must be sorted by their starts. */
export function within<Item extends Span>(items: readonly Item[], { start, end }: Span): Item[] {
  let low = 0;
  for (let high = items.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if ((items[middle] as Item).start < start) low = middle + 1;
    else high = middle;
  }
  const found: Item[] = [];
  for (let item = items[low]; item !== undefined && item.start < end; item = items[++low])
    if (item.end <= end) found.push(item);
  return found;
}
