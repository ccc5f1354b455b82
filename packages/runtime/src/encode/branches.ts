import { createReader } from "../decode/reader.ts";
import { skipField } from "../decode/unknown.ts";
import { readInt32, readTag } from "../decode/varints.ts";
import type { Names } from "../tables.ts";
import { isBytes } from "../values.ts";
import { fault, mismatch, type Writer } from "./writer.ts";

/** The wire tag of `type`: field 1, a varint. */
const TYPE_FIELD = 8;

/**
 * Sees that the unknown fields of an `open data` make it an unknown branch: they hold a tag that
 * `names` lacks, and none of the wire tags of the known `payloads`.
 */
export function checkUnknownBranch(
  writer: Writer,
  unknown: unknown,
  names: Names,
  payloads: number[],
): void {
  if (unknown === undefined) mismatch(writer, "a Uint8Array", unknown, "$unknown");
  // Whatever else is wrong with them was found when they were written.
  if (!isBytes(unknown)) return;
  const reader = createReader(unknown, writer.maxDepth);
  let [hasTag, isKnown] = [false, false];
  try {
    while (reader.position < reader.end) {
      const tag = readTag(reader);
      hasTag ||= tag === TYPE_FIELD;
      isKnown ||= payloads.includes(tag);
      if (tag !== TYPE_FIELD) skipField(reader, tag);
      else if (names[readInt32(reader)] !== undefined) isKnown = true;
    }
  } catch {
    return;
  }
  if (!hasTag || isKnown)
    fault(writer, "these are not the fields of an unknown branch", "$unknown");
}
