// What the declarations have to know of generic types and their instances.

import { groupBy } from "../../model/group-by.ts";
import { memoize } from "../../model/memoize.ts";
import type { Declaration, Enum, Message, Schema, TypeUse } from "../../model/model.ts";
import { postOrder } from "../../model/post-order.ts";
import { genericAround, itemOf, messagesOf } from "../../model/queries.ts";
import type { Span } from "../../source.ts";
import type { CodeOptions } from "../options.ts";
import type { Origin } from "../printer.ts";
import { converterOf } from "../value-options.ts";

/**
 * Whether the message's TypeScript type is generic. A message nested in a generic type takes all
 * the parameters if it depends on any.
 */
export function takesParameters(message: Message): boolean {
  const generic = genericAround(message);
  return generic !== undefined && dependentsOf(generic).has(message);
}

const dependentsOf = memoize((generic: Message): ReadonlySet<Message> => {
  // A use of a parameter counts as a use of the generic type, so one search finds all dependents.
  const mentions = (generic.generic?.nested ?? [])
    .filter((type) => type.kind === "message")
    .flatMap((user) =>
      user.fields.flatMap(usesIn).map(({ type, pending }) => ({
        user,
        type: pending?.kind === "parameter" ? generic : type,
      })),
    );
  const byType = groupBy(mentions, ({ type }) => type);
  return new Set(postOrder(generic, (type) => (byType.get(type) ?? []).map(({ user }) => user)));
});

/** The use itself, a map's key and value, and arguments at any depth. */
function usesIn(use: TypeUse): TypeUse[] {
  const { type, alias, pending } = use;
  if (pending?.kind === "application") return [use, ...pending.arguments.flatMap(usesIn)];
  return type.kind === "map" && !alias ? [type.key, type.value].flatMap(usesIn) : [use];
}

/** The arguments with which an instance, or a message inside one, is spelled. */
export function argumentsOf(copy: Message): readonly TypeUse[] {
  if (!copy.origin || !takesParameters(copy.origin)) return [];
  return copy.arguments ?? argumentsAround(copy);
}

function argumentsAround({ parent }: Message): readonly TypeUse[] {
  return parent ? (parent.arguments ?? argumentsAround(parent)) : [];
}

/**
 * The instances and their nested messages that must list their members, because `G<...>` would be
 * circular or the wrong type.
 */
export function findWrittenOut(schema: Schema, options: CodeOptions): ReadonlySet<Message> {
  const copies = messagesOf(schema).filter(({ origin }) => origin);
  return new Set([...findCircular(copies), ...findConvertedWithin(copies, options)]);
}

/** TypeScript refuses `type Json = Either<string, Json>`. This finds a name on each such cycle. */
function findCircular(copies: Message[]): Message[] {
  const partsOf = (whole: Declaration): Declaration[] =>
    neededToResolve(whole).filter(({ schema }) => schema === whole.schema);
  const circular: Message[] = [];
  // For each type that has been visited, whether it leads to a cycle that nothing has broken yet.
  const isOpen = new Map<Declaration, boolean>();
  for (const type of postOrder<Declaration | null>(null, (each) =>
    each ? partsOf(each) : copies,
  )) {
    if (type === null) continue;
    const leadsBack = partsOf(type).some((part) => isOpen.get(part) ?? true);
    const isNamed = type.kind === "message" && type.origin !== undefined && !type.isAnonymous;
    if (leadsBack && isNamed) circular.push(type);
    isOpen.set(type, leadsBack && !isNamed);
  }
  return circular;
}

/**
 * The declarations that TypeScript resolves eagerly along with this one. Property types are
 * resolved lazily, except in a generic union.
 */
function neededToResolve(whole: Declaration): Declaration[] {
  const named = ({ type, alias }: TypeUse): Declaration[] =>
    alias ? [alias] : type.kind === "message" && !genericAround(type) ? [type] : [];
  if (whole.kind === "enum") return [];
  if (whole.kind === "alias") {
    return usesIn(whole.target).flatMap((use) =>
      use.pending?.kind === "application" ? [use.pending.generic] : named(use),
    );
  }
  if (whole.origin) return [whole.origin, ...argumentsOf(whole).flatMap(named)];
  if (!whole.union || !takesParameters(whole)) return [];
  const bodies = whole.union.branches.flatMap(({ body }) => body ?? []);
  return [whole, ...bodies].flatMap(({ fields }) => fields.flatMap(usesIn).flatMap(named));
}

/**
 * Finds the instances that contain a converted use of themselves. With a converter for
 * `alias Ints = List<int>`, the `next` of an `Ints` is converted, unlike that of a `List<number>`.
 * Any instance made for that alias may lead to such a field, so all are returned.
 */
function findConvertedWithin(copies: Message[], options: CodeOptions): Message[] {
  if (options.types === undefined) return [];
  return [...groupBy(copies, instanceOwnerOf)].flatMap(([owner, members]) => {
    const isConverted = ({ type }: TypeUse): boolean =>
      type.kind === "message" &&
      instanceOwnerOf(type) === owner &&
      converterOf(type, options) !== undefined;
    const isAffected =
      owner.origin && members.some(({ fields }) => fields.map(itemOf).some(isConverted));
    return isAffected ? members : [];
  });
}

/** The alias or the plain message for which a copy was made. */
function instanceOwnerOf(type: Message): Message {
  const isInner = type.origin && (type.isAnonymous || !type.arguments);
  return isInner && type.parent ? instanceOwnerOf(type.parent) : type;
}

type Part = { readonly span: Span };

/** Where a member is written. For one of an instance, that is in the generic type. */
export function placeOf(owner: Message | Enum, member: Part): Origin {
  const { source } = (owner.origin ?? owner).schema;
  return { source, span: ((owner.origin && originalsOf(owner).get(member)) ?? member).span };
}

const originalsOf = memoize((copy: Message | Enum): ReadonlyMap<Part, Part | undefined> => {
  const membersOf = (type: Message | Enum): Part[] =>
    type.kind === "enum"
      ? type.values
      : [...type.fields, ...type.oneofs, ...(type.union?.branches ?? [])];
  const originals = membersOf(copy.origin ?? copy);
  return new Map(membersOf(copy).map((member, at) => [member, originals[at]]));
});
