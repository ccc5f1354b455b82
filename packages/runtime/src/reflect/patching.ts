// What both kinds of `merge` do with a patch, which is as loose as the input of `from`.

import { reject } from "../decode/reader.ts";
import { tighten } from "../from.ts";
import { suggest } from "../nearest.ts";
import { refuse } from "../tables/converted.ts";
import { membersFor, membersOf } from "../tables/members.ts";
import { type Choice, type Member, message } from "../tables/messages.ts";
import type { Properties, ValueType } from "../tables/value-type.ts";
import type { Index } from "../trail.ts";
import type { FromOptions } from "../types.ts";
import { isRecord } from "../values.ts";

export interface Walk {
  /** They lead to the value in hand, so that whatever is thrown has its place. */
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

const alone = /* @__PURE__ */ new WeakMap<Member, ValueType>();

/** What `from` makes of one property. For undefined, that is what it fills in. */
export function tightenMember({ steps, options }: Walk, member: Member, given: unknown): unknown {
  const property = member.property as string;
  if (!alone.has(member))
    alone.set(
      member,
      message(() => [member]),
    );
  const holder = tighten(alone.get(member) as ValueType, { [property]: given }, options, steps);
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

/** Returns the branch that the patch is of. One that names none is of the base's. */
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

/** For a branch's body, that is the key of its unknown fields. */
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
      // A class's getters are not its instances' own.
      else if (base[key] !== undefined) copy[key] = base[key];
    }
  }
  if (!isData(type)) return copy;
  // Those of an unknown branch hold its tag and its payload.
  if (copy.type === UNKNOWN_BRANCH && branch !== UNKNOWN_BRANCH) delete copy.$unknown;
  copy.type = branch;
  return copy;
}

/** A property that is still absent gets what `from` would fill in, as in a branch just begun. */
export function setMember(walk: Walk, result: Properties, member: Member, value: unknown): void {
  const property = member.property as string;
  const filled = value === undefined ? tightenMember(walk, member, undefined) : value;
  if (filled !== undefined || result[property] !== undefined) result[property] = filled;
}
