// In an `open data`, the unknown fields hold a tag exactly if the branch is unknown.

import { createReader } from "../decode/reader.ts";
import { skipField } from "../decode/unknown.ts";
import { readInt32, readTag } from "../decode/varints.ts";
import type { Names } from "../enum-tables.ts";
import { isBytes } from "../values.ts";
import { TYPE_FIELD } from "../wire.ts";
import { fault, mismatch, type Writer } from "./writer.ts";

/** They must hold a tag that `names` lacks, and none of the wire tags of the known `payloads`. */
export function checkUnknownBranch(
  writer: Writer,
  unknown: unknown,
  names: Names,
  payloads: number[],
): void {
  if (unknown === undefined) mismatch(writer, "a Uint8Array", unknown, "$unknown");
  const found = survey(writer, unknown);
  if (found === undefined) return;
  const isKnown =
    found.branches.some((tag) => names[tag]) || payloads.some((tag) => found.tags.has(tag));
  if (found.branches.length === 0 || isKnown)
    fault(writer, "these are not the fields of an unknown branch", "$unknown");
}

/** They are written last, so to a newer reader a tag among them would be the one that counts. */
export function checkKnownBranch(writer: Writer, unknown: unknown): void {
  if (survey(writer, unknown)?.tags.has(TYPE_FIELD))
    fault(writer, "these are the fields of another branch; leave them out", "$unknown");
}

/** Undefined unless they are whole fields, which was checked when they were written. */
function survey(
  writer: Writer,
  unknown: unknown,
): { tags: Set<number>; branches: number[] } | undefined {
  if (!isBytes(unknown)) return undefined;
  const reader = createReader(unknown, writer.maxDepth);
  const found = { tags: new Set<number>(), branches: [] as number[] };
  try {
    while (reader.position < reader.end) {
      const tag = readTag(reader);
      found.tags.add(tag);
      if (tag === TYPE_FIELD) found.branches.push(readInt32(reader));
      else skipField(reader, tag);
    }
    return found;
  } catch {
    return undefined;
  }
}
