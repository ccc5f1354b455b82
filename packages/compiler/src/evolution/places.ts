// Where a finding points, and what it calls the thing that it is about.

import { memoize } from "../model/memoize.ts";
import type { Enum, Field, Message, Numbered, Schema } from "../model/model.ts";
import type { Source, Span } from "../source.ts";
import type { Type } from "./inventory.ts";

export type Member = Numbered | Field;

export interface Place {
  readonly schema: Pick<Schema, "source">;
  readonly span: Span;
  /**
   * For a member of an instance, its place in the generic type. `span` is then the use that names
   * the instance.
   */
  readonly origin?: Place | undefined;
  /** The generic type is unchanged at this place, so the cause must be a type argument. */
  readonly blamesArgument?: boolean;
  /**
   * For a removed declaration, its name and its file's name. A waiver may refer to it by either.
   */
  readonly removedNames?: readonly string[];
}

export function siteOf({ schema, span }: Place): { source: Source; span: Span } {
  return { source: schema.source, span: { start: span.start, end: span.end } };
}

/**
 * The declaration that the user wrote: the `data` for an enum of tags, and otherwise the type
 * itself.
 */
export function ownerOf(type: Type): Type {
  return (isTags(type) && type.parent) || type;
}

export function placeOf(
  type: Type,
  member: Member,
  spanOf = ({ span }: Member): Span => span,
): Place {
  const { schema } = ("extension" in member && member.extension) || type;
  const original = originalOf(type, member);
  const origin = type.origin && original && { schema: type.origin.schema, span: spanOf(original) };
  return { schema, span: spanOf(member), origin };
}

/**
 * The place of a removed declaration. It has no line left to put a waiver on, so waivers refer to
 * it by name.
 */
export function placeOfRemoved({ schema, span }: Place, name: string): Place {
  return { schema, span, removedNames: [name, schema.source.name] };
}

/**
 * A type's name in findings. An instance uses its generic type's name, so that the findings of all
 * instances can be merged.
 */
export function titleOfType(type: Type): string {
  const owner = ownerOf(type);
  return (owner.origin ?? owner).fullName;
}

export function titleOf(type: Type, member: Member): string {
  if ("extension" in member && member.extension) return member.extension.fullName;
  const title = `${titleOfType(type)}.${nameOf(member)}`;
  return "branch" in member && member.branch ? `the payload of ${title}` : title;
}

export function nameOf(member: Member): string {
  return ("branch" in member && member.branch?.name) || member.name;
}

export function isTags(type: Type): boolean {
  return type.kind === "enum" && type.isTags;
}

function originalOf({ origin }: Type, member: Member): Member | undefined {
  if (origin === undefined) return undefined;
  if ("label" in member) return member.origin ?? (origin as Message).union?.tagField;
  const values = origin.kind === "enum" ? origin : origin.union?.tags;
  return values && valuesByName(values).get(member.name);
}

const valuesByName = memoize(
  ({ values }: Enum) => new Map(values.map((value) => [value.name, value])),
);
