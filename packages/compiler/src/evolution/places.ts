// Where a finding points, and what it calls the thing that it is about.

import { memoize } from "../model/memoize.ts";
import type { Enum, Field, Message, Numbered, Schema } from "../model/model.ts";
import type { Source, Span } from "../source.ts";
import type { Type } from "./inventory.ts";

export type Member = Numbered | Field;

export interface Place {
  readonly schema: Pick<Schema, "source">;
  readonly span: Span;
  /** Set in an instance, whose own spans are all that of its use: the place in the generic type. */
  readonly origin?: Place | undefined;
  /** The generic type is the same here as before, so only an argument can be at fault. */
  readonly blamesArgument?: boolean;
  /** Set if it is in the old version only: its name and its file's, by which a waiver calls it. */
  readonly goneAs?: readonly string[];
}

export function siteOf({ schema, span }: Place): { source: Source; span: Span } {
  return { source: schema.source, span: { start: span.start, end: span.end } };
}

/** The declaration that the user wrote. */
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

/** For a declaration that is gone, with no line left above which a waiver could stand. */
export function placeOfGone({ schema, span }: Place, name: string): Place {
  return { schema, span, goneAs: [name, schema.source.name] };
}

/** An instance goes by the name of its generic type, so that all instances word a finding alike. */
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
