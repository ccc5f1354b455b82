// Copies of a generic type's declarations. All their spans are that of the use, since the generic type
// may lie in another file.

import { createEnum, createField, createMessage, identify } from "../../model/create.ts";
import type {
  Branch,
  Enum,
  EnumValue,
  Field,
  Message,
  Numbered,
  Oneof,
  Range,
  TypeUse,
} from "../../model/model.ts";
import type { Span } from "../../source.ts";
import { createUnion } from "../unions.ts";

/** Maps a generic type and each type nested in it to its copy in one instance. */
export type Copies = Map<Message | Enum, Message | Enum>;

/** Copies the types nested in `generic` into `instance`, still without their members. */
export function copyDeclarations(generic: Message, instance: Message, span: Span): Copies {
  const copies: Copies = new Map();
  const pair = (origin: Message | Enum, copy: Message | Enum): void => {
    copies.set(
      origin,
      Object.assign(copy, { origin, isAnonymous: instance.isAnonymous, options: origin.options }),
    );
    if (origin.kind !== "message" || copy.kind !== "message" || !origin.union) return;
    copy.union = createUnion(copy, origin.union.isOpen);
    pair(origin.union.tags, copy.union.tags);
  };
  pair(generic, instance);
  for (const origin of generic.generic?.nested ?? []) {
    const parent = copies.get(origin.parent as Message) as Message;
    const identity = identify(instance.schema, parent, { ...span, text: origin.name }, origin.doc);
    pair(origin, origin.kind === "enum" ? createEnum(identity) : createMessage(identity));
  }
  return copies;
}

/** Fills in the members of the copies. `substitute` gives a field's type in this instance. */
export function copyMembers(
  copies: Copies,
  span: Span,
  substitute: (field: Field) => TypeUse,
): void {
  // A copy shares its `options` array with the original, so it sees the options that are
  // interpreted later.
  const moved = <Member extends Numbered>(member: Member): Member => ({
    ...member,
    span,
    explicitNumber: member.explicitNumber && { ...member.explicitNumber, ...span },
  });
  const movedRange = <Each extends Range>(range: Each): Each => ({ ...range, span });
  const values = new Map<EnumValue, EnumValue>();
  for (const [origin, copy] of copies) {
    for (const range of origin.reserved) copy.reserved.push(movedRange(range));
    for (const name of origin.reservedNames.keys()) copy.reservedNames.set(name, span);
    if (origin.kind !== "enum" || copy.kind !== "enum") continue;
    copy.allowsAlias = origin.allowsAlias;
    for (const value of origin.values) {
      values.set(value, moved(value));
      copy.values.push(values.get(value) as EnumValue);
    }
  }

  for (const [origin, copy] of copies) {
    if (origin.kind !== "message" || copy.kind !== "message") continue;
    for (const range of origin.extensions) copy.extensions.push(movedRange(range));
    for (const check of origin.checks) copy.checks.push(check);
    const oneofs = new Map<Oneof | undefined, Oneof>(
      origin.oneofs.map((oneof) => [oneof, { ...oneof, span, owner: copy, fields: [] }]),
    );
    for (const oneof of oneofs.values()) copy.oneofs.push(oneof);
    const branches = new Map<Branch | undefined, Branch>();
    for (const each of origin.union?.branches ?? []) {
      const branch: Branch = {
        name: each.name,
        doc: each.doc,
        span,
        tag: values.get(each.tag) as EnumValue,
      };
      const body = each.body && (copies.get(each.body) as Message);
      if (body) [branch.body, body.bodyOf] = [body, branch];
      branches.set(each, branch);
      copy.union?.branches.push(branch);
    }
    for (const each of origin.fields) {
      if (each === origin.union?.tagField) continue;
      const [oneof, branch] = [oneofs.get(each.oneof), branches.get(each.branch)];
      const { number, property } = each;
      const more = { origin: each, owner: copy, oneof, branch, number, property };
      const field = createField(moved(each), substitute(each), each.label, more);
      field.jsonName = each.jsonName && { ...each.jsonName, ...span };
      if (branch) branch.payload = field;
      oneof?.fields.push(field);
      copy.fields.push(field);
    }
  }
}
