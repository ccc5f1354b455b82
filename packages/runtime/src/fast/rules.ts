// A view has the shape of an unconverted value. So where no conversion lies on their paths, generated
// code runs a message's rules on the value itself, and gives up if one fails.

import { isWellFormed } from "../json/scalars.ts";
import { type RuledType, readView } from "../rules/ruled.ts";
import { membersOf } from "../tables/members.ts";
import type { Member } from "../tables/messages.ts";
import type { ValueType } from "../tables/value-type.ts";
import { giveUp } from "./give-up.ts";
import { bytes as output } from "./output.ts";

/**
 * Whether a conversion lies on a path of the type's rules. The compiler cannot tell, since a path may
 * lead into a module that was generated with other options.
 */
export function needsView(type: RuledType): boolean {
  type.needsView ??= isConverted(type, type.view);
  return type.needsView;
}

export function judgeBytes(type: RuledType, bytes: Uint8Array, start: number, end: number): void {
  type.rules(readView(type, bytes, start, end), giveUp);
}

export function judgeOutput(type: RuledType, start: number, end: number): void {
  judgeBytes(type, output, start, end);
}

/** A 64-bit integer that is a number compares as its bigint does, so that is no conversion. */
function isConverted(own: ValueType, view: ValueType): boolean {
  if (own.converter || (own.bigint && own.zero?.() === "0")) return true;
  const ownFields = fieldsOf(own);
  return [...fieldsOf(view)].some(([number, { type, keyType }]) => {
    const field = ownFields.get(number);
    return (
      field === undefined ||
      field.converter ||
      isConverted(field.type as ValueType, type as ValueType) ||
      (keyType && isConverted(field.keyType as ValueType, keyType))
    );
  });
}

function fieldsOf(type: ValueType): Map<number, Partial<Member>> {
  const fields = new Map<number, Partial<Member>>();
  for (const member of membersOf(type)) {
    if (member.type) fields.set(member.numbers[0], member);
    for (const [number, , type] of member.choices ?? []) fields.set(number, { type });
    for (const [, , payload] of member.branches ?? [])
      if (payload) fields.set(payload.numbers[0], payload);
  }
  return fields;
}

// Rules see a value as it would be written. These three adjust a value that may differ from that,
// or give up. A view needs none of them, since it is read from the bytes.

export function wireFloat(value: number): number {
  return Math.fround(value);
}

export function wireText(text: string): string {
  return isWellFormed(text) ? text : giveUp();
}

/** Two keys with lone surrogates may be one on the wire. */
export function wireKeys(map: Map<string, unknown>): Map<string, unknown> {
  for (const key of map.keys()) wireText(key);
  return map;
}
