import type { Field, Option } from "../../model/model.ts";
import { type HasOptions, isAggregate } from "../../model/options.ts";
import { protoFullName, protoNameOfExtension } from "../../model/queries.ts";
import { protoDefault } from "./literals.ts";

/** Each as `name = value`. */
export function optionTexts({ options }: HasOptions): string[] {
  return options.map(({ field: { extension, protoName }, value }) => {
    const name = extension ? `(.${protoNameOfExtension(extension)})` : protoName;
    return `${name} = ${valueText(value)}`;
  });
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
