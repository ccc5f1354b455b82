// Where a field of the descriptor lies in our values. The table and the descriptor meet by number.

import { membersOf } from "../tables/members.ts";
import type { Member } from "../tables/messages.ts";
import type { ValueType } from "../tables/value-type.ts";

export interface TableField {
  /** The row that reads the field. For a payload that is its own row, and not the union. */
  readonly member: Member;
  /** Its step in a path. A branch's body has none. */
  readonly key: string | undefined;
  /** The type of the field's values. The tag of a `data` has none. */
  readonly type: ValueType | undefined;
}

export function tableFieldOf(table: ValueType, number: number): TableField | undefined {
  const hasField = (row: Member | undefined): boolean => row?.numbers.includes(number) === true;
  const row = membersOf(table).find(hasField);
  const member = row?.branches?.find(([, , payload]) => hasField(payload))?.[2] ?? row;
  if (member === undefined) return undefined;
  const { property, choices, branches, type } = member;
  const choice = choices?.find((each) => each[0] === number);
  if (choice) return { member, key: property && `${property}.value`, type: choice[2] };
  return { member, key: branches ? "type" : property, type };
}
