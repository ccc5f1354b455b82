// Turns the paths of a FieldMask into the numbers of the fields that they name.

import type { DescField, DescMessage } from "@bufbuild/protobuf";
import { guardRead, refuseArgument } from "../arguments.ts";
import { EncodeError, type ErrorCode } from "../errors.ts";
import { suggest } from "../nearest.ts";
import { DEFAULT_MAX_DEPTH } from "../path-stack.ts";
import type { ValueType } from "../tables/value-type.ts";
import { hasFields } from "./patching.ts";
import { type TableField, tableFieldOf } from "./table-fields.ts";

export const WHOLE = "whole";

/** What a mask names of one message: all of it, or parts of some of its fields. */
export type Selection = typeof WHOLE | Map<number, Selection>;

export function selectionOf(table: ValueType, descriptor: DescMessage, mask: unknown): Selection {
  const paths = guardRead(EncodeError, "options.mask", () => pathsOf(mask));
  const root = new Map<number, Selection>();
  for (const path of paths) {
    if (path !== "*") select(root, numbersOf(table, descriptor, path));
  }
  return paths.includes("*") ? WHOLE : root;
}

function pathsOf(mask: unknown): string[] {
  const paths: unknown = Array.isArray(mask) ? mask : Object(mask).paths;
  if (!Array.isArray(paths))
    refuseArgument(EncodeError, "options.mask", "a FieldMask or an array of paths", mask);
  return Array.from(paths, (path, at) =>
    typeof path === "string"
      ? path
      : refuseArgument(EncodeError, `options.mask[${at}]`, "a string", path),
  );
}

function select(root: Map<number, Selection>, numbers: number[]): void {
  let parent = root;
  for (const number of numbers.slice(0, -1)) {
    const inner = parent.get(number) ?? new Map();
    if (inner === WHOLE) return;
    parent.set(number, inner);
    parent = inner;
  }
  parent.set(numbers[numbers.length - 1], WHOLE);
}

function numbersOf(table: ValueType, descriptor: DescMessage, path: string): number[] {
  const fail = (code: ErrorCode, reason: string): never => {
    throw new EncodeError("options.mask", `in ${JSON.stringify(path.slice(0, 199))}, ${reason}`, {
      code,
    });
  };
  const names = path.split(".");
  if (names.length > DEFAULT_MAX_DEPTH)
    fail("too-deep", `there are more than ${DEFAULT_MAX_DEPTH} names`);
  let [type, message] = [table, descriptor];
  return names.map((name, at) => {
    const field =
      fieldNamed(type, message, name) ??
      fail("unknown-key", describeUnknownField(message, name.slice(0, 99)));
    if (at < names.length - 1) {
      const inner = (tableFieldOf(type, field.number) as TableField).type;
      if (field.fieldKind !== "message" || !hasFields(inner))
        return fail(
          "unknown-key",
          `${name} is ${leafKind(field)}, and can only be replaced as a whole`,
        );
      [type, message] = [inner, field.message];
    }
    return field.number;
  });
}

/** By its name in the schema, as a FieldMask has it, or else by its name in our values. */
function fieldNamed(type: ValueType, { fields }: DescMessage, name: string): DescField | undefined {
  return (
    fields.find((field) => field.name === name) ??
    fields.find(({ number }) => {
      const { member, key } = tableFieldOf(type, number) as TableField;
      const choice = member.choices?.find((each) => each[0] === number);
      // Every payload has the key `value`, so that name cannot select one.
      return choice ? choice[1] === name : key === name && key !== "value";
    })
  );
}

function describeUnknownField(message: DescMessage, name: string): string {
  const oneof = message.oneofs.find((each) => each.name === name || each.localName === name);
  const namesOf = (fields: DescField[]): string[] => fields.map((field) => field.name);
  return oneof
    ? `${name} is a oneof; name one of ${namesOf(oneof.fields).join(", ")}`
    : `${message.typeName} has no field "${name}"${suggest(name, namesOf(message.fields))}`;
}

function leafKind({ fieldKind }: DescField): string {
  if (fieldKind === "message") return "a converted value";
  return fieldKind === "enum" ? "an enum" : `a ${fieldKind}`;
}
