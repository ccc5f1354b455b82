// The row of a `data`'s table that stands for its tag and all its payloads.

import { checkOpenBranch, checkSameBranch, dropTags, missingPayload } from "../decode/branches.ts";
import { missingEnum } from "../decode/enums.ts";
import { locateMessage } from "../decode/messages.ts";
import type { MessageLocation } from "../decode/reader.ts";
import { readInt32 } from "../decode/varints.ts";
import { checkKnownBranch, checkUnknownBranch } from "../encode/branches.ts";
import { notOneOf } from "../encode/messages.ts";
import { writeInt32 } from "../encode/numbers.ts";
import type { Names } from "../enum-tables.ts";
import { LENGTH_DELIMITED, TYPE_FIELD } from "../wire.ts";
import type { Branch, Member, Slots } from "./messages.ts";
import type { MessageType } from "./value-type.ts";

/** The union's slot. */
interface UnionState {
  /**
   * The last tag that was read. In a closed `data`, an undeclared tag does not replace an earlier
   * one.
   */
  tag?: number;
  /** The tag of the branch whose payload has been seen. */
  seen?: number;
  /** The slot of that payload. */
  payload?: unknown;
}

interface Union extends Member {
  readonly names: Names;
  /** Shared fields may split the payloads into runs. The one that has this number comes first. */
  readonly highest: number;
}

export function union(branches: Branch[]): Union {
  const names: Record<number, string> = {};
  const byName = new Map<unknown, Branch>();
  const byWireTag = new Map<number, Branch>();
  for (const branch of branches) {
    names[branch[0]] = branch[1];
    byName.set(branch[1], branch);
    for (const tag of branch[2]?.tags ?? []) byWireTag.set(tag, branch);
  }
  const numbers = [1, ...branches.flatMap(([, , payload]) => payload?.numbers ?? [])];
  const highest = numbers.reduce((first, second) => Math.max(first, second));
  return {
    kind: "union",
    branches,
    names,
    highest,
    numbers,
    tags: [TYPE_FIELD, ...byWireTag.keys()],
    read(reader, slots, at, wireTag) {
      slots[at] ??= { tag: undefined, seen: undefined, payload: undefined };
      const state = slots[at] as UnionState;
      if (wireTag === TYPE_FIELD) {
        const tag = readInt32(reader, "type");
        if (names[tag] || state.tag === undefined) state.tag = tag;
        return !names[tag];
      }
      const [tag, , payload] = byWireTag.get(wireTag) as Required<Branch>;
      // An empty packed list is no payload, nor is a number that an enum lacks.
      const isPacked = wireTag !== payload.tags[0];
      if (!isPacked && !payload.type?.names) checkSameBranch(names, state.seen, tag);
      const own: Slots = [slots[0], state.seen === tag ? state.payload : undefined];
      const isUnknown = payload.read(reader, own, 1, wireTag);
      slots[0] = own[0];
      if (isUnknown || (isPacked && (own[1] as unknown[]).length === 0)) return isUnknown;
      state.seen = checkSameBranch(names, state.seen, tag);
      state.payload = own[1];
      return false;
    },
    finish(reader, slot, result, slots) {
      const { tag, seen, payload } = (slot ?? {}) as UnionState;
      result.type = names[tag as number] ?? missingEnum(tag, "type");
      checkSameBranch(names, seen, tag as number);
      byName.get(result.type)?.[2]?.finish(reader, payload, result, slots);
    },
    write(writer, value, low, high) {
      const { type } = value;
      const branch = byName.get(type);
      const number = branch?.[2]?.numbers[0] ?? 0;
      if (number >= low && number <= high) branch?.[2]?.write(writer, value, low, high);
      if (!branch && high === highest) notOneOf(writer, names, type, "type");
      if (low === 1) writeInt32(writer, TYPE_FIELD, branch?.[0] ?? 0, undefined);
    },
  };
}

const UNKNOWN_BRANCH = "$unknown";

/** In an `open data`, the tag and the payload of an unknown branch are among the unknown fields. */
export function openUnion(branches: Branch[]): Member {
  const closed = union(branches);
  const { names, highest } = closed;
  // A closed enum's payload may be an unknown field of a known branch.
  const payloadTags = branches.flatMap(([, , payload]) =>
    payload && !payload.type?.isClosed ? payload.tags[0] : [],
  );
  return {
    ...closed,
    isOpen: true,
    read(reader, slots, at, wireTag) {
      // The last tag counts, known or not.
      if (wireTag === TYPE_FIELD && slots[at]) (slots[at] as UnionState).tag = undefined;
      return closed.read(reader, slots, at, wireTag);
    },
    finish(reader, slot, result, slots) {
      const { tag, seen } = (slot ?? {}) as UnionState;
      if (names[checkOpenBranch(names, seen, tag)]) {
        slots[0] &&= dropTags(slots[0]);
        closed.finish(reader, slot, result, slots);
      } else {
        result.type = UNKNOWN_BRANCH;
      }
    },
    write(writer, value, low, high) {
      if (value.type === UNKNOWN_BRANCH) {
        if (high === highest) checkUnknownBranch(writer, value.$unknown, names, payloadTags);
        return;
      }
      closed.write(writer, value, low, high);
      if (low === 1) checkKnownBranch(writer, value.$unknown);
    },
  };
}

/** A payload whose fields are properties of the `data`'s own object. */
export function body(number: number, type: MessageType): Member {
  const { readAt, write } = type;
  const tag = number * 8 + LENGTH_DELIMITED;
  return {
    numbers: [number],
    tags: [tag],
    kind: "body",
    type,
    read(reader, slots, at) {
      slots[at] = locateMessage(reader, slots[at] as MessageLocation | undefined);
      return false;
    },
    finish(reader, slot, result) {
      const location =
        (slot as MessageLocation | undefined) ?? missingPayload(result.type as string);
      readAt(reader, location, undefined, undefined, result);
    },
    write: (writer, value) => write(writer, tag, value),
  };
}
