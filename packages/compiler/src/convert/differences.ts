// What an .adt cannot say, and where it behaves differently from the .proto.

import type { Reporter } from "../diagnostics/diagnostic.ts";
import {
  Edition,
  type Enum,
  type Field,
  type Message,
  type Named,
  type Schema,
} from "../model/model.ts";
import { findOption } from "../model/options.ts";
import { bySourceOrder, enumsOf, messagesOf } from "../model/queries.ts";
import { fieldsIn } from "./fields.ts";
import type { FoundUnion } from "./recognize.ts";

/** Reports groups, delimited fields and MessageSets, whose encodings an .adt cannot express. */
export function reportUnconvertible(schema: Schema, reporter: Reporter): void {
  const keep = (name: string): string =>
    `Move ${name} to a .proto of its own, which the .adt can import.`;
  for (const { isDelimited, span, name, owner } of fieldsIn(schema)) {
    if (!isDelimited) continue;
    const [what, change] =
      schema.edition < Edition[2023]
        ? ["group", "make the group a nested message and a field"]
        : ["delimited field", "give it the message_encoding LENGTH_PREFIXED"];
    const help = `${keep(owner?.name ?? "the extension")} Or, if its bytes may change, ${change}.`;
    reporter.report("no-adt-form", span, `the ${what} ${name}`, help);
  }
  for (const message of messagesOf(schema)) {
    const option = message.isMessageSet && findOption(message, "message_set_wire_format");
    if (option)
      reporter.report(
        "no-adt-form",
        option.span,
        `the MessageSet ${message.name}`,
        keep(message.name),
      );
  }
}

/**
 * Gives one warning of each kind, at its first occurrence, since most apply to nearly the whole
 * file.
 */
export function reportDifferences(
  schema: Schema,
  unions: ReadonlyMap<Message, FoundUnion>,
  reporter: Reporter,
): void {
  const fields = fieldsIn(schema);
  const types = [...messagesOf(schema), ...enumsOf(schema)].sort(bySourceOrder);
  const data = messagesOf(schema).filter((message) => unions.has(message));
  const subjects = {
    "added-presence": fields.filter(({ label }) => label === "implicit"),
    "closed-enum": enumsOf(schema).filter(({ isOpen }) => isOpen),
    "checked-utf8": fields.filter((field) => field.isLenient && hasStrings(field)),
    "exported-type": types.filter(({ isExported }) => !isExported),
    "became-data": data.filter((message) => !unions.get(message)?.isOpen),
    "became-open-data": data.filter((message) => unions.get(message)?.isOpen),
  };
  for (const code of Object.keys(subjects) as (keyof typeof subjects)[]) {
    const [first] = subjects[code];
    if (first) reporter.report(code, first.span, subjects[code].map(shownName));
  }
}

function shownName(subject: Field | Message | Enum): string {
  const outer = "kind" in subject ? subject.parent : subject.owner;
  return outer ? `${outer.name}.${subject.name}` : subject.name;
}

function hasStrings({ type }: Field): boolean {
  const types = type.kind === "map" ? [type.key.type, type.value.type] : [type];
  return types.some((each) => each.kind === "scalar" && each.name === "string");
}

export interface Rename {
  readonly kind: "package" | "type" | "field" | "extension" | "oneof" | "enum value" | "service";
  readonly original: Pick<Named, "name" | "span">;
  readonly lowered: string;
  /** The message that it is a member of. For a tag, that is the `data`. */
  readonly owner: Message | undefined;
}

/** The declarations that have another name in the .proto which the .adt lowers to. */
export function findRenames(original: Schema, converted: Schema): Rename[] {
  const renames: Rename[] = [];
  const compare = (
    kind: Rename["kind"],
    before: Named,
    after: Named | undefined,
    owner?: Message,
  ): void => {
    if (after && after.protoName !== before.name)
      renames.push({ kind, original: before, lowered: after.protoName, owner });
  };
  const [name, lowered] = [original.package.join("."), converted.protoPackage.join(".")];
  if (original.packageSpan && name !== lowered)
    renames.push({
      kind: "package",
      original: { name, span: original.packageSpan },
      lowered,
      owner: undefined,
    });
  const counterpart = ({ fullName, parent }: Message | Enum): Message | Enum | undefined => {
    const found = converted.declarations.get(fullName);
    if (found) return found.kind === "alias" ? undefined : found;
    const data = parent && counterpart(parent);
    return data?.kind === "message" ? data.union?.tags : undefined;
  };
  for (const type of [...messagesOf(original), ...enumsOf(original)]) {
    const other = counterpart(type);
    compare("type", type, other, type.parent);
    if (type.kind === "enum" && other?.kind === "enum") {
      for (const [at, value] of type.values.entries())
        compare("enum value", value, other.values[at], type.parent);
    } else if (type.kind === "message" && other?.kind === "message") {
      const byNumber = new Map(other.fields.map((field) => [field.number, field]));
      for (const field of type.fields) compare("field", field, byNumber.get(field.number), type);
      for (const [at, oneof] of type.oneofs.entries())
        compare("oneof", oneof, other.oneofs[at], type);
    }
  }
  for (const { fullName, field } of original.extensions.values())
    compare("extension", field, converted.extensions.get(fullName)?.field);
  for (const [at, service] of original.services.entries())
    compare("service", service, converted.services[at]);
  return renames;
}
