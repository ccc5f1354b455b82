// What both kinds of `merge` do with a patch, which is as loose as the input of `from`.

import { reject } from "../decode/reader.ts";
import { normalize } from "../from.ts";
import { suggest } from "../nearest.ts";
import type { Index } from "../path-stack.ts";
import { refuse } from "../tables/converted.ts";
import { membersFor, membersOf } from "../tables/members.ts";
import { type Choice, type Member, message } from "../tables/messages.ts";
import type { Properties, ValueType } from "../tables/value-type.ts";
import type { FromOptions } from "../types.ts";
import { isRecord } from "../values.ts";

export interface Walk {
  /** The path to the current value, so that any error can be located. */
  readonly steps: Index[];
  readonly options: FromOptions | undefined;
}

export const UNKNOWN_BRANCH = "$unknown";

export function inside<Result>(
  { steps }: Walk,
  key: string | undefined,
  visit: () => Result,
): Result {
  steps.push(key, undefined);
  const result = visit();
  steps.length -= 2;
  return result;
}

const singleMemberTables = /* @__PURE__ */ new WeakMap<Member, ValueType>();

/** What `from` makes of one property. For undefined, that is what it fills in. */
export function normalizeMember({ steps, options }: Walk, member: Member, given: unknown): unknown {
  const property = member.property as string;
  if (!singleMemberTables.has(member))
    singleMemberTables.set(
      member,
      message(() => [member]),
    );
  const holder = normalize(
    singleMemberTables.get(member) as ValueType,
    { [property]: given },
    options,
    steps,
  );
  return (holder as Properties)[property];
}

/** A converted or native value is replaced as a whole, whatever it is on the wire. */
export function hasFields(type: ValueType | undefined): type is ValueType {
  return type?.rows !== undefined && type.converter === undefined;
}

export function isData(type: ValueType): boolean {
  return membersOf(type)[0]?.branches !== undefined;
}

/** The member of a oneof that the value has chosen. */
export function choiceOf({ choices }: Member, value: unknown): Choice | undefined {
  return isRecord(value)
    ? choices?.find(([, name]) => name === (value as Properties).type)
    : undefined;
}

/**
 * Checks the patch's keys, and returns its branch. A patch without `type` has the base's branch.
 */
export function checkPatch(
  walk: Walk,
  type: ValueType,
  base: Properties | undefined,
  patch: unknown,
): unknown {
  if (!isRecord(patch)) refuse("an object", patch);
  const [union] = membersOf(type);
  const branch = union?.branches && ((patch as Properties).type ?? base?.type);
  const members = membersFor(type, branch);
  if (
    union?.branches &&
    members === membersOf(type) &&
    !(union.isOpen && branch === UNKNOWN_BRANCH)
  ) {
    const names = union.branches.map(([, name]) => name).join(", ");
    const shown = typeof branch === "string" ? JSON.stringify(branch.slice(0, 99)) : undefined;
    inside(walk, "type", () => refuse(`one of ${names}`, branch, shown));
  }
  checkKeys(walk, patch as object, [...members.map(keyOf), type.unknownKey]);
  return branch;
}

export function checkKeys(walk: Walk, patch: object, keys: (string | undefined)[]): void {
  if (walk.options?.ignoreUnknownKeys) return;
  const known = keys.filter((key) => key !== undefined);
  const key = Object.keys(patch).find((each) => !known.includes(each));
  if (key === undefined) return;
  walk.steps.push(key.slice(0, 99), undefined);
  reject({ code: "unknown-key", reason: `unknown key${suggest(key, known)}` });
}

/** The member's key in a value. For a branch's body, it is the key of the body's unknown fields. */
function keyOf({ branches, property, type }: Member): string | undefined {
  return branches ? "type" : (property ?? type?.unknownKey);
}

/** A shallow copy to make changes in. With another `branch`, it has nothing of the old one. */
export function copyOf(type: ValueType, base: Properties | undefined, branch: unknown): Properties {
  const copy: Properties = { ...base };
  if (base) {
    const shared = membersOf(type);
    for (const member of membersFor(type, base.type)) {
      const key = keyOf(member);
      if (key === undefined) continue;
      if (isData(type) && branch !== base.type && !shared.includes(member)) delete copy[key];
      // The spread above misses properties that are getters of a class.
      else if (base[key] !== undefined) copy[key] = base[key];
    }
  }
  if (!isData(type)) return copy;
  // The unknown fields of an unknown branch are its tag and its payload, so they go with the
  // branch.
  if (copy.type === UNKNOWN_BRANCH && branch !== UNKNOWN_BRANCH) delete copy.$unknown;
  copy.type = branch;
  return copy;
}

/** A property that is still absent gets what `from` would fill in, as in a branch just begun. */
export function setMember(walk: Walk, result: Properties, member: Member, value: unknown): void {
  const property = member.property as string;
  const filled = value === undefined ? normalizeMember(walk, member, undefined) : value;
  if (filled !== undefined || result[property] !== undefined) result[property] = filled;
}
