// In an `open data`, the unknown fields hold a tag exactly if the branch is unknown.

import { createReader } from "../decode/reader.ts";
import { skipField } from "../decode/unknown.ts";
import { readInt32, readTag } from "../decode/varints.ts";
import type { Names } from "../enum-tables.ts";
import { isBytes } from "../values.ts";
import { TYPE_FIELD } from "../wire.ts";
import { fault, mismatch, type Writer } from "./writer.ts";

/**
 * Checks that the unknown fields hold a tag that is not in `names`, and none of the known
 * `payloads`.
 */
export function checkUnknownBranch(
  writer: Writer,
  unknown: unknown,
  names: Names,
  payloads: number[],
): void {
  if (unknown === undefined) mismatch(writer, "a Uint8Array", unknown, "$unknown");
  const found = scanUnknownFields(writer, unknown);
  if (found === undefined) return;
  const isKnown =
    found.branches.some((tag) => names[tag]) || payloads.some((tag) => found.tags.has(tag));
  if (found.branches.length === 0 || isKnown)
    fault(writer, "these are not the fields of an unknown branch", "$unknown");
}

/**
 * Checks that a known branch has no tag among its unknown fields. They are written last, so that
 * tag would override the real one.
 */
export function checkKnownBranch(writer: Writer, unknown: unknown): void {
  if (scanUnknownFields(writer, unknown)?.tags.has(TYPE_FIELD))
    fault(writer, "these are the fields of another branch; leave them out", "$unknown");
}

/**
 * The wire tags and branch tags in the unknown fields. Undefined if they are malformed, which
 * `writeUnknown` has already reported.
 */
function scanUnknownFields(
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
