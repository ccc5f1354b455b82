// protobuf-es's descriptors are read-only, and point at each other. To change one, all those of its
// file are copied.

import type { AnyDesc, DescFile } from "@bufbuild/protobuf";
import { nestedTypes } from "@bufbuild/protobuf/reflect";
import type { Properties } from "../tables/value-type.ts";

/** The copies point at each other, and have the properties of `changes` in place of their own. */
export function copyFile(file: DescFile, changes: ReadonlyMap<AnyDesc, object>): DescFile {
  const copies = new Map<unknown, Properties>();
  for (const original of descriptorsIn(file))
    copies.set(original, { ...original, ...changes.get(original) });
  const copyOf = (value: unknown): unknown => copies.get(value) ?? value;
  for (const copy of copies.values()) {
    for (const [key, value] of Object.entries(copy))
      copy[key] = Array.isArray(value) ? value.map(copyOf) : copyOf(value);
  }
  for (const copy of copies.values()) Object.assign(copy, indexOf(copy as unknown as AnyDesc));
  return copyOf(file) as DescFile;
}

function* descriptorsIn(file: DescFile): Iterable<AnyDesc> {
  yield file;
  for (const type of nestedTypes(file)) {
    yield type;
    if (type.kind === "message") yield* [...type.fields, ...type.oneofs];
    if (type.kind === "enum") yield* type.values;
    if (type.kind === "service") yield* type.methods;
  }
}

/** The record in which a type has its members by name or by number. */
function indexOf(type: AnyDesc): object | undefined {
  const byLocalName = (members: { localName: string }[]): object =>
    Object.fromEntries(members.map((member) => [member.localName, member]));
  if (type.kind === "message") return { field: byLocalName(type.fields) };
  if (type.kind === "service") return { method: byLocalName(type.methods) };
  if (type.kind !== "enum") return undefined;
  // Of several names for a number, the first counts.
  return { value: Object.fromEntries(type.values.map((each) => [each.number, each]).reverse()) };
}
