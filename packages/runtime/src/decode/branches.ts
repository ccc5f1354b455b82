import type { Names } from "../tables.ts";
import { illFormed } from "./reader.ts";

/** Notes that the tag or the payload of the branch `tag` is present. No other branch's may be. */
export function claim(names: Names, owner: number | undefined, tag: number): number {
  if (owner !== undefined && owner !== tag) {
    illFormed(`mixes the branches ${names[owner]} and ${names[tag]}`);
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
