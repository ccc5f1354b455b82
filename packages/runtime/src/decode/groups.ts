import type { Reader, Span } from "./reader.ts";
import { skipField } from "./unknown.ts";
import { readTag } from "./varints.ts";

/**
 * As `readSpan`, for a message that the start tag `tag` has opened. Finding its end also finds the
 * ends of the groups within it. Those are remembered, or deep nesting would take quadratic time.
 */
export function readGroup(reader: Reader, earlier: Span | undefined, tag: number): Span {
  const start = reader.position;
  reader.groupEnds ??= new Map();
  let end = reader.groupEnds.get(start);
  if (end === undefined) {
    skipField(reader, tag);
    end = reader.groupEnds.get(start) as number;
  } else {
    reader.position = end;
    readTag(reader);
  }
  reader.groupEnds.delete(start);
  if (typeof earlier !== "object") return { parts: [start, end], next: 0 };
  earlier.parts.push(start, end);
  return earlier;
}
