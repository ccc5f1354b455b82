import { START_GROUP } from "../wire.ts";
import { addPart } from "./messages.ts";
import type { MessageLocation, Reader } from "./reader.ts";
import { skipField, skipGroup } from "./unknown.ts";
import { readTag } from "./varints.ts";

/**
 * As `locateMessage`, for a message that the start tag `tag` has opened. Finding its end also finds
 * the ends of the groups within it. Those are remembered, or deep nesting would take quadratic
 * time.
 */
export function readGroup(
  reader: Reader,
  earlier: MessageLocation | undefined,
  tag: number,
): MessageLocation {
  const start = reader.position;
  reader.groupEnds ??= new Map();
  const end = reader.groupEnds.get(start);
  if (end === undefined) {
    skipAndRemember(reader, tag);
  } else {
    reader.position = end;
    readTag(reader);
  }
  return addPart(earlier ?? { offsets: [], next: 0, seek }, start);
}

function skipAndRemember(reader: Reader, tag: number, depth = reader.depth): void {
  if ((tag & 7) !== START_GROUP || tag < 8) skipField(reader, tag, depth);
  else reader.groupEnds?.set(reader.position, skipGroup(reader, tag, depth, skipAndRemember));
}

function seek(reader: Reader, start: number): void {
  reader.position = start;
  reader.end = reader.groupEnds?.get(start) as number;
  reader.groupEnds?.delete(start);
}
