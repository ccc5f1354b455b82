// The suggestion and help for an unknown type name.

import { nearest } from "../diagnostics/suggest.ts";
import type { Schema } from "../model/model.ts";
import { dependenciesOf, genericAround, protoFullName } from "../model/queries.ts";
import { SCALARS } from "../model/scalars.ts";
import { prefixesOf, type Scope } from "./scope.ts";

/** Type names from other languages, and their protobuf equivalents. */
const FOREIGN_NAMES = new Map([
  ["boolean", "bool"],
  ["number", "double"],
  ["long", "int64"],
  ["bigint", "int64"],
  ["int", "int32"],
  ["integer", "int32"],
  ["str", "string"],
]);

export function adviseOn(
  name: string,
  scope: string,
  schema: Schema,
  names: Scope,
): [suggestion?: string | undefined, help?: string] {
  if (name === "branch") return [undefined, "A branch belongs in a data, not in a message."];
  if (name === "reserved") return [undefined, 'To reserve a name, quote it: reserved "name";'];
  const { types } = names;
  const prefixes = [...prefixesOf(scope)];
  const fullNames = name.startsWith(".") ? [name.slice(1)] : prefixes.map((each) => each + name);
  for (const { declarations, generics, source } of dependenciesOf(schema)) {
    const hidden = fullNames.find((full) => declarations.has(full) || generics.has(full));
    const declaration =
      hidden && !types.has(hidden) && (declarations.get(hidden) ?? generics.get(hidden));
    if (!declaration) continue;
    if (schema.source.isProto && generics.has(declaration.fullName))
      return [
        undefined,
        `It is generic in ${source.name}. Give an instance an alias there, and use that.`,
      ];
    if (schema.source.isProto && declaration.kind === "alias")
      return [undefined, `It is an alias in ${source.name}, and a .proto cannot use one.`];
    if (declaration.kind !== "alias" && types.has(protoFullName(declaration)))
      return [`.${protoFullName(declaration)}`, "A .proto knows the type by its lowered name."];
    return [undefined, `It is declared in ${source.name}, which this file must import itself.`];
  }
  const spellings = [...types].map(([fullName, declaration]) => {
    const short = fullName.slice(prefixes.find((prefix) => fullName.startsWith(prefix))?.length);
    return names.lookUp(short, scope) === declaration ? short : `.${fullName}`;
  });
  const qualified = spellings.find((spelling) => spelling.endsWith(`.${name}`));
  const owner = types.get(scope);
  const keywords = [
    ...(owner && owner.kind !== "alias"
      ? (genericAround(owner)?.generic?.parameters ?? [])
      : []
    ).map(({ name }) => name),
    ...(schema.source.isProto ? [] : ["int"]),
    ...SCALARS.keys(),
    ...(owner?.kind === "message" && owner.union ? ["branch"] : []),
  ];
  return [qualified ?? FOREIGN_NAMES.get(name) ?? nearest(name, [...spellings, ...keywords])];
}
