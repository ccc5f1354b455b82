import type { Names } from "../enum-tables.ts";
import { TYPE_FIELD } from "../wire.ts";
import { missing } from "./messages.ts";
import { createReader, illFormed } from "./reader.ts";
import type { Unknown } from "./unknown.ts";
import { readTag } from "./varints.ts";

/** Notes that the tag or the payload of the branch `tag` is present. No other branch's may be. */
export function claim(names: Names, owner: number | undefined, tag: number): number {
  if (owner !== undefined && owner !== tag) {
    illFormed(`mixes the branches ${names[owner]} and ${names[tag]}`);
  }
  return tag;
}

/** As the last `claim`, for an `open data`. Its tag may be unknown, and then owns no known payload. */
export function claimOpen(
  names: Names,
  owner: number | undefined,
  tag: number | undefined,
): number {
  if (tag === undefined) missing("type");
  if (names[tag] === undefined && owner !== undefined) {
    illFormed(`has the unknown tag ${tag}, and the payload of ${names[owner]}`);
  }
  return claim(names, owner, tag);
}

/** Of an `open data`'s tags the last counts. Were an earlier one kept, it would be written last. */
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
