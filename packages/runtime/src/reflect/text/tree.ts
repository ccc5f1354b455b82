// A message between bytes and text. The two order their fields differently, so neither can be
// written while the other is being read.

import type { Field, Layout } from "./layout.ts";
import type { ScalarValue } from "./scalars.ts";

export type Value = ScalarValue | Tree;

export interface Tree {
  readonly layout: Layout;
  /** A field that is not repeated has one. An `Any` that was spelled out has a tree as its `value`. */
  readonly values: Map<Field, Value[]>;
  readonly unknown: UnknownField[];
  /** Where it starts in the text, if it comes from there. */
  readonly offset: number;
}

export interface UnknownField {
  readonly number: number;
  /** A number as it is printed, the bytes after a length, or a group. */
  readonly content: string | Uint8Array | UnknownField[];
}

export function createTree(layout: Layout, offset = 0): Tree {
  return { layout, values: new Map(), unknown: [], offset };
}

export function isRepeated({ label }: Field): boolean {
  return label === "repeated" || label === "map";
}

/** Appends to a repeated field, and replaces the value of any other. */
export function addValue({ values }: Tree, field: Field, value: Value): void {
  const earlier = isRepeated(field) ? values.get(field) : undefined;
  if (earlier) earlier.push(value);
  else values.set(field, [value]);
}

/** The other member of the field's oneof that is set. */
export function otherOneofMember({ values }: Tree, field: Field): Field | undefined {
  if (field.oneof === undefined) return undefined;
  for (const other of values.keys())
    if (other.oneof === field.oneof && other !== field) return other;
  return undefined;
}

/** Gives a map's entry the key or the value that it lacks. */
export function completeEntry(entry: Tree): void {
  for (const field of entry.layout.fields) {
    if (entry.values.has(field)) continue;
    const zero = field.layout ? createTree(field.layout(), entry.offset) : field.scalar?.zero;
    addValue(entry, field, zero as Value);
  }
}

/** The values that count: no zero of a field without presence, and the last entry for each key. */
export function valuesOf(tree: Tree, field: Field): Value[] {
  const values = tree.values.get(field) ?? [];
  if (field.label === "implicit") return values.filter((value) => !isZero(field, value));
  if (field.label !== "map" || values.length < 2) return values;
  // An object puts small whole numbers first, in rising order, which is how protobuf-es prints them.
  const entries: Record<string, Tree> = Object.create(null);
  for (const entry of values as Tree[])
    entries[`${entry.values.get(entry.layout.fields[0])?.[0]}`] = entry;
  return Object.values(entries);
}

function isZero({ scalar }: Field, value: Value): boolean {
  return value instanceof Uint8Array ? value.length === 0 : Object.is(value, scalar?.zero);
}
