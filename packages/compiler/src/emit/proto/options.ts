import type { Aggregate, Field, Option } from "../../model/model.ts";
import { type HasOptions, isAggregate } from "../../model/options.ts";
import { protoFullName, protoNameOfExtension } from "../../model/queries.ts";
import { protoDefault } from "./literals.ts";

/** Each as `name = value`. */
export function optionTexts({ options }: HasOptions): string[] {
  return options.flatMap((option) => assignments("", option));
}

/** A message goes field by field where it can, since one in braces must have all it requires. */
function assignments(prefix: string, { field, value }: Option): string[] {
  const name =
    prefix + (field.extension ? `(.${protoNameOfExtension(field.extension)})` : field.protoName);
  const isPartial =
    isAggregate(value) &&
    field.label !== "repeated" &&
    value.options.length > 0 &&
    lacksRequired(value);
  return isPartial
    ? value.options.flatMap((inner) => assignments(`${name}.`, inner))
    : [`${name} = ${valueText(value)}`];
}

function lacksRequired({ type, options }: Aggregate): boolean {
  const given = new Set(options.map(({ field }) => field));
  return (
    type.fields.some((field) => field.label === "required" && !field.branch && !given.has(field)) ||
    options.some(({ value }) => isAggregate(value) && lacksRequired(value))
  );
}

function valueText(value: Option["value"]): string {
  if (!isAggregate(value)) return protoDefault(value);
  const [url, content] = value.options;
  if (content?.field.type.kind === "scalar" && isAggregate(content.value)) {
    const [host] = `${url?.value}`.split("/");
    return `{ [${host}/${protoFullName(content.value.type)}] ${valueText(content.value)} }`;
  }
  const entries = value.options.map(
    (inner) => `${entryName(inner.field)}: ${valueText(inner.value)}`,
  );
  return entries.length === 0 ? "{}" : `{ ${entries.join(" ")} }`;
}

/** protoc 3.21 knows a group only by the name of its type. */
function entryName({ extension, isDelimited, type, protoName }: Field): string {
  if (extension) return `[${protoNameOfExtension(extension)}]`;
  const isGroup = isDelimited && type.kind === "message" && type.name.toLowerCase() === protoName;
  return isGroup ? type.name : protoName;
}
