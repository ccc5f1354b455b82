// Access to a message's rows, for code that walks a value by its table, such as `from` and `merge`.

import type { Member } from "./messages.ts";
import type { ValueType } from "./value-type.ts";

const known = /* @__PURE__ */ new WeakMap<() => Member[], Member[]>();

/** The rows of a message's table. Any other type has none. */
export function membersOf({ rows }: ValueType): Member[] {
  if (rows === undefined) return [];
  if (!known.has(rows)) known.set(rows, rows());
  return known.get(rows) as Member[];
}

const membersByBranch = /* @__PURE__ */ new WeakMap<Member[], Map<unknown, Member[]>>();

/**
 * The rows that stand for properties of a value. For a `data` these depend on its `branch`: the
 * union, then the payload or else the body and its rows, then the shared fields.
 */
export function membersFor(type: ValueType, branch: unknown): Member[] {
  const members = membersOf(type);
  const [union, ...shared] = members;
  if (!union?.branches) return members;
  if (!membersByBranch.has(members)) {
    const entries = union.branches.map(([, name, payload]): [string, Member[]] => {
      const bodyMembers = payload?.kind === "body" ? membersOf(payload.type as ValueType) : [];
      return [name, [union, ...(payload ? [payload] : []), ...bodyMembers, ...shared]];
    });
    membersByBranch.set(members, new Map(entries));
  }
  return membersByBranch.get(members)?.get(branch) ?? members;
}
