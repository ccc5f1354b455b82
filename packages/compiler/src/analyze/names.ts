import type { Reporter } from "../diagnostics/diagnostic.ts";
import type { Enum, Field, Message, Named } from "../model/model.ts";
import { bySourceOrder, isDerived } from "../model/queries.ts";
import { jsonName, lowerCamelCase } from "../model/spelling.ts";

type Member = Pick<Named, "name" | "span">;

/** Reports members that no renaming could tell apart for the user. */
export function checkNames(type: Message | Enum, reporter: Reporter): void {
  if (type.kind === "enum") {
    checkDistinct(type.values, reporter);
    checkUnreserved(type, type.values, reporter);
    return;
  }
  const written = type.fields.filter((field) => !isDerived(type, field));
  const members = checkDistinct([...written, ...type.oneofs].sort(bySourceOrder), reporter);
  checkDistinct(type.union?.branches ?? [], reporter);
  const branches = (type.union?.branches ?? []).filter(
    ({ name, payload }) => name !== payload?.name,
  );
  checkUnreserved(type, [...type.fields, ...branches], reporter);

  const properties = forEachClash(
    members,
    ({ name }) => lowerCamelCase(name),
    (first, second, property) => {
      reporter.report(
        "property-conflict",
        second.span,
        first.name,
        second.name,
        property,
        "JavaScript",
      );
    },
  );
  // A derived name gives way to a json_name, but two that were written cannot both stand.
  const distinct = new Set<Member>(properties);
  const named = type.fields.filter((field) => distinct.has(field) || field.jsonName !== undefined);
  const claimsTag = (field: Field): boolean => field.jsonName?.text === "type";
  if (type.union && named.some(claimsTag)) named.unshift(type.union.tagField);
  forEachClash(named, effectiveJsonName, (first, second, name) => {
    reporter.report("property-conflict", second.span, first.name, second.name, `"${name}"`, "JSON");
  });
}

export function effectiveJsonName(field: Field): string {
  return field.jsonName?.text ?? jsonName(field.name);
}

function checkDistinct<Item extends Member>(members: Item[], reporter: Reporter): Item[] {
  return forEachClash(
    members,
    ({ name }) => name,
    (first, second) => {
      reporter.report(
        "duplicate-name",
        second.span,
        second.name,
        `on line ${reporter.lineOf(first.span)}`,
      );
    },
  );
}

export function checkUnreserved(type: Message | Enum, members: Member[], reporter: Reporter): void {
  for (const { name, span } of members) {
    const reservation = type.reservedNames.get(name);
    if (reservation)
      reporter.report("reserved-conflict", span, `the name ${name}`, reporter.lineOf(reservation));
  }
}

/** Returns the items that were first with their key. */
export function forEachClash<Item>(
  items: Item[],
  keyOf: (item: Item) => string,
  onClash: (first: Item, second: Item, key: string) => void,
): Item[] {
  const firsts = new Map<string, Item>();
  for (const item of items) {
    const key = keyOf(item);
    const first = firsts.get(key);
    if (first) onClash(first, item, key);
    else firsts.set(key, item);
  }
  return [...firsts.values()];
}
