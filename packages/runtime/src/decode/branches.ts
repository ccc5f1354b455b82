import type { Names } from "../tables.ts";
import { missing } from "./messages.ts";
import { illFormed } from "./reader.ts";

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

export function missingPayload(branch: string): never {
  illFormed(`the payload of ${branch} is missing`);
}

/** A branch's body as a message of its own. */
export function untag({ type: _type, ...body }: Record<string, unknown>): object {
  return body;
}
