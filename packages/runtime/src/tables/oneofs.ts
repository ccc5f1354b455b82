import { dropMember, earlierParts, type OneofValue, settleMember } from "../decode/deferred.ts";
import { missing } from "../decode/messages.ts";
import { isObject, notOneOf } from "../encode/messages.ts";
import { fault, mismatch, type Writer } from "../encode/writer.ts";
import type { Choice, Member } from "./messages.ts";
import type { Properties } from "./value-type.ts";

export function oneof(property: string, choices: Choice[]): Member {
  const key = property && `${property}.value`;
  const byTag = new Map(choices.map((choice) => [choice[0] * 8 + choice[2].wireType, choice]));
  const byName = new Map(choices.map((choice) => [choice[1], choice]));
  const numbers = choices.map(([number]) => number);
  const highest = numbers.reduce((first, second) => Math.max(first, second));
  return {
    numbers,
    tags: [...byTag.keys()],
    kind: "oneof",
    property,
    choices,
    read(reader, slots, at, tag) {
      const [, type, { read, locate, readAt, isClosed }] = byTag.get(tag) as Choice;
      const current = slots[at] as OneofValue | undefined;
      if (locate) {
        const value = locate(reader, earlierParts(reader, current, type, key), key, tag);
        slots[at] = { type, value, read: readAt };
        return false;
      }
      // A number that a closed enum lacks replaces nothing, so such a value is read first.
      if (!isClosed) dropMember(reader, current, key);
      const value = read(reader, key, undefined, tag);
      if (value === undefined) return true;
      if (isClosed) dropMember(reader, current, key);
      slots[at] = { type, value };
      return false;
    },
    finish(reader, slot, result) {
      result[property] = settleMember(reader, slot as OneofValue | undefined, key);
    },
    write(writer, value, low, high) {
      const chosen = value[property] as Properties | undefined;
      if (chosen === undefined) return;
      // A oneof whose numbers interleave with other fields is written in several runs. Check it
      // only in the first.
      const isFirst = high === highest;
      if (isFirst && !isObject(writer, chosen, chosen?.type !== undefined, property)) return;
      const choice = byName.get(chosen?.type as string);
      if (choice === undefined) {
        if (isFirst) notOneOf(writer, [...byName.keys()], chosen.type, `${property}.type`);
      } else if (choice[0] >= low && choice[0] <= high) {
        choice[2].write(writer, choice[0] * 8 + choice[2].wireType, chosen.value, key);
      }
    },
  };
}

/** A oneof that the `required` option names. */
export function requiredOneof(property: string, choices: Choice[]): Member {
  const member = withCheck(oneof(property, choices), (writer, value) => {
    if (value[property] === undefined) mismatch(writer, "", undefined, property);
  });
  return {
    ...member,
    finish(reader, slot, result, slots) {
      member.finish(reader, slot ?? missing(property), result, slots);
    },
  };
}

/**
 * The oneof of a `google.protobuf.Value`. An object without the key is plain JSON that was taken
 * for a Value, and would be written as an empty one. What `decode` and `create()` give has the key.
 */
export function valueKind(property: string, choices: Choice[]): Member {
  return withCheck(oneof(property, choices), (writer, value) => {
    if (property in value) return;
    const reason = `it has no ${property}; for plain JSON, use valueFromJson or wellKnown: "native"`;
    fault(writer, reason, undefined, undefined, "missing-field");
  });
}

/** Calls `check` once for each value, however many runs the oneof is written in. */
function withCheck(member: Member, check: (writer: Writer, value: Properties) => void): Member {
  return {
    ...member,
    write(writer, value, low, high) {
      if (member.numbers[0] >= low && member.numbers[0] <= high) check(writer, value);
      member.write(writer, value, low, high);
    },
  };
}
