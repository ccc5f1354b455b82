import type { Enumeration } from "../enumeration.ts";
import { missingEnum } from "./enums.ts";
import { readInt32 } from "./numbers.ts";
import { illFormed, type Reader } from "./reader.ts";
import type { Unknown } from "./unknown.ts";

/** The wire tag of `type`: field 1, a varint. */
const TYPE_FIELD = 8;

/** As `readEnum`, but gives the number, on which generated code can switch through a table. */
export function readBranchTag(reader: Reader, tags: Enumeration): number | undefined {
  const start = reader.position;
  const tag = readInt32(reader, "type");
  if (tags.names[tag] !== undefined) return tag;
  reader.position = start;
  return undefined;
}

/** Notes that the payload of the branch `tag` is present. No other branch's may be. */
export function claimPayload(tags: Enumeration, owner: number | undefined, tag: number): number {
  if (owner !== undefined && owner !== tag) {
    illFormed(`has the payloads of both ${tags.names[owner]} and ${tags.names[tag]}`);
  }
  return tag;
}

/** Returns the tag, once it is known to be there and to own whatever payload came. */
export function settleBranch(
  reader: Reader,
  tags: Enumeration,
  tag: number | undefined,
  owner: number | undefined,
  unknown: Unknown | undefined,
): number {
  if (tag === undefined) missingEnum(reader, unknown, TYPE_FIELD, "type", "branch tag");
  if (owner !== undefined && owner !== tag) {
    illFormed(`is tagged ${tags.names[tag]} but has the payload of ${tags.names[owner]}`);
  }
  return tag;
}

export function missingPayload(branch: string): never {
  illFormed(`the payload of ${branch} is missing`);
}

/** A branch's body as a message of its own. */
export function untag({ type: _type, ...body }: Record<string, unknown>): object {
  return body;
}
