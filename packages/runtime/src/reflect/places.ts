// Where a field of the descriptor lies in our values. The table and the descriptor meet by number.

import { type DescField, type DescMessage, ScalarType } from "@bufbuild/protobuf";
import { membersOf } from "../tables/members.ts";
import type { Member } from "../tables/messages.ts";
import type { Properties, ValueType } from "../tables/value-type.ts";
import { formatPath, type Index } from "../trail.ts";

export interface Place {
  /** The row that reads the field. For a payload that is its own row, and not the union. */
  readonly member: Member;
  /** Its step in a path. A branch's body has none. */
  readonly key: string | undefined;
  /** Of the field's values. The tag of a `data` has none. */
  readonly type: ValueType | undefined;
}

export function placeOf(table: ValueType, number: number): Place | undefined {
  const hasField = (row: Member | undefined): boolean => row?.numbers.includes(number) === true;
  const row = membersOf(table).find(hasField);
  const member = row?.branches?.find(([, , payload]) => hasField(payload))?.[2] ?? row;
  if (member === undefined) return undefined;
  const { property, choices, branches, type } = member;
  const choice = choices?.find((each) => each[0] === number);
  if (choice) return { member, key: property && `${property}.value`, type: choice[2] };
  return { member, key: branches ? "type" : property, type };
}

/** Spells the `keys` that lead into a message of protobuf-es as the codec would. */
export function ownPath(
  table: ValueType,
  descriptor: DescMessage,
  message: unknown,
  keys: string[],
): string {
  const steps: Index[] = [];
  let [type, described]: [ValueType | undefined, DescMessage | undefined] = [table, descriptor];
  let node = message;
  let at = 0;
  const descend = (): string | undefined => {
    node = (node as Properties | undefined)?.[keys[at]];
    return keys[at++];
  };
  while (type && described && at < keys.length) {
    const key = descend();
    const field: DescField | undefined = fieldAt(described, key, node);
    const place: Place | undefined = field && placeOf(type, field.number);
    if (!field || !place) break;
    if (field.oneof) descend();
    const index = field.fieldKind === "list" || field.fieldKind === "map" ? descend() : undefined;
    const isText = field.fieldKind === "map" && field.mapKey === ScalarType.STRING;
    if (index === undefined || isText) steps.push(place.key, index);
    else steps.push(place.key, /^-?\d+$/.test(index) ? BigInt(index) : index === "true");
    [type, described] = [place.type, field.message];
  }
  return formatPath("", steps);
}

/** A oneof's `value` says which of its fields it holds. */
function fieldAt({ members }: DescMessage, key: unknown, value: unknown): DescField | undefined {
  const member = members.find(({ localName }) => localName === key);
  if (member?.kind !== "oneof") return member;
  return member.fields.find(({ localName }) => localName === (value as Properties).case);
}
