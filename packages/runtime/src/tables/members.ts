// What walks a value by its table needs to know of a message.

import type { Member } from "./messages.ts";
import type { ValueType } from "./value-type.ts";

const known = /* @__PURE__ */ new WeakMap<() => Member[], Member[]>();

/** The rows of a message's table. Any other type has none. */
export function membersOf({ rows }: ValueType): Member[] {
  if (rows === undefined) return [];
  if (!known.has(rows)) known.set(rows, rows());
  return known.get(rows) as Member[];
}

const ofBranches = /* @__PURE__ */ new WeakMap<Member[], Map<unknown, Member[]>>();

/**
 * The rows that stand for properties of a value. For a `data` these depend on its `branch`: the
 * union, then the payload or else the body and its rows, then the shared fields.
 */
export function membersFor(type: ValueType, branch: unknown): Member[] {
  const members = membersOf(type);
  const [union, ...shared] = members;
  if (!union?.branches) return members;
  if (!ofBranches.has(members)) {
    const entries = union.branches.map(([, name, payload]): [string, Member[]] => {
      const ofBody = payload?.kind === "body" ? membersOf(payload.type as ValueType) : [];
      return [name, [union, ...(payload ? [payload] : []), ...ofBody, ...shared]];
    });
    ofBranches.set(members, new Map(entries));
  }
  return ofBranches.get(members)?.get(branch) ?? members;
}
