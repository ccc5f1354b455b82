import type { Names } from "../enum-tables.ts";
import { TYPE_FIELD } from "../wire.ts";
import { missing } from "./messages.ts";
import { createReader, illFormed } from "./reader.ts";
import type { Unknown } from "./unknown.ts";
import { readTag } from "./varints.ts";

/**
 * Called on meeting the tag or the payload of the branch `tag`. Rejects the message if another
 * branch has been seen, and returns the new `seenBranch`.
 */
export function checkSameBranch(names: Names, seenBranch: number | undefined, tag: number): number {
  if (seenBranch !== undefined && seenBranch !== tag) {
    illFormed(`mixes the branches ${names[seenBranch]} and ${names[tag]}`);
  }
  return tag;
}

/**
 * The final `checkSameBranch` of an `open data`. Its tag may be unknown, and then no known payload
 * may have been seen.
 */
export function checkOpenBranch(
  names: Names,
  seenBranch: number | undefined,
  tag: number | undefined,
): number {
  if (tag === undefined) missing("type");
  if (names[tag] === undefined && seenBranch !== undefined) {
    illFormed(`has the unknown tag ${tag}, and the payload of ${names[seenBranch]}`);
  }
  return checkSameBranch(names, seenBranch, tag);
}

/**
 * Removes the tags of an `open data` from its unknown fields. Unknown fields are written last, so
 * an earlier tag among them would override the real one.
 */
export function dropTags([, ...ranges]: Unknown): Unknown | undefined {
  const kept: Unknown = [0];
  for (let at = 0; at < ranges.length; at += 3) {
    const [end, start, bytes] = ranges.slice(at, at + 3) as [number, number, Uint8Array];
    if (readTag(createReader(bytes.subarray(start, end), 0)) === TYPE_FIELD) continue;
    kept[0] += end - start;
    kept.push(end, start, bytes);
  }
  return kept[0] > 0 ? kept : undefined;
}

export function missingPayload(branch: string): never {
  illFormed(`the payload of ${branch} is missing`, undefined, undefined, "missing-field");
}

/** A branch's body as a message of its own. */
export function untag({ type: _type, ...body }: Record<string, unknown>): object {
  return body;
}
