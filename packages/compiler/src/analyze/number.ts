import type { Reporter } from "../diagnostics/diagnostic.ts";
import type { Enum, Field, Message, Numbered, Range } from "../model/model.ts";
import type { Span } from "../source.ts";
import { boundsOf, checkBounds, findRange, mergeRanges } from "./ranges.ts";

/** The field numbers that protobuf keeps for itself. */
const IMPLEMENTATION: Range[] = [{ from: 19000, to: 19999, span: { start: 0, end: 0 } }];
const MAX_FIELDS = 65535;

/**
 * Gives each member its number: the one written, or else the one after its predecessor's.
 * Stored data depends on this rule, so it never changes.
 */
export function assignNumbers(type: Message | Enum, reporter: Reporter): void {
  if (type.kind === "enum") {
    numberMembers(type, type.values, 0, reporter);
    return;
  }
  const { union } = type;
  if (union) assignNumbers(union.tags, reporter);
  numberMembers(type, type.fields.slice(union ? 1 : 0), union ? 2 : 1, reporter);
  if (type.fields.length > MAX_FIELDS) {
    reporter.report("protobuf-limit", type.span, `${MAX_FIELDS} fields in a message`);
  }
}

function numberMembers(
  type: Message | Enum,
  members: (Numbered | Field)[],
  first: number,
  reporter: Reporter,
): void {
  const bounds = boundsOf(type);
  const { what } = bounds;
  const unusable = type.kind === "message" ? IMPLEMENTATION : [];
  const skipped = mergeRanges([...type.reserved, ...unusable]);
  const owners = new Map<number, Numbered | Field>();
  let next = first;
  for (const member of members) {
    const { explicitNumber } = member;
    const span = explicitNumber ?? member.span;
    const value = explicitNumber?.value ?? BigInt((findRange(skipped, next)?.to ?? next - 1) + 1);
    if (!checkBounds(value, span, bounds, reporter)) continue;
    const number = Number(value);
    member.number = number;
    next = number + 1;

    const reserved = findRange(type.reserved, number);
    const extension = findRange(extensionsOf(type), number);
    const owner = owners.get(number);
    if (reserved) {
      reporter.report(
        "reserved-conflict",
        span,
        `${what} ${number}`,
        reporter.lineOf(reserved.span),
      );
    } else if (extension) {
      reporter.report("extension-conflict", span, number, reporter.lineOf(extension.span));
    } else if (type.kind === "message" && !checkUsable(number, span, reporter)) {
      continue;
    } else if (owner && !(type.kind === "enum" && type.allowsAlias)) {
      const name = ("branch" in owner && owner.branch?.name) || owner.name;
      reporter.report("duplicate-number", span, what, number, name, duplicateHelp(what, member));
    }
    if (owner === undefined) owners.set(number, member);
  }
}

export function checkUsable(fieldNumber: number, span: Span, reporter: Reporter): boolean {
  if (findRange(IMPLEMENTATION, fieldNumber) === undefined) return true;
  const range = "outside 19000 to 19999, which protobuf keeps for itself";
  reporter.report("number-out-of-range", span, "field number", `${fieldNumber}`, range);
  return false;
}

function extensionsOf(type: Message | Enum): Range[] {
  return type.kind === "message" ? type.extensions : [];
}

function duplicateHelp(what: string, member: Numbered): string {
  const cause = member.explicitNumber
    ? ""
    : "Without a number, it takes the previous one plus one. ";
  const alternative = what === "value" ? ", or set option allow_alias = true" : "";
  return `${cause}Give it a free number${alternative}.`;
}
