import type { Reporter } from "../diagnostics/diagnostic.ts";
import type { Enum, Field, Message, Named } from "../model/model.ts";
import { bySourceOrder, isDerived } from "../model/queries.ts";
import { jsonName, lowerCamelCase } from "../model/spelling.ts";

type Member = Pick<Named, "name" | "span">;

/**
 * Reports an .adt's members that have the same name, JavaScript property or JSON key. `naming`
 * could tell them apart only by a suffix that would surprise the user.
 */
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

  const properties = forEachDuplicate(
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
  // A tag or payload is renamed if a json_name takes its key, but two keys that the user wrote must
  // differ.
  const distinct = new Set<Member>(properties);
  const named = type.fields.filter((field) => distinct.has(field) || field.jsonName !== undefined);
  const hasTagJsonName = (field: Field): boolean => field.jsonName?.text === "type";
  if (type.union && named.some(hasTagJsonName)) named.unshift(type.union.tagField);
  forEachDuplicate(named, effectiveJsonName, (first, second, name) => {
    reporter.report("property-conflict", second.span, first.name, second.name, `"${name}"`, "JSON");
  });
}

export function effectiveJsonName(field: Field): string {
  return field.jsonName?.text ?? jsonName(field.name);
}

function checkDistinct<Item extends Member>(members: Item[], reporter: Reporter): Item[] {
  return forEachDuplicate(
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

/**
 * Calls `onDuplicate` for each item whose key an earlier item has. Returns the items that are not
 * duplicates.
 */
export function forEachDuplicate<Item>(
  items: Item[],
  keyOf: (item: Item) => string,
  onDuplicate: (first: Item, second: Item, key: string) => void,
): Item[] {
  const firsts = new Map<string, Item>();
  for (const item of items) {
    const key = keyOf(item);
    const first = firsts.get(key);
    if (first) onDuplicate(first, item, key);
    else firsts.set(key, item);
  }
  return [...firsts.values()];
}
