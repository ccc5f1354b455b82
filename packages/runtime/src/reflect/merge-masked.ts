// `merge` with a mask: each field that it names becomes the patch's, or is cleared.

import { membersFor, membersOf } from "../tables/members.ts";
import type { Member } from "../tables/messages.ts";
import type { Properties, ValueType } from "../tables/value-type.ts";
import { isRecord } from "../values.ts";
import { type Selection, WHOLE } from "./masks.ts";
import {
  checkKeys,
  checkPatch,
  choiceOf,
  copyOf,
  inside,
  isData,
  normalizeMember,
  setMember,
  UNKNOWN_BRANCH,
  type Walk,
} from "./patching.ts";

const TAG_NUMBER = 1;

function partOf(
  selection: Selection | undefined,
  number: number | undefined,
): Selection | undefined {
  return selection === WHOLE ? WHOLE : selection?.get(number as number);
}

/** One of `base` and `patch` may be absent, where a path leads through a message that is not set. */
export function mergeMasked(
  walk: Walk,
  type: ValueType,
  selection: Map<number, Selection>,
  base: Properties | undefined,
  patch: Properties | undefined,
): Properties {
  const patchBranch = patch === undefined ? base?.type : checkPatch(walk, type, base, patch);
  const payloadOf = (branch: unknown): Member | undefined =>
    membersOf(type)[0]?.branches?.find(([, name]) => name === branch)?.[2];
  const selectionIn = (branch: unknown): Selection | undefined =>
    partOf(selection, payloadOf(branch)?.numbers[0]);

  // Naming the tag or the patch's payload moves the value to the patch's branch.
  const namesTag = isData(type) && selection.has(TAG_NUMBER);
  const branch = !base || namesTag || selectionIn(patchBranch) ? patchBranch : base.type;
  const result = copyOf(type, base, branch);
  const payload = payloadOf(branch);
  const payloadSelection =
    selectionIn(branch) ?? (namesTag && branch !== base?.type ? WHOLE : undefined);
  const payloadSource = branch === patchBranch ? patch : undefined;

  const shared = membersOf(type);
  for (const member of membersFor(type, branch)) {
    const { property, numbers } = member;
    if (!property) continue;
    let [within, source]: [Selection | undefined, Properties | undefined] = [selection, patch];
    if (!shared.includes(member)) {
      // A body's rows lie inside the payload. Any other payload is a row itself.
      within =
        member === payload
          ? payloadSelection && new Map([[numbers[0], payloadSelection]])
          : payloadSelection;
      source = payloadSource;
    }
    setMember(walk, result, member, updateMember(walk, member, within, result[property], source));
  }
  if (payload?.kind === "body" && payloadSelection === WHOLE)
    replace(result, payloadSource, "$unknownBody");
  if (namesTag && patch?.type === UNKNOWN_BRANCH) replace(result, patch, "$unknown");
  return result;
}

function replace(result: Properties, patch: Properties | undefined, key: string): void {
  delete result[key];
  if (patch?.[key] !== undefined) result[key] = patch[key];
}

/** `within` is what the mask names of the message that has the member. */
function updateMember(
  walk: Walk,
  member: Member,
  within: Selection | undefined,
  current: unknown,
  patch: Properties | undefined,
): unknown {
  const { property, numbers, choices, type } = member;
  if (!numbers.some((number) => partOf(within, number))) return current;
  const given = patch?.[property as string];
  if (choices) return updateOneof(walk, member, within, current as Properties, given as Properties);
  const selection = partOf(within, numbers[0]) as Selection;
  if (selection === WHOLE) return normalizeMember(walk, member, given);
  // Normalizing turns a `Date` into a message, and `null` into undefined.
  const inner = isRecord(given) ? given : normalizeMember(walk, member, given);
  if (current === undefined && inner === undefined) return undefined;
  return inside(walk, property, () =>
    mergeMasked(walk, type as ValueType, selection, current as Properties, inner as Properties),
  );
}

/** To a mask, a oneof's members are fields like any other. Setting one clears the others. */
function updateOneof(
  walk: Walk,
  member: Member,
  within: Selection | undefined,
  current: Properties | undefined,
  given: Properties | null | undefined,
): unknown {
  const offered = choiceOf(member, given);
  // The value names no member. Pass it on, for the final check to report.
  if (!offered && given !== undefined && given !== null) return given;
  const isTaken = offered && partOf(within, offered[0]);
  const choice = isTaken ? offered : choiceOf(member, current);
  const selection = choice && partOf(within, choice[0]);
  if (!choice || !selection) return current;
  if (selection === WHOLE) return isTaken ? normalizeMember(walk, member, given) : undefined;
  const [, name, type] = choice;
  const base = current?.type === name ? (current.value as Properties) : undefined;
  return inside(walk, member.property, () => {
    if (isTaken) checkKeys(walk, given as object, ["type", "value"]);
    const patch = isTaken ? ((given?.value ?? {}) as Properties) : undefined;
    const value = inside(walk, "value", () => mergeMasked(walk, type, selection, base, patch));
    return { type: name, value };
  });
}
