// The values that a rule can name, as far as the editor needs their types.

import type { Alias, Field, Message, TypeUse } from "../model/model.ts";
import { itemOf } from "../model/queries.ts";
import type { RuleType } from "../model/rules.ts";
import { UNRESOLVED } from "../model/scalars.ts";

/**
 * A value's type, for the editor. Unlike the model's types, it looks into `Page<T>` inside a
 * generic type.
 */
export interface Value {
  /** For an instance that is not made yet, the generic type. */
  readonly type: RuleType;
  /** Its type, as a schema would write it. */
  readonly spelling: string;
  /** What a loop over it binds: a list's element, or a map's key. */
  readonly item?: Value;
  /** What the parameters in its fields stand for. */
  readonly arguments?: readonly Value[] | undefined;
}

/** Deeper type arguments are elided, since they can be exponentially long. */
const MAX_SPELLED_DEPTH = 3;

export function valueOfThis(owner: Message | Alias): Value {
  return owner.kind === "alias" ? valueOfUse(owner.target) : valueOfUse({ type: owner });
}

export function valueOfField(field: Field, owner: Value): Value {
  if (field.label !== "repeated" || field.type.kind === "map")
    return valueOfUse(field, owner.arguments);
  const item = valueOfUse(field, owner.arguments);
  const type = { kind: "list", item: itemOf(field).type } as const;
  return { type, spelling: `repeated ${item.spelling}`, item };
}

/** A value's fields by name. A written field hides a `data`'s tag or payload of the same name. */
export function fieldsOf({ type }: Value): Map<string, Field> {
  const fields = new Map<string, Field>();
  for (const field of type.kind === "message" ? type.fields : []) {
    if (!fields.has(field.name) || (field.owner && !field.branch)) fields.set(field.name, field);
  }
  return fields;
}

function valueOfUse(use: TypeUse, bound?: readonly Value[], depth = 0): Value {
  const { type, alias, pending } = use;
  const inner = (each: TypeUse): Value => valueOfUse(each, bound, depth + 1);
  const spell = (name: string, uses: readonly TypeUse[]): string =>
    `${name}<${depth < MAX_SPELLED_DEPTH ? uses.map((each) => inner(each).spelling).join(", ") : "..."}>`;
  if (pending?.kind === "parameter")
    return bound?.[pending.index] ?? { type: UNRESOLVED, spelling: pending.name };
  if (pending) {
    const values = pending.arguments.map(inner);
    const spelling = `${pending.generic.name}<${values.map((each) => each.spelling).join(", ")}>`;
    return { type: pending.generic, spelling, arguments: values };
  }
  if (type === UNRESOLVED) return { type, spelling: alias?.name ?? "?" };
  if (type.kind === "map") {
    const map = { kind: "map", key: type.key.type, value: type.value.type } as const;
    const spelling = alias?.name ?? spell("map", [type.key, type.value]);
    return { type: map, spelling, item: inner(type.key) };
  }
  const isUnnamed = type.kind === "message" && type.isAnonymous;
  const spelling =
    isUnnamed && type.origin && type.arguments
      ? spell(type.origin.name, type.arguments)
      : (alias ?? type).name;
  return { type, spelling, arguments: bound };
}
