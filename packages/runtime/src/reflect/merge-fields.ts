// `merge` without a mask: what parsing the two encodings one after the other would give.

import { concatenate } from "../raw-fields.ts";
import { convert } from "../tables/converted.ts";
import { membersFor } from "../tables/members.ts";
import type { Member } from "../tables/messages.ts";
import type { Properties, ValueType } from "../tables/value-type.ts";
import { isBytes, isMap, isRecord } from "../values.ts";
import {
  checkKeys,
  checkPatch,
  choiceOf,
  copyOf,
  hasFields,
  inside,
  normalizeMember,
  setMember,
  UNKNOWN_BRANCH,
  type Walk,
} from "./patching.ts";

/**
 * `base` is well-formed. Wrong values in the patch are passed on, for the final check to report.
 */
export function mergeFields(
  walk: Walk,
  type: ValueType,
  base: Properties,
  patch: Properties,
): Properties {
  const branch = checkPatch(walk, type, base, patch);
  const result = copyOf(type, base, branch);
  for (const member of membersFor(type, branch)) {
    const { property } = member;
    if (property)
      setMember(walk, result, member, mergeMember(walk, member, result[property], patch[property]));
    else if (member.kind === "body") appendUnknown(result, patch, "$unknownBody");
  }
  // One unknown branch cannot be told from another, so the patch's replaces the base's.
  if (branch === UNKNOWN_BRANCH && base.type === branch && patch.$unknown)
    result.$unknown = patch.$unknown;
  else appendUnknown(result, patch, type.unknownKey as string);
  return result;
}

function appendUnknown(result: Properties, patch: Properties, key: string): void {
  const [current, given] = [result[key], patch[key] ?? undefined];
  if (given === undefined) return;
  result[key] = isBytes(current) && isBytes(given) ? concatenate([current, given]) : given;
}

function mergeMember(walk: Walk, member: Member, current: unknown, given: unknown): unknown {
  const { kind, property, type } = member;
  const holdsMany = kind === "repeated" || kind === "map";
  if (given === undefined || (given === null && (holdsMany || type?.role !== "nullable")))
    return current;
  if (current === undefined) return normalizeMember(walk, member, given);
  if (kind === "oneof") return mergeOneof(walk, member, current as Properties, given as Properties);
  if (!holdsMany && hasFields(type) && isRecord(given))
    return inside(walk, property, () =>
      mergeFields(walk, type, current as Properties, given as Properties),
    );

  const value = normalizeMember(walk, member, given);
  if (kind === "repeated" && Array.isArray(value)) return [...(current as unknown[]), ...value];
  // A map that is of a user's type as a whole is replaced like any converted value.
  if (kind === "map" && (member.form || !member.converter))
    return inside(walk, property, () => mergeMaps(member, current, value));
  const isUnset =
    kind === "implicit" && inside(walk, property, () => isZero(type as ValueType, value));
  return isUnset ? current : value;
}

function mergeOneof(walk: Walk, member: Member, current: Properties, given: Properties): unknown {
  const type = choiceOf(member, given)?.[2];
  if (given.type !== current.type || !hasFields(type) || !isRecord(given.value))
    return normalizeMember(walk, member, given);
  return inside(walk, member.property, () => {
    checkKeys(walk, given, ["type", "value"]);
    const value = inside(walk, "value", () =>
      mergeFields(walk, type, current.value as Properties, given.value as Properties),
    );
    return { type: given.type, value };
  });
}

/**
 * Merges by the keys on the wire, since two objects that a converter made may stand for one key.
 */
function mergeMaps({ converter, wire }: Member, current: unknown, given: unknown): unknown {
  if (!converter) return isMap(given) ? new Map([...(current as typeof given), ...given]) : given;
  const [first, second] = [current, given].map((each) => convert(converter, "toWire", each));
  return convert(converter, "fromWire", mergeMaps(wire as Member, first, second));
}

function isZero(type: ValueType, value: unknown): boolean {
  if (type.converter)
    return isZero(type.wire as ValueType, convert(type.converter, "toWire", value));
  return type.isZero ? type.isZero(value) : value === type.zero?.();
}
